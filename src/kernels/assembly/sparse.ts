// Products with a matrix in compressed sparse rows.
import { add, at, get, get2, getInt, laneSum, plusProduct, set } from './access';

function rowTimes(start: usize, index: usize, values: usize, row: i32, x: usize): f64 {
  const end = getInt(start, row + 1);
  let k = getInt(start, row);
  let sum = f64x2.splat(0);
  for (; k + 2 <= end; k += 2) {
    const pair = v128.load64_lane(
      at(x, getInt(index, k + 1)),
      v128.load64_zero(at(x, getInt(index, k))),
      1,
    );
    sum = plusProduct(sum, get2(values, k), pair);
  }
  return k < end ? laneSum(sum) + get(values, k) * get(x, getInt(index, k)) : laneSum(sum);
}

/** out = scale A x, or out += scale A x. */
export function sparseProduct(
  rows: i32,
  start: usize,
  index: usize,
  values: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  for (let i = 0; i < rows; i++) {
    const value = scale * rowTimes(start, index, values, i, x);
    set(out, i, accumulate ? get(out, i) + value : value);
  }
}

/** out += scale A' x */
export function sparseTransposedProduct(
  rows: i32,
  start: usize,
  index: usize,
  values: usize,
  x: usize,
  out: usize,
  scale: f64,
): void {
  for (let i = 0; i < rows; i++) {
    const factor = scale * get(x, i);
    const end = getInt(start, i + 1);
    for (let k = getInt(start, i); k < end; k++)
      add(out, getInt(index, k), factor * get(values, k));
  }
}
