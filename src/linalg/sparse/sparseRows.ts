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
