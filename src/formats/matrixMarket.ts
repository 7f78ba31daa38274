// The Matrix Market exchange format: https://math.nist.gov/MatrixMarket/formats.html
import type { SparseRows } from '../linalg/sparse/sparseRows.ts';
import { newReals } from './numberList.ts';
import { lineAt, lineError, numbersIn, rowsIn, type OnShare, type Row } from './text.ts';

export interface MatrixHeader {
  rows: number;
  columns: number;
  /** Only one triangle is stored. */
  symmetric: boolean;
}

/** Rows and columns count from 0. */
export type VisitEntry = (i: number, j: number, value: string | undefined, line: number) => void;

/** `begin` hears the sizes, and returns what visits each stored entry. */
export function readEntries(
  text: string,
  format: 'coordinate' | 'array',
  begin: (header: MatrixHeader) => VisitEntry,
  onShare?: OnShare,
): void {
  const banner = new RegExp(`^\\s*%%?MatrixMarket\\s+matrix\\s+${format}\\b(.*)`, 'i').exec(text);
  const lines = rowsIn(text, /^\s*[#%].*/, onShare);
  const sizeRow = commentedSizes(text) ?? lines.next().value;
  if (!banner || !sizeRow) throw lineError(1, `expected a Matrix Market ${format} matrix`);
  const sizes = numbersIn(sizeRow, format === 'array' ? 2 : 3);
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0))
    throw lineError(sizeRow.line, 'the sizes must be whole numbers');
  const [rows, columns] = sizes;
  const symmetric = /symmetric|hermitian/i.test(banner[1]);
  // A skew-symmetric matrix does not store its diagonal.
  const skip = Number(/skew/i.test(banner[1]));
  const promised = sizes[2] ?? (symmetric ? (rows * (rows + 1)) / 2 - skip * rows : rows * columns);
  const visit = begin({ rows, columns, symmetric });

  let count = 0;
  let i = skip;
  let j = 0;
  for (const row of lines) {
    if (++count > promised) continue;
    if (format === 'array') {
      numbersIn(row, 1);
      visit(i++, j, row.cells[0], row.line);
      if (i === rows) j++;
      if (i === rows) i = symmetric ? j + skip : 0;
      continue;
    }
    const pair = numbersIn(row, 2);
    if (pair.some((index, k) => !Number.isInteger(index) || index < 1 || index > sizes[k]))
      throw lineError(row.line, `the entry lies outside the ${rows} by ${columns} matrix`);
    visit(pair[0] - 1, pair[1] - 1, row.cells[2], row.line);
  }
  if (count !== promised)
    throw lineError(sizeRow.line, `${promised} entries are promised, but ${count} follow`);
}

/** Some collections comment the size line out. */
function commentedSizes(text: string): Row | undefined {
  const commented = /^% *(\d+) +(\d+) +(\d+) *$/m.exec(text.slice(0, 4096));
  if (!commented) return undefined;
  const lines = rowsIn(text, /^\s*[#%].*/);
  let count = 0;
  while (!lines.next().done) count++;
  return Number(commented[3]) === count
    ? { line: lineAt(text, commented.index), cells: commented.slice(1) }
    : undefined;
}

/** The row and column of each stored entry, counted from 1 as in the file. */
export function readMatrixMarketPairs(text: string): number[][] {
  const pairs: number[][] = [];
  readEntries(text, 'coordinate', () => (i, j) => pairs.push([i + 1, j + 1]));
  return pairs;
}

/** A dense matrix's stored entries, column after column. */
export function readMatrixMarketArray(text: string): Float64Array {
  const values = newReals();
  readEntries(text, 'array', () => (_i, _j, value) => values.push(Number(value)));
  return values.view();
}

export function* writeMatrixMarketArray(values: ArrayLike<number>): Generator<string> {
  yield `%%MatrixMarket matrix array real general\n${values.length} 1\n`;
  for (let i = 0; i < values.length; i++) yield `${values[i]}\n`;
}

/** A symmetric matrix must be given by its lower triangle. */
export function* writeMatrixMarket(
  matrix: SparseRows,
  symmetry: 'general' | 'symmetric',
): Generator<string> {
  const { rows, columns, start, index, values } = matrix;
  yield `%%MatrixMarket matrix coordinate real ${symmetry}\n${rows} ${columns} ${start[rows]}\n`;
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) yield `${i + 1} ${index[k] + 1} ${values[k]}\n`;
  }
}
