// The coarse matrix R A P, row by row and without the product A P. Each matrix is its three arrays'
// addresses in a row: start, index, values. A may be complex; P and R are real.
import { at, get, getInt, plusProduct, set, setInt } from './access';
import { getPair, setPair } from './complex';

function arrayOf(matrix: usize, which: i32): usize {
  return <usize>getInt(matrix, which);
}

/**
 * out = row B, for a row of `count` entries. `place` has an integer for each column of B, and finds a
 * column among out's; whatever it held before does no harm. Returns out's number of entries.
 */
function rowTimes(
  count: i32,
  columns: usize,
  row: usize,
  B: usize,
  complex: bool,
  place: usize,
  outColumns: usize,
  out: usize,
): i32 {
  const start = arrayOf(B, 0),
    index = arrayOf(B, 1),
    values = arrayOf(B, 2);
  let filled = 0;
  for (let a = 0; a < count; a++) {
    const factor = getPair(row, a);
    if (!v128.any_true(factor)) continue;
    const i = getInt(columns, a);
    for (let k = getInt(start, i), end = getInt(start, i + 1); k < end; k++) {
      const j = getInt(index, k);
      const value = complex ? getPair(values, k) : v128.load64_splat(at(values, k));
      const known = getInt(place, j);
      if (known < filled && getInt(outColumns, known) == j)
        setPair(out, known, plusProduct(getPair(out, known), factor, value));
      else {
        setInt(place, j, filled);
        setInt(outColumns, filled, j);
        setPair(out, filled++, f64x2.mul(factor, value));
      }
    }
  }
  return filled;
}

/**
 * Fills C, which has room for `room` entries, and returns their number, or -1 if they do not fit.
 * `scratch` is 12 integers for each of A's `rows`.
 */
export function galerkin(
  rows: i32,
  coarseRows: i32,
  R: usize,
  A: usize,
  P: usize,
  C: usize,
  room: i32,
  complex: bool,
  scratch: usize,
): i32 {
  const row = scratch;
  const product = at(row, 2 * rows);
  const place = at(product, 2 * rows);
  const columns = place + ((<usize>rows) << 2);
  const coarsePlace = columns + ((<usize>rows) << 2);
  const coarseColumns = coarsePlace + ((<usize>rows) << 2);
  let filled = 0;
  for (let i = 0; i < coarseRows; i++) {
    const first = getInt(arrayOf(R, 0), i);
    const count = getInt(arrayOf(R, 0), i + 1) - first;
    for (let k = 0; k < count; k++) setPair(row, k, f64x2.splat(get(arrayOf(R, 2), first + k)));
    const between = rowTimes(
      count,
      arrayOf(R, 1) + ((<usize>first) << 2),
      row,
      A,
      complex,
      place,
      columns,
      product,
    );
    const entries = rowTimes(between, columns, product, P, false, coarsePlace, coarseColumns, row);
    if (filled + entries > room) return -1;
    for (let k = 0; k < entries; k++, filled++) {
      setInt(arrayOf(C, 1), filled, getInt(coarseColumns, k));
      if (complex) setPair(arrayOf(C, 2), filled, getPair(row, k));
      else set(arrayOf(C, 2), filled, get(row, 2 * k));
    }
    setInt(arrayOf(C, 0), i + 1, filled);
  }
  return filled;
}
