// From the rows of node tables and edge tables to a draft.
import { quote, type ProblemError } from '../../problem/errors.ts';
import {
  lookalikes,
  numberFrom,
  type Attribute,
  type Attributes,
  type Entries,
} from '../attributes.ts';
import type { GraphDraft } from '../graph/draft.ts';
import { isLengthName } from '../graph/lengths.ts';
import { addLines, type Feature } from '../graph/lines.ts';
import { isLineText, linesInText } from '../graph/wellKnownText.ts';
import type { ImportChoices } from '../importChoices.ts';
import type { Integers } from '../numberList.ts';
import { looksNumeric } from '../numberRows.ts';
import { noteInto } from '../table.ts';
import { lineError, type Row } from '../text.ts';
import { CommaReader } from './commas.ts';
import { plainId } from './guessEnds.ts';
import type { Layout } from './layout.ts';
import type { EdgeTable } from './tableKinds.ts';

const MOST_TYPED_IDS = 50_000;
const NOTHING: Entries = [];

/** The `{'weight': 2}` that networkx writes after an edge. */
function dictionary(cells: string[]): Entries {
  return Array.from(
    cells.join(' ').matchAll(/'([^']*)': ('[^']*'|[([][^)\]]*[)\]]|[^,}]*)/g),
    ([, name, value]) => [name, value.replace(/^'(.*)'$|^np\.\w+\((.*)\)$/, '$1$2')] as const,
  );
}

/** Reads the tables of one graph, so that an id means the same in all of them. */
export class RowReader {
  /** An id that was written as "2.0". */
  private fractionalId?: string;

  constructor(
    private readonly draft: GraphDraft,
    private readonly choices: ImportChoices,
  ) {}

  addVertices(layout: Layout, idColumn: number): void {
    const { draft } = this;
    const { ofVertices } = draft;
    draft.warnings.push(...layout.warnings);
    draft.keys.id = layout.names[idColumn];
    if (!this.choices.id && draft.keys.id.toLowerCase() !== 'id')
      draft.warnings.push(`The vertices’ ids are taken from ${quote(draft.keys.id)}.`);
    const seen = new Set<number>();
    const describe = this.describer(layout, [idColumn], ofVertices);
    layout.forEachRow((row) => {
      const { line, cells } = row;
      if (!cells[idColumn]) throw lineError(line, 'the id is missing');
      const vertex = this.vertex(cells[idColumn], line);
      if (seen.has(vertex))
        throw lineError(line, `two vertices have the id ${quote(cells[idColumn])}`);
      seen.add(vertex);
      describe(vertex, row);
    }, draft.onShare);
  }

  addEdges(table: EdgeTable): void {
    const { draft } = this;
    const { layout, ends } = table;
    const { names, header, sample } = layout;
    draft.warnings.push(...layout.warnings);
    // Gephi's column of directions is no data.
    const direction = names.findIndex(
      (name, k) =>
        /^type$/i.test(name) && sample.every(({ cells }) => /^(un)?directed$/i.test(cells[k])),
    );
    draft.directed =
      direction < 0 || sample.some(({ cells }) => /^directed$/i.test(cells[direction]));
    if (table.coordinates && /lat/i.test(names[table.coordinates[1]]))
      draft.crs = { kind: 'geographic' };
    if (table.coordinates)
      draft.warnings.push(
        `The ends’ positions come from ${table.coordinates.map((column) => quote(names[column])).join(', ')}.`,
      );
    draft.keys.coordinates = table.coordinates?.map((column) => names[column]);
    if (!ends) return this.addLines(table);

    const [source, target] = ends;
    draft.keys.ends = [names[source], names[target]];
    const isObvious = header
      ? /^(source,target|from,to)$/i.test(draft.keys.ends.join())
      : source === 0;
    if (!isObvious && !this.choices.ends)
      draft.warnings.push(
        `The ends of the edges are taken from ${draft.keys.ends.map(quote).join(' and ')}.`,
      );
    const declared = draft.ids.length;
    const course = sample.reduce(
      (found, { cells }) => Math.max(found, cells.findIndex(isLineText)),
      -1,
    );
    const describe = this.describer(
      layout,
      [...ends, ...(table.coordinates ?? []), direction, course],
      draft.ofEdges,
    );
    const pointsOf = table.coordinates && this.endPoints(layout, table.coordinates);
    const hasDictionaries =
      !layout.source.separator && sample.some(({ cells }) => cells[2]?.startsWith('{'));
    layout.forEachRow((row) => {
      const { line, cells } = row;
      if (!cells[source] || !cells[target])
        throw lineError(line, 'expected the two ends of an edge');
      const from = this.vertex(cells[source], line);
      const to = this.vertex(cells[target], line);
      const edge = draft.edge(
        from,
        to,
        hasDictionaries ? dictionary(cells.slice(2)) : NOTHING,
        line,
      );
      if (!hasDictionaries) describe(edge, row);
      pointsOf?.(row).forEach((point, end) => draft.position(end ? to : from, point, line));
      if (course >= 0 && isLineText(cells[course]))
        draft.courses.set(edge, linesInText(cells[course], line).flat());
    }, draft.onShare);

    if (declared > 0)
      noteInto(draft.warnings)('Vertices missing from the node table', draft.ids.length - declared);
    if (this.fractionalId)
      draft.warnings.push(
        `Ids such as ${quote(this.fractionalId)} are read as ${quote(plainId(this.fractionalId))}.`,
      );
    const twins = lookalikes(draft.ids.slice(0, MOST_TYPED_IDS));
    if (twins)
      draft.warnings.push(
        `Ids that look alike, such as ${twins.map(quote).join(' and ')}, stay different vertices.`,
      );
    const firstEnds = [draft.from.values[0], draft.to.values[0]];
    const recur = (list: Integers): boolean =>
      list.view().some((v, e) => e > 0 && firstEnds.includes(v));
    if (
      !header &&
      sample.length > 1 &&
      !looksNumeric(sample[0].cells[source]) &&
      !recur(draft.from) &&
      !recur(draft.to)
    )
      draft.warnings.push(
        `Line ${sample[0].line} is read as an edge. If it is a header, name its columns "source" and "target".`,
      );
  }

