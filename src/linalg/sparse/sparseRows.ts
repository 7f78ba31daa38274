import type { EntryVisitor } from '../operator.ts';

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
    for (let k = start[i]; k < start[i + 1]; k++) if (index[k] === i) diagonal[i] = values[k];
  }
  return diagonal;
}

export function transpose(matrix: SparseRows): SparseRows {
  return collectRows(matrix.columns, matrix.rows, (visit) =>
    forEachEntry(matrix, (i, j, value) => visit(j, i, value)),
  );
}

/** Where a value stands in the sorted stretch of a list from `low` up to `end`. It must be there. */
export function findSorted(list: Int32Array, low: number, end: number, value: number): number {
  let high = end - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  if (list[low] !== value) throw new Error('An entry lies outside the pattern.');
  return low;
}

/** A B, by Gustavson's method: once to count, and once to fill. */
export function sparseProduct(A: SparseRows, B: SparseRows): SparseRows {
  const start = new Int32Array(A.rows + 1);
  const place = new Int32Array(B.columns).fill(-1);
  for (let i = 0; i < A.rows; i++) {
    let count = start[i];
    for (let a = A.start[i]; a < A.start[i + 1]; a++) {
      if (A.values[a] === 0) continue;
      for (let b = B.start[A.index[a]], end = B.start[A.index[a] + 1]; b < end; b++) {
        if (place[B.index[b]] < start[i]) place[B.index[b]] = count++;
      }
    }
    start[i + 1] = count;
  }
  const [index, values] = [new Int32Array(start[A.rows]), new Float64Array(start[A.rows])];
  place.fill(-1);
  for (let i = 0, count = 0; i < A.rows; i++) {
    for (let a = A.start[i]; a < A.start[i + 1]; a++) {
      const factor = A.values[a];
      if (factor === 0) continue;
      for (let b = B.start[A.index[a]], end = B.start[A.index[a] + 1]; b < end; b++) {
        const j = B.index[b];
        if (place[j] < start[i]) index[(place[j] = count++)] = j;
        values[place[j]] += factor * B.values[b];
      }
    }
  }
  return { rows: A.rows, columns: B.columns, start, index, values };
}
