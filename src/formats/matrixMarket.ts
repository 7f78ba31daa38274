// The Matrix Market exchange format: https://math.nist.gov/MatrixMarket/formats.html
import type { SparseRows } from '../linalg/sparse/sparseRows.ts';
import { lineAt, lineError, numbersIn, tableRows, type Row } from './text.ts';

interface Body {
  sizes: number[];
  entries: Row[];
}

export function readBody(text: string, format: 'coordinate' | 'array'): Body {
  const banner = new RegExp(`^\\s*%%?MatrixMarket\\s+matrix\\s+${format}\\b`, 'i');
  const rows = tableRows(text);
  // Some collections comment the size line out.
  const commented = /^% *(\d+) +(\d+) +(\d+) *$/m.exec(text.slice(0, 4096));
  if (commented && Number(commented[3]) === rows.length)
    rows.unshift({ line: lineAt(text, commented.index), cells: commented.slice(1) });
  const [sizeRow, ...entries] = rows;
  if (!banner.test(text) || !sizeRow)
    throw lineError(1, `expected a Matrix Market ${format} matrix`);
  const sizes = numbersIn(sizeRow, format === 'array' ? 2 : 3);
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0))
    throw lineError(sizeRow.line, 'the sizes must be whole numbers');
  const promised = format === 'array' ? sizes[0] * sizes[1] : sizes[2];
  if (entries.length !== promised) {
    throw lineError(sizeRow.line, `${promised} entries are promised, but ${entries.length} follow`);
  }
  return { sizes, entries };
}

/** The row and column of each stored entry, counted from 1 as in the file. */
export function readMatrixMarketPairs(text: string): number[][] {
  return pairsOf(readBody(text, 'coordinate'));
}

export function pairsOf({ sizes, entries }: Body): number[][] {
  return entries.map((row) => {
    const pair = numbersIn(row, 2);
    if (pair.some((index, k) => !Number.isInteger(index) || index < 1 || index > sizes[k])) {
      throw lineError(row.line, `the entry lies outside the ${sizes[0]} by ${sizes[1]} matrix`);
    }
    return pair;
  });
}

/** A dense matrix's entries, column after column. */
export function readMatrixMarketArray(text: string): Float64Array {
  return Float64Array.from(readBody(text, 'array').entries, (row) => numbersIn(row, 1)[0]);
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