  /** Rows that give their course, or their ends' coordinates, but no ids. */
  private addLines({ layout, coordinates }: EdgeTable): void {
    const course = coordinates ? -1 : layout.sample[0].cells.findIndex(isLineText);
    const pointsOf = coordinates && this.endPoints(layout, coordinates);
    const lines: Feature[] = [];
    const rows: Row[] = [];
    layout.forEachRow((row) => {
      const parts = pointsOf ? [pointsOf(row)] : linesInText(row.cells[course] ?? '', row.line);
      if (parts.flat(2).some(Number.isNaN)) throw lineError(row.line, 'a coordinate is missing');
      for (const points of parts) {
        lines.push({ points, properties: {}, place: row.line });
        rows.push(row);
      }
    });
    addLines(lines, [], this.draft, { ...this.choices, ends: undefined });
    const describe = this.describer(layout, [...(coordinates ?? []), course], this.draft.ofEdges);
    rows.forEach((row, edge) => describe(edge, row));
    if (layout.names.some(isLengthName)) this.draft.lengthSource = undefined;
  }

  private vertex(cell: string, line: number): number {
    const id = this.choices.join === false ? cell : plainId(cell);
    if (id !== cell) this.fractionalId ??= cell;
    return this.draft.vertex(id, line);
  }

  private commaReaders({ names, source, forEachRow }: Layout): CommaReader[] {
    const readers = names.map(() => new CommaReader(source.separator));
    if (source.mayHaveCommas)
      forEachRow(({ cells }) => readers.forEach((reader, column) => reader.see(cells[column])));
    return readers;
  }

  private endPoints(layout: Layout, columns: number[]): (row: Row) => number[][] {
    const commas = this.commaReaders(layout);
    return ({ line, cells }) => {
      const values = columns.map((column) =>
        numberFrom(commas[column].plain(cells[column] ?? '', line), line),
      );
      return [values.slice(0, columns.length / 2), values.slice(columns.length / 2)];
    };
  }

  /** Gives an item the cells of a row, but for the columns that are `taken`. */
  private describer(
    layout: Layout,
    taken: number[],
    attributes: Attributes,
  ): (item: number, row: Row) => void {
    const { names, header, sample, source } = layout;
    // A first column without a heading only counts the rows.
    const isIndex =
      header?.cells[0] === '' &&
      sample.every(({ cells }, k) => Number(cells[0]) - Number(sample[0].cells[0]) === k);
    const columns = [...names.keys()].filter(
      (column) => !taken.includes(column) && !(isIndex && column === 0),
    );
    const commas = columns.length > 0 ? this.commaReaders(layout) : [];
    const targets: Attribute[] = [];
    return (item, { line, cells }) => {
      if (cells.length > names.length && cells.slice(names.length).some(Boolean))
        throw lineError(
          line,
          header
            ? `there are ${cells.length} values under ${names.length} headings; a value that holds ${source.separator ? 'the separator' : 'a space'} needs quotes`
            : `there are ${cells.length} values, but the lines above have at most ${names.length}`,
        );
      for (let k = 0; k < columns.length && columns[k] < cells.length; k++) {
        const column = columns[k];
        targets[k] ??= attributes.named(names[column], line);
        try {
          targets[k].add(item, commas[column].plain(cells[column], line), line);
        } catch (error) {
          targets[k].doubt ??= error as ProblemError;
        }
      }
      attributes.checkRoom(item + 1, line);
    };
  }
}
