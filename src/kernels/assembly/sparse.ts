// Products with a matrix in compressed sparse rows. On a regular grid most rows are the row before,
// shifted by one. Such a run is a stencil: one row's entries serve it all, with no gathering.
import { add, at, get, get2, getInt, laneSum, plusProduct, set, set2, setInt } from './access';

function rowTimes(first: i32, end: i32, index: usize, values: usize, x: usize): f64 {
  let k = first;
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

function putTwo(out: usize, i: i32, scale: v128, value: v128, accumulate: bool): void {
  set2(out, i, accumulate ? plusProduct(get2(out, i), scale, value) : f64x2.mul(scale, value));
}

/** For each row, how many rows from it on are its shifts. An entry is `width` values. Returns how many repeat. */
export function findRepeats(
  rows: i32,
  start: usize,
  index: usize,
  values: usize,
  width: i32,
  repeats: usize,
): i32 {
  let total = 0;
  for (let i = rows - 1; i >= 0; i--) {
    const first = getInt(start, i);
    const next = getInt(start, i + 1);
    const count = next - first;
    let same = i + 1 < rows && getInt(start, i + 2) - next == count;
    for (let k = first; same && k < next; k++)
      same = getInt(index, k + count) == getInt(index, k) + 1;
    for (let k = width * first; same && k < width * next; k++)
      same = get(values, k + width * count) == get(values, k);
    setInt(repeats, i, same ? getInt(repeats, i + 1) + 1 : 1);
    total += <i32>same;
  }
  return total;
}

/** Rows of out = scale A x, or of out += scale A x. `repeats` may be null. */
export function sparseProduct(
  from: i32,
  to: i32,
  start: usize,
  index: usize,
  values: usize,
  repeats: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  const scale2 = f64x2.splat(scale);
  for (let i = from; i < to;) {
    const row = i;
    const first = getInt(start, row);
    const end = getInt(start, row + 1);
    const runEnd = repeats ? min(to, row + getInt(repeats, row)) : row + 1;
    for (; i + 8 <= runEnd; i += 8) {
      let sum0 = f64x2.splat(0),
        sum1 = sum0,
        sum2 = sum0,
        sum3 = sum0;
      const shifted = at(x, i - row);
      for (let k = first; k < end; k++) {
        const z = at(shifted, getInt(index, k));
        const value = v128.load64_splat(at(values, k));
        sum0 = plusProduct(sum0, value, v128.load(z));
        sum1 = plusProduct(sum1, value, v128.load(z, 16));
        sum2 = plusProduct(sum2, value, v128.load(z, 32));
        sum3 = plusProduct(sum3, value, v128.load(z, 48));
      }
      putTwo(out, i, scale2, sum0, accumulate);
      putTwo(out, i + 2, scale2, sum1, accumulate);
      putTwo(out, i + 4, scale2, sum2, accumulate);
      putTwo(out, i + 6, scale2, sum3, accumulate);
    }
    for (; i < runEnd; i++) {
      const value = scale * rowTimes(first, end, index, values, at(x, i - row));
      set(out, i, accumulate ? get(out, i) + value : value);
    }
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
