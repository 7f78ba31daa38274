// An adjacency matrix as a table, with or without the vertices' names along its top and its side.
import type { GraphDraft } from '../graph/draft.ts';
import { isBlank, looksNumeric } from '../numberRows.ts';
import { lineError, type Row } from '../text.ts';
import { CommaReader } from './commas.ts';
import { namesEnds, plainId } from './guessEnds.ts';
import { COMMENT, HEAD_ROWS, type RowSource } from './rows.ts';

export interface Adjacency {
  /** The names along the top, if there are any. */
  ids?: string[];
  size: number;
  /** The line of the first row of entries. */
  firstLine: number;
  hasRowNames: boolean;
}

const MOST_TITLE_ROWS = 3;
/** A bare table of fewer rows may as well be an edge list with lengths, so it must be symmetric or hold only 0 and 1. */
const SURELY_A_MATRIX = 5;

const isEntry = (cell: string): boolean =>
  isBlank(cell) || cell === '-' || /^inf(inity)?$/i.test(cell) || looksNumeric(cell);
const isEdge = (cell: string): boolean =>
  looksNumeric(cell) && /[1-9]/.test(cell.replace(/e.*/i, ''));

function matrixAt(rows: Row[], isWhole: boolean): Adjacency | undefined {
  const [top, ...below] = rows;
  if (!top || below.length === 0) return undefined;
  const hasRows = (list: Row[], size: number): boolean =>
    isWhole ? list.length === size : list.length < size;
  const entriesOf = (list: Row[], skip: number): string[][] =>
    list.map(({ cells }) => cells.slice(skip));
  const fits = (entries: string[][], size: number): boolean =>
    entries.every((cells) => cells.length <= size && cells.every(isEntry));

  // The corner above the rows' names may be empty, hold a word, or be missing.
  const rowNames = below.map(({ cells }) => cells[0]);
  for (const ids of [top.cells.slice(1), top.cells]) {
    const known = new Set(ids.map(plainId));
    const isLabelled =
      known.size === ids.length &&
      new Set(rowNames).size === rowNames.length &&
      rowNames.every((name) => known.has(plainId(name)));
    const isPlausible = ids.length > 3 || !looksNumeric(top.cells[0]) || ids === top.cells;
    const isWide = below.some(({ cells }) => cells.length > Math.min(ids.length, 2));
    if (
      isLabelled &&
      isPlausible &&
      isWide &&
      hasRows(below, ids.length) &&
      fits(entriesOf(below, 1), ids.length) &&
      (ids !== top.cells || below.at(-1)!.cells.length > ids.length)
    )
      return { ids, size: ids.length, firstLine: below[0].line, hasRowNames: true };
  }
  const size = top.cells.length;
  for (const list of [rows, below]) {
    const entries = entriesOf(list, 0);
    if (
      size < 3 ||
      !hasRows(list, size) ||
      !fits(entries, size) ||
      (list === below && namesEnds(top.cells))
    )
      continue;
    const isSymmetric = entries.every((cells, i) =>
      entries.every((other, j) => cells[j] === other[i]),
    );
    const isHollow = entries.every((cells, i) => !isEdge(cells[i] ?? ''));
    const isBinary = entries.every((cells) =>
      cells.every((cell) => !isEdge(cell) || Number(cell) === 1),
    );
    const isRagged = entries.some((cells) => cells.length < size);
    if (
      !isRagged &&
      (isBinary || (size >= SURELY_A_MATRIX ? isSymmetric || isHollow : isSymmetric && isHollow))
    )
      return {
        ids: list === below ? top.cells : undefined,
        size,
        firstLine: list[0].line,
        hasRowNames: false,
      };
  }
  return undefined;
}

export function findAdjacency({ head }: RowSource): Adjacency | undefined {
  const filled = head.filter(({ cells }) => !COMMENT.test(cells[0]));
  // A separator at the end of every line adds no column.
  const isPadded = filled.every(({ cells }) => cells.at(-1) === '');
  const rows = isPadded
    ? filled.map(({ line, cells }) => ({ line, cells: cells.slice(0, -1) }))
    : filled;
  const titles = rows
    .slice(0, MOST_TITLE_ROWS + 1)
    .findIndex(({ cells }) => cells.filter(Boolean).length > 1);
  return matrixAt(rows.slice(Math.max(0, titles)), head.length < HEAD_ROWS);
}

/** Each entry that is not zero is an edge. Both triangles of a symmetric matrix give the same edges. */
export function addAdjacency(
  source: RowSource,
  { ids, size, firstLine, hasRowNames }: Adjacency,
  draft: GraphDraft,
): void {
  draft.warnings.push(
    `The table is read as the adjacency matrix of ${size} vertices, from line ${firstLine}. Its entries are the column "value".`,
  );
  const vertices = Array.from({ length: size }, (_, k) =>
    draft.vertex(plainId(ids?.[k] ?? String(k + 1)), firstLine),
  );
  const commas = new CommaReader(source.separator);
  if (source.mayHaveCommas)
    source.forEachRow(({ cells }) => cells.forEach((cell) => commas.see(cell)));
  let count = 0;
  source.forEachRow(({ line, cells }) => {
    if (line < firstLine || COMMENT.test(cells[0])) return;
    const entries = cells.slice(Number(hasRowNames), cells.findLastIndex(Boolean) + 1);
    if (count === size || entries.length > size || !entries.every(isEntry))
      throw lineError(line, `expected a row of the ${size} by ${size} matrix`);
    const from = hasRowNames ? draft.declared(plainId(cells[0]), line) : vertices[count];
    count++;
    entries.forEach((cell, k) => {
      if (cell !== '0' && isEdge(cell))
        draft.edge(from, vertices[k], [['value', commas.plain(cell, line)]], line);
    });
  }, draft.onShare);
  if (count < size) throw lineError(firstLine, `the matrix has ${size} columns, but ${count} rows`);
}

/** Whether most headings come again down one column, as the names of a matrix do. */
export function resemblesAdjacency({ head }: RowSource): boolean {
  const plain = head
    .slice(0, 200)
    .map(({ cells }) => cells.slice(0, 200).map((cell) => cell.toLowerCase()));
  return plain.slice(0, MOST_TITLE_ROWS + 1).some((top, k) => {
    const names = top.filter((cell) => cell && !looksNumeric(cell));
    const below = plain.slice(k + 1);
    const comesAgain = (column: number): boolean =>
      names.filter((name) => below.some((cells) => cells[column] === name)).length >
      0.7 * names.length;
    return (
      new Set(names).size > 2 &&
      below.at(-1)?.some((cell) => looksNumeric(cell)) &&
      [0, top.length - 1].some(comesAgain)
    );
  });
}
