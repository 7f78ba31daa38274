// The coarse matrix R A P, row by row and without the product A P. Each matrix is its three arrays'
// addresses in a row: start, index, values. An entry of A may be a pair of values; P and R are real.

import { at, atInt, get, getInt, plusProduct, set, setInt } from './access';
import { getPair, setPair } from './complex';

function arrayOf(matrix: usize, which: i32): usize {
  return <usize>getInt(matrix, which);
}

/**
 * Adds `factor` times row i of B to the dense row `sums`, and lists the columns that are new there after the first
 * `filled`. A column that is listed has `stamp` in `seen`. No branch depends on that, since none could be predicted.
 */
function addRow(
  B: usize,
  i: i32,
  paired: bool,
  factor: v128,
  sums: usize,
  seen: usize,
  stamp: i32,
  columns: usize,
  filled: i32,
): i32 {
  const index = arrayOf(B, 1);
  const values = arrayOf(B, 2);
  for (let k = getInt(arrayOf(B, 0), i), end = getInt(arrayOf(B, 0), i + 1); k < end; k++) {
    const j = getInt(index, k);
    const value = paired ? getPair(values, k) : v128.load64_splat(at(values, k));
    setPair(sums, j, plusProduct(getPair(sums, j), factor, value));
    setInt(columns, filled, j);
    filled += <i32>(getInt(seen, j) != stamp);
    setInt(seen, j, stamp);
  }
  return filled;
}

/**
 * Fills C, which has room for `room` entries, and returns their number, or -1 if they do not fit.
 * `scratch` is zero, and has 6 integers for each of A's `rows` and for each of C's, and 2 more.
 */
export function galerkin(
  rows: i32,
  coarseRows: i32,
  R: usize,
  A: usize,
  P: usize,
  C: usize,
  room: i32,
  paired: bool,
  scratch: usize,
): i32 {
  const sums = scratch;
  const coarseSums = at(sums, 2 * rows);
  const seen = at(coarseSums, 2 * coarseRows);
  const coarseSeen = atInt(seen, rows);
  const coarseColumns = atInt(coarseSeen, coarseRows);
  const columns = atInt(coarseColumns, coarseRows + 1);
  let filled = 0;
  for (let i = 0; i < coarseRows; i++) {
    let between = 0;
    for (let k = getInt(arrayOf(R, 0), i); k < getInt(arrayOf(R, 0), i + 1); k++) {
      const factor = get(arrayOf(R, 2), k);
      if (factor != 0)
        between = addRow(
          A,
          getInt(arrayOf(R, 1), k),
          paired,
          f64x2.splat(factor),
          sums,
          seen,
          i + 1,
          columns,
          between,
        );
    }
    let entries = 0;
    for (let k = 0; k < between; k++) {
      const j = getInt(columns, k);
      const factor = getPair(sums, j);
      setPair(sums, j, f64x2.splat(0));
      if (v128.any_true(factor))
        entries = addRow(
          P,
          j,
          false,
          factor,
          coarseSums,
          coarseSeen,
          i + 1,
          coarseColumns,
          entries,
        );
    }
    if (filled + entries > room) return -1;
    for (let k = 0; k < entries; k++, filled++) {
      const j = getInt(coarseColumns, k);
      setInt(arrayOf(C, 1), filled, j);
      if (paired) setPair(arrayOf(C, 2), filled, getPair(coarseSums, j));
      else set(arrayOf(C, 2), filled, get(coarseSums, 2 * j));
      setPair(coarseSums, j, f64x2.splat(0));
    }
    setInt(arrayOf(C, 0), i + 1, filled);
  }
  return filled;
}
