// Products with a matrix in compressed sparse rows. On a regular grid most rows are the row before,
// shifted by one. Such a run is a stencil: one row's entries serve it all, with no gathering.
import { add, at, get, get2, getInt, laneSum, plusProduct, set, set2, setInt } from './access';

/** The entries of x that two indices in a row name. */
function gatherTwo(x: usize, indices: usize): v128 {
  return v128.load64_lane(
    at(x, load<i32>(indices, 4)),
    v128.load64_zero(at(x, load<i32>(indices))),
    1,
  );
}

/** Short rows are common, so most of one is done without a loop, whose upkeep would cost as much. */
function rowsTimes(
  from: i32,
  to: i32,
  start: usize,
  index: usize,
  values: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  let k = getInt(start, from);
  let indices = index + ((<usize>k) << 2);
  let entries = at(values, k);
  for (let i = from; i < to; i++) {
    const end = getInt(start, i + 1);
    let count = end - k;
    let sum = f64x2.splat(0);
    k = end;
    for (; count >= 8; count -= 4, indices += 16, entries += 32) {
      const firstTwo = f64x2.mul(v128.load(entries), gatherTwo(x, indices));
      sum = f64x2.add(
        sum,
        plusProduct(firstTwo, v128.load(entries, 16), gatherTwo(x, indices + 8)),
      );
    }
    if (count & 4) {
      sum = plusProduct(sum, v128.load(entries), gatherTwo(x, indices));
      sum = plusProduct(sum, v128.load(entries, 16), gatherTwo(x, indices + 8));
      indices += 16;
      entries += 32;
    }
    if (count & 2) {
      sum = plusProduct(sum, v128.load(entries), gatherTwo(x, indices));
      indices += 8;
      entries += 16;
    }
    let total = laneSum(sum);
    if (count & 1) {
      total += load<f64>(entries) * get(x, load<i32>(indices));
      indices += 4;
      entries += 8;
    }
    set(out, i, accumulate ? get(out, i) + scale * total : scale * total);
  }
}

/** Writes the rows i and i + 1, as far as they lie from `from` on. */
function putTwo(out: usize, i: i32, from: i32, scale: v128, value: v128, accumulate: bool): void {
  if (i + 1 < from) return;
  const rows = accumulate ? plusProduct(get2(out, i), scale, value) : f64x2.mul(scale, value);
  if (i >= from) set2(out, i, rows);
  else v128.store64_lane(at(out, i + 1), rows, 1);
}

/** Rows that all have the entries from `first` up to `end`. Row i takes x from entry i on. */
function stencilTimes(
  from: i32,
  to: i32,
  first: i32,
  end: i32,
  index: usize,
  values: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  const scale2 = f64x2.splat(scale);
  if (to - from >= 8) {
    for (let next = from; next < to; next += 8) {
      // The last eight overlap those before, which is quicker than a row at a time.
      const i = min(next, to - 8);
      let sum0 = f64x2.splat(0),
        sum1 = sum0,
        sum2 = sum0,
        sum3 = sum0;
      const shifted = at(x, i);
      for (let k = first; k < end; k++) {
        const z = at(shifted, getInt(index, k));
        const value = v128.load64_splat(at(values, k));
        sum0 = plusProduct(sum0, value, v128.load(z));
        sum1 = plusProduct(sum1, value, v128.load(z, 16));
        sum2 = plusProduct(sum2, value, v128.load(z, 32));
        sum3 = plusProduct(sum3, value, v128.load(z, 48));
      }
      putTwo(out, i, next, scale2, sum0, accumulate);
      putTwo(out, i + 2, next, scale2, sum1, accumulate);
      putTwo(out, i + 4, next, scale2, sum2, accumulate);
      putTwo(out, i + 6, next, scale2, sum3, accumulate);
    }
    return;
  }
  for (let i = from; i < to; i++) {
    const shifted = at(x, i);
    let sum = f64x2.splat(0);
    let k = first;
    for (; k + 2 <= end; k += 2)
      sum = plusProduct(sum, get2(values, k), gatherTwo(shifted, index + ((<usize>k) << 2)));
    let total = laneSum(sum);
    if (k < end) total += get(values, k) * get(shifted, getInt(index, k));
    set(out, i, accumulate ? get(out, i) + scale * total : scale * total);
  }
}

/** Whether so many integers are followed by as many, each larger by `step`. */
function followsBy(list: usize, count: i32, step: i32): bool {
  const bytes = (<usize>count) << 2;
  const end = list + bytes;
  for (; list + 16 <= end; list += 16) {
    const expected = i32x4.add(v128.load(list), i32x4.splat(step));
    if (v128.any_true(v128.xor(expected, v128.load(list + bytes)))) return false;
  }
  for (; list < end; list += 4) if (load<i32>(list) + step != load<i32>(list + bytes)) return false;
  return true;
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
    const same =
      i + 1 < rows &&
      getInt(start, i + 2) - next == count &&
      followsBy(index + ((<usize>first) << 2), count, 1) &&
      followsBy(at(values, width * first), 2 * width * count, 0);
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
  if (!repeats) return rowsTimes(from, to, start, index, values, x, out, scale, accumulate);
  for (let i = from; i < to;) {
    const runEnd = min(to, i + getInt(repeats, i));
    const first = getInt(start, i),
      end = getInt(start, i + 1);
    stencilTimes(i, runEnd, first, end, index, values, at(x, -i), out, scale, accumulate);
    i = runEnd;
  }
}

/**
 * Likewise for a matrix that is kept as stencils, whose columns count from the diagonal. `from` and `to`
 * count runs of rows, each two integers: its first row and its stencil. One more closes the list.
 */
export function stencilProduct(
  from: i32,
  to: i32,
  start: usize,
  offsets: usize,
  values: usize,
  runs: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  for (let run = from; run < to; run++) {
    const row = getInt(runs, 2 * run),
      rowEnd = getInt(runs, 2 * run + 2);
    const stencil = getInt(runs, 2 * run + 1);
    const first = getInt(start, stencil),
      end = getInt(start, stencil + 1);
    stencilTimes(row, rowEnd, first, end, offsets, values, x, out, scale, accumulate);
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
