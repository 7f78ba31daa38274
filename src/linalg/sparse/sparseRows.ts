import type { EntryVisitor } from '../operator.ts';
import { identity } from '../unionFind.ts';

/** Compressed sparse rows. */
export interface SparseRows {
  rows: number;
  columns: number;
  start: Int32Array;
  index: Int32Array;
  values: Float64Array;
}

/** Collects entries and sums the repeated ones. `list` is called twice: to count, and to fill. */
export function collectRows(
  rows: number,
  columns: number,
  list: (visit: EntryVisitor) => void,
): SparseRows {
  const start = new Int32Array(rows + 1);
  list((row) => start[row + 1]++);
  for (let i = 0; i < rows; i++) start[i + 1] += start[i];
  const index = new Int32Array(start[rows]);
  const values = new Float64Array(start[rows]);
  const next = start.slice(0, rows);
  list((row, column, value) => {
    index[next[row]] = column;
    values[next[row]++] = value;
  });

  const place = new Int32Array(columns).fill(-1);
  let kept = 0;
  for (let i = 0; i < rows; i++) {
    const first = start[i];
    start[i] = kept;
    for (let k = first; k < next[i]; k++) {
      if (place[index[k]] >= start[i]) values[place[index[k]]] += values[k];
      else {
        place[index[k]] = kept;
        index[kept] = index[k];
        values[kept++] = values[k];
      }
    }
  }
  start[rows] = kept;
  return { rows, columns, start, index: index.subarray(0, kept), values: values.subarray(0, kept) };
}

export function forEachEntry(
  { rows, start, index, values }: SparseRows,
  visit: EntryVisitor,
): void {
  for (let i = 0; i < rows; i++)
    for (let k = start[i]; k < start[i + 1]; k++) visit(i, index[k], values[k]);
}

export function diagonalOf({ rows, start, index, values }: SparseRows): Float64Array {
  const diagonal = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let k = start[i];
    while (k < start[i + 1] && index[k] !== i) k++;
    if (k < start[i + 1]) diagonal[i] = values[k];
  }
  return diagonal;
}

export function transpose({ rows, columns, start, index, values }: SparseRows): SparseRows {
  const newStart = new Int32Array(columns + 1);
  for (let k = 0; k < index.length; k++) newStart[index[k] + 1]++;
  for (let j = 0; j < columns; j++) newStart[j + 1] += newStart[j];
  const [next, newIndex, newValues] = [
    newStart.slice(),
    new Int32Array(index.length),
    new Float64Array(index.length),
  ];
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      const at = next[index[k]]++;
      newIndex[at] = i;
      newValues[at] = values[k];
    }
  }
  return { rows: columns, columns: rows, start: newStart, index: newIndex, values: newValues };
}

/** The Kronecker product, in whose rows and columns B's count fastest. */
export function kronecker(A: SparseRows, B: SparseRows): SparseRows {
  const start = new Int32Array(A.rows * B.rows + 1);
  const index = new Int32Array(A.index.length * B.index.length);
  const values = new Float64Array(index.length);
  for (let i = 0, filled = 0; i < A.rows; i++) {
    for (let j = 0; j < B.rows; j++) {
      for (let a = A.start[i]; a < A.start[i + 1]; a++) {
        for (let b = B.start[j]; b < B.start[j + 1]; b++) {
          index[filled] = A.index[a] * B.columns + B.index[b];
          values[filled++] = A.values[a] * B.values[b];
        }
      }
      start[i * B.rows + j + 1] = filled;
    }
  }
  return { rows: A.rows * B.rows, columns: A.columns * B.columns, start, index, values };
}

/** Where a value stands in the sorted stretch of a list from `low` up to `end`. It must be there. */
export function findSorted(list: Int32Array, low: number, end: number, value: number): number {
  // The sign bit chooses the half, since a branch would be mispredicted every other time.
  for (let count = end - low; count > 1;) {
    const half = count >> 1;
    low += half & ((list[low + half - 1] - value) >> 31);
    count -= half;
  }
  if (list[low] !== value) throw new Error('An entry lies outside the pattern.');
  return low;
}

export function multiplied(matrix: SparseRows, x: Float64Array): Float64Array {
  const out = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, j, value) => (out[i] += value * x[j]));
  return out;
}

export function diagonalRows(values: Float64Array): SparseRows {
  const { length } = values;
  return {
    rows: length,
    columns: length,
    start: identity(length + 1),
    index: identity(length),
    values,
  };
}

/** As a diagonal matrix, these bound a symmetric matrix and its negative from above. */
export function absoluteRowSums(matrix: SparseRows): Float64Array {
  const sums = new Float64Array(matrix.rows);
  forEachEntry(matrix, (row, _, value) => (sums[row] += Math.abs(value)));
  return sums;
}

/** A B */
export function product(A: SparseRows, B: SparseRows): SparseRows {
  return collectRows(A.rows, B.columns, (visit) =>
    forEachEntry(A, (i, k, factor) => {
      for (let at = B.start[k]; at < B.start[k + 1]; at++)
        visit(i, B.index[at], factor * B.values[at]);
    }),
  );
}
