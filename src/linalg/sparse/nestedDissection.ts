// Geometric nested dissection: cut at the median of a coordinate, and order the cut last.
import type { Pattern } from '../pattern.ts';
import { identity } from '../unionFind.ts';

const LEAF_SIZE = 8;
const MEDIAN_SAMPLES = 255;
const [LOW, HIGH, CUT] = [1, 2, 3];

/** `points` holds x, y and z for each row. */
export function nestedDissectionOrder(
  { size, start, neighbours }: Pattern,
  points: Float64Array,
): Int32Array {
  const order = identity(size);
  const side = new Uint8Array(size);
  const spare = new Int32Array(size);

  /** Marks the two halves, and returns the smaller of the two borders between them. */
  const border = (rows: Int32Array, axis: number): number[] | undefined => {
    const stride = Math.ceil(rows.length / MEDIAN_SAMPLES);
    const sample = Float64Array.from(
      { length: Math.ceil(rows.length / stride) },
      (_, k) => points[3 * rows[k * stride] + axis],
    );
    const median = sample.sort()[sample.length >> 1];
    let lowCount = 0;
    for (const v of rows)
      lowCount += Number((side[v] = points[3 * v + axis] < median ? LOW : HIGH) === LOW);
    if (lowCount < rows.length / 5) return undefined;
    const borders: number[][] = [[], []];
    for (const v of rows) {
      let k = start[v];
      while (k < start[v + 1] && side[neighbours[k]] !== LOW + HIGH - side[v]) k++;
      if (k < start[v + 1]) borders[side[v] - LOW].push(v);
    }
    return borders[0].length < borders[1].length ? borders[0] : borders[1];
  };

  const parts = [order];
  for (let rows = parts.pop(); rows; rows = parts.pop()) {
    if (rows.length <= LEAF_SIZE) continue;
    const sizes = [0, 1, 2].map((axis) => border(rows, axis)?.length ?? Infinity);
    const cut = border(rows, sizes.indexOf(Math.min(...sizes)));
    for (const v of cut ?? []) side[v] = CUT;
    let filled = 0;
    for (const kind of [LOW, HIGH, CUT]) {
      const first = filled;
      for (const v of rows) if (side[v] === kind) spare[filled++] = v;
      if (cut && kind !== CUT) parts.push(rows.subarray(first, filled));
    }
    rows.set(spare.subarray(0, filled));
    for (const v of rows) side[v] = 0;
  }
  return order;
}
