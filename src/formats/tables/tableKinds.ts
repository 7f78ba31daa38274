// What a table holds: edges by their ends, lines by their coordinates, or vertices.
import type { ProblemError } from '../../problem/errors.ts';
import { isLengthName } from '../graph/lengths.ts';
import { isLineText } from '../graph/wellKnownText.ts';
import type { ImportChoices } from '../importChoices.ts';
import { looksNumeric } from '../numberRows.ts';
import { lineError } from '../text.ts';
import { resemblesAdjacency } from './adjacency.ts';
import { columnsIn, guessEnds, idHeadings, isFraction, kinship, plainId } from './guessEnds.ts';
import { columnNamed, endCoordinates, type Layout } from './layout.ts';
import { HEAD_ROWS } from './rows.ts';

export interface EdgeTable {
  layout: Layout;
  /** The columns of the two ends. Without them, only the coordinates tell where edges meet. */
  ends?: number[];
  /** The columns of the ends' coordinates, as `endCoordinates` gives them. */
  coordinates?: number[];
  /** The user or the headings say so. */
  isSure: boolean;
}

const ADVICE = 'If it is one, name its columns "source" and "target", or choose its ends';
/** Fewer rows show nothing. */
const TELLING_ROWS = 4;

const cellsOf = ({ sample }: Layout): string[][] => sample.map(({ cells }) => cells);

/** Without headings the ends come first, unless the first column only names the rows. */
function endsByValues(layout: Layout): number[] {
  const [first, second, third] = columnsIn(cellsOf(layout), 3);
  const namesRows = new Set(first).size === first.length && kinship(first, second) === 0;
  return namesRows && kinship(second, third) > 0.25 ? [1, 2] : [0, 1];
}

export function asEdgeTable(
  layout: Layout,
  { ends, position }: ImportChoices,
): EdgeTable | undefined {
  const { header, names, sample } = layout;
  const fits = (chosen: string[]): boolean =>
    chosen.every(
      (name) => /^\d+$/.test(name) || names.some((own) => own.toLowerCase() === name.toLowerCase()),
    );
  const coordinates =
    position && position.length > 3 && fits(position)
      ? position.map((name) => columnNamed(layout, name, 'the ends’ positions'))
      : header && endCoordinates(header.cells);
  if (ends)
    return fits(ends)
      ? {
          layout,
          ends: ends.map((name) => columnNamed(layout, name, 'the ends')),
          coordinates,
          isSure: true,
        }
      : undefined;
  const guess = header && guessEnds(header.cells.slice(0, names.length), cellsOf(layout));
  // The names along the top of a matrix may happen to pair up, as A and B do.
  if (guess?.isNamed)
    return { layout, ends: guess.columns, coordinates, isSure: !resemblesAdjacency(layout.source) };
  if (coordinates || sample[0]?.cells.some(isLineText))
    return { layout, coordinates, isSure: true };
  if (!header) return { layout, ends: endsByValues(layout), isSure: false };
  return guess && { layout, ends: guess.columns, isSure: false };
}

/** Why a table whose ends are only guessed is no edge list. */
export function objectionTo({ layout, ends, isSure }: EdgeTable): string | undefined {
  const rows = cellsOf(layout);
  if (isSure || !ends || rows.length === 0) return undefined;
  const [first, second] = ends.map((column) => rows.map((cells) => plainId(cells[column] ?? '')));
  const most = (holds: (cells: string[], k: number) => boolean): boolean =>
    2 * rows.filter(holds).length > rows.length;
  const ids = new Set([...first, ...second]);
  const widths = rows.map((cells) => (cells[2]?.startsWith('{') ? 2 : cells.length));
  const isSpaced = !layout.source.separator;
  const describesVertices = layout.header && idHeadings(layout.header.cells).length > 0;
  if (
    describesVertices &&
    (kinship(first, second) < 0.15 ||
      ids.has('') ||
      layout.names.some((name) => /^(x|lon|longitude)$/i.test(name)))
  )
    return 'it describes vertices';
  if (
    resemblesAdjacency(layout.source) ||
    (ids.size <= 2 && layout.names.length > 3 && rows.length > 2)
  )
    return 'it is like an adjacency matrix, but does not have one number for each pair of names';
  if (most((cells) => cells.length < 2)) return 'most lines have only one value';
  if (isSpaced && new Set(widths).size > 2 && rows.length >= TELLING_ROWS - 1)
    return 'its lines have very different numbers of words, as in prose or in lists of neighbours';
  if (isSpaced && most((cells) => cells.length > 3 && !cells.some((cell) => /\d/.test(cell))))
    return 'its lines are sentences';
  if (most((_, k) => /^[=:]$|^[=:{[]|[=:]$/.test(second[k]) || /[=:({]$|":/.test(first[k])))
    return 'its lines are settings or code';
  const fractions =
    rows.filter((_, k) => isFraction(first[k]) || isFraction(second[k])).length / rows.length;
  // Ids such as 1.1 and 1.2 come in all rows, and in both columns.
  if (fractions > 0.1 && (fractions < 0.9 || kinship(first, second) < 0.3))
    return 'its first columns hold measurements, and not the ids of vertices';
  if (rows.length < TELLING_ROWS) return undefined;
  if (ids.size === 2 * rows.length && rows.length < HEAD_ROWS / 2)
    return 'no two rows share an end';
  const listsRecords =
    kinship(first, second) === 0 &&
    [first, second].some((cells) => new Set(cells).size === cells.length);
  if (layout.header && layout.names.length > 2 && listsRecords && !layout.names.some(isLengthName))
    return 'no two columns name the same things';
  return undefined;
}

export function notAnEdgeList({ sample }: Layout, objection: string): ProblemError {
  return lineError(
    sample[0]?.line ?? 1,
    `this is no graph or mesh that can be read. It does not look like an edge list, since ${objection}. ${ADVICE}`,
  );
}

/** The column of a node table's ids: that with most of the `known` ones, or else the one whose heading says so. */
export function idColumnOf(
  layout: Layout,
  known: Set<string>,
  chosen?: string,
): number | undefined {
  const { header, names } = layout;
  if (chosen !== undefined) return columnNamed(layout, chosen, 'the vertices’ ids');
  if (!header) return undefined;
  const byHeading = idHeadings(header.cells).map((heading) => header.cells.indexOf(heading));
  const values = columnsIn(cellsOf(layout), Math.min(names.length, 200));
  const matches = (column: number): number => {
    const cells = new Set(values[column]);
    const isKey =
      byHeading.includes(column) ||
      (cells.size === values[column].length &&
        (column === 0 || !values[column].some((cell) => looksNumeric(cell))));
    return isKey ? [...cells].filter((cell) => known.has(cell)).length : 0;
  };
  const best = [...byHeading, ...values.keys()].reduce((a, b) => (matches(b) > matches(a) ? b : a));
  return matches(best) > 0 || byHeading.includes(best) ? best : undefined;
}
