// Edge lists, edge tables and node tables.
import { quote } from '../../problem/errors.ts';
import { lineError, type Row } from '../text.ts';
import type { Attributes, GraphDraft } from './draft.ts';
import { COMMENT, readRows, settleCommas } from './rows.ts';

const SOURCE =
  /^(source|src|from|origin|start|tail|u|node1|nodea|vertex1|v1|id1)(node|vertex)?(id)?$/;
const TARGET =
  /^(target|tgt|dst|dest|destination|to|end|head|v|node2|nodeb|vertex2|v2|id2)(node|vertex)?(id)?$/;
const NODE_ID = [/^(node|vertex|osm)?id$/, /^(node|vertex|name|label|iata|code)$/];
const MOST_TITLE_ROWS = 10;

export interface Table {
  header?: string[];
  rows: Row[];
  /** The columns of an edge's ends, or the one of a node's id. */
  keys: number[];
  separator?: string;
  warnings: string[];
}

function keyColumns(cells: string[]): number[] | undefined {
  const names = cells.map((cell) => cell.toLowerCase().replace(/[\s_.:-]/g, ''));
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  if (find(SOURCE) >= 0 && find(TARGET) >= 0) return [find(SOURCE), find(TARGET)];
  const id = NODE_ID.map(find).find((column) => column >= 0);
  return id === undefined ? undefined : [id];
}

const isNumeric = (cell = ''): boolean => /^[+-]?[.,]?\d[\d.,]*(e[+-]?\d+)?$/i.test(cell);
const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** Rows above the data: those too short, and those with words in a column of numbers. */
function countLeadingRows(rows: Row[]): number {
  const sample = rows.slice(0, 200);
  const later = sample.slice(Math.min(MOST_TITLE_ROWS, sample.length >> 1));
  const numeric = [0, 1, 2].filter((k) => later.every(({ cells }) => isNumeric(cells[k])));
  const isData = (row: Row): boolean =>
    filled(row) > 1 && numeric.every((k) => !row.cells[k] || isNumeric(row.cells[k]));
  return Math.max(0, sample.findIndex(isData));
}

export function readTable(text: string): Table {
  const { rows: all, comment, separator } = readRows(text);
  const warnings: string[] = [];
  const top = all
    .slice(0, MOST_TITLE_ROWS)
    .map((row) =>
      filled(row) > 1 || filled(all.at(-1)!) === 1 ? keyColumns(row.cells) : undefined,
    );
  let named = top.findIndex((keys) => keys?.length === 2);
  if (named < 0)
    named = top.findIndex((keys, k) => keys && !all[k].cells.some((cell) => isNumeric(cell)));
  const start = named >= 0 ? named + 1 : countLeadingRows(all);
  const hasHeader =
    named >= 0 ||
    (start > 0 &&
      all[start - 1].cells.length === all[start].cells.length &&
      filled(all[start - 1]) > 1);
  for (const { line, cells } of all.slice(0, hasHeader ? start - 1 : start))
    warnings.push(`Line ${line} is taken for a title: ${quote(cells.join(' ').trim())}.`);
  if (hasHeader && named < 0)
    warnings.push(
      `Line ${all[start - 1].line} is taken for a header, and the first two columns for the ends of an edge.`,
    );

  // Under a header, "#tag,#other" is an edge.
  const rows = all
    .slice(start)
    .filter(
      (row) =>
        !COMMENT.test(row.cells[0]) ||
        (hasHeader && row.cells.length === all[start - 1].cells.length),
    );
  if (!hasHeader && isSizeLine(rows))
    warnings.push(`Line ${rows.shift()!.line} is taken for the graph's size, not for an edge.`);
  const isNamedInComment =
    keyColumns(comment)?.length === 2 && comment.length === rows[0]?.cells.length;
  const header = hasHeader ? all[start - 1].cells : isNamedInComment ? comment : undefined;
  return { header, rows, keys: (header && keyColumns(header)) ?? [0, 1], separator, warnings };
}

function isSizeLine(rows: Row[]): boolean {
  const [first, second] = rows;
  return (
    first?.cells.length === 3 &&
    second?.cells.length === 2 &&
    first.cells.every((cell) => /^\d+$/.test(cell)) &&
    [0, 2].some((k) => Number(first.cells[k]) === rows.length - 1)
  );
}

/** The `{'weight': 2}` that networkx writes after an edge. */
function dictionary(cells: string[]): Attributes {
  return Array.from(
    cells.join(' ').matchAll(/'([^']*)': ([^,}]*)/g),
    ([, name, value]) => [name, value] as const,
  );
}

/** In a table that people type, "Bern" and "bern." are likely meant to be one vertex. */
function warnOfLookalikes({ ids, warnings }: GraphDraft): void {
  const seen = new Map<string, string>();
  for (const id of ids) {
    if (/^\d+$/.test(id)) continue;
    const plain = id
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s.]+$/, '');
    if (seen.has(plain))
      return void warnings.push(
        `Ids that look alike, such as ${quote(seen.get(plain)!)} and ${quote(id)}, stay different vertices.`,
      );
    seen.set(plain, id);
  }
}

export function addTable(
  { header, rows, keys, separator, warnings }: Table,
  draft: GraphDraft,
): void {
  draft.warnings.push(...warnings);
  const width = header?.length ?? rows[0]?.cells.length ?? 0;
  const others = Array.from({ length: width }, (_, k) => k).filter((k) => !keys.includes(k));
  for (const column of others) settleCommas(rows, column, separator);
  const names = others.map((k) => header?.[k] || `column ${k + 1}`);
  const type = header?.findIndex((name) => /^type$/i.test(name)) ?? -1;
  if (
    keys.length === 2 &&
    type >= 0 &&
    rows.every(({ cells }) => /^undirected$/i.test(cells[type]))
  )
    draft.directed = false;

  const [declared, before] = [draft.ids.length, draft.from.length];
  for (const { line, cells } of rows) {
    if (keys.some((k) => !cells[k]))
      throw lineError(
        line,
        keys.length === 2 ? 'expected the two ends of an edge' : 'the id is missing',
      );
    if (header && separator && cells.slice(width).some(Boolean))
      throw lineError(
        line,
        `there are ${cells.length} values under ${width} headings; a value that holds the separator needs quotes`,
      );
    const attributes =
      !separator && cells[2]?.startsWith('{')
        ? dictionary(cells.slice(2))
        : others.map((column, k) => [names[k], cells[column]] as const);
    if (keys.length === 1) draft.describe(draft.declare(cells[keys[0]], line), attributes, line);
    else
      draft.edge(
        draft.vertex(cells[keys[0]], line),
        draft.vertex(cells[keys[1]], line),
        attributes,
        line,
      );
  }
  if (keys.length === 1) return;
  if (declared > 0 && before === 0 && draft.ids.length > declared)
    draft.warnings.push(`Vertices missing from the node table: ${draft.ids.length - declared}.`);
  warnOfLookalikes(draft);
  const firstEnds = new Set([draft.from[before], draft.to[before]]);
  const recur = (ends: number[]): boolean => ends.some((v, e) => e > before && firstEnds.has(v));
  if (
    !header &&
    rows.length > 1 &&
    !isNumeric(rows[0].cells[0]) &&
    !recur(draft.from) &&
    !recur(draft.to)
  )
    draft.warnings.push(
      `Line ${rows[0].line} is read as an edge. If it is a header, name its columns "source" and "target".`,
    );
}
