// Smoothed aggregation (Vaněk, Mandel and Brezina, 1996), for operators that nearly keep constants.
import { diagonalOf, type SparseRows } from '../sparse/sparseRows.ts';

/** A coupling is strong if it is at least this share of the strongest in its row. */
const STRENGTH = 0.25;

function strongCouplings({ rows, start, index, values }: SparseRows): Uint8Array {
  const strong = new Uint8Array(values.length);
  for (let i = 0; i < rows; i++) {
    let strongest = 0;
    for (let k = start[i]; k < start[i + 1]; k++)
      if (index[k] !== i) strongest = Math.max(strongest, -values[k]);
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (index[k] !== i && strongest > 0 && -values[k] >= STRENGTH * strongest) strong[k] = 1;
    }
  }
  return strong;
}

/** Each row's aggregate, or -1 for a row without strong couplings, which smoothing alone solves. */
function aggregate(
  { rows, start, index }: SparseRows,
  strong: Uint8Array,
): { of: Int32Array; count: number } {
  const rooted = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    let [coupled, untouched] = [false, rooted[i] < 0];
    for (let k = start[i]; k < start[i + 1] && untouched; k++) {
      if (!strong[k]) continue;
      coupled = true;
      untouched = rooted[index[k]] < 0;
    }
    if (!coupled || !untouched) continue;
    for (let k = start[i]; k < start[i + 1]; k++) if (strong[k]) rooted[index[k]] = count;
    rooted[i] = count++;
  }
  const of = rooted.slice();
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1] && of[i] < 0; k++)
      if (strong[k]) of[i] = rooted[index[k]];
  }
  return { of, count };
}

/** (I - omega inv(D) A) T, where T is 1 on each aggregate and `largest` bounds inv(D) A. */
export function smoothedProlongation(A: SparseRows, largest: number): SparseRows {
  const { of, count } = aggregate(A, strongCouplings(A));
  const diagonal = diagonalOf(A);
  const start = new Int32Array(A.rows + 1);
  const [index, values] = [new Int32Array(A.index.length), new Float64Array(A.index.length)];
  const place = new Int32Array(count).fill(-1);
  const omega = 4 / (3 * largest);
  let filled = 0;
  for (let i = 0; i < A.rows; start[++i] = filled) {
    for (let k = A.start[i]; k < A.start[i + 1] && diagonal[i] !== 0; k++) {
      const group = of[A.index[k]];
      if (group < 0 || A.values[k] === 0) continue;
      if (place[group] < start[i]) index[(place[group] = filled++)] = group;
      values[place[group]] += Number(A.index[k] === i) - (omega * A.values[k]) / diagonal[i];
    }
  }
  return {
    rows: A.rows,
    columns: count,
    start,
    index: index.subarray(0, filled),
    values: values.subarray(0, filled),
  };
}
