// Loops over the entries `from` up to `to` of vectors, so that threads can take a stretch each.
import { add, at, clear, get, get2, getInt, laneSum, plusProduct, set, set2 } from './access';

export function dot(from: i32, to: i32, x: usize, y: usize): f64 {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let i = from;
  for (; i + 4 <= to; i += 4) {
    sum0 = plusProduct(sum0, get2(x, i), get2(y, i));
    sum1 = plusProduct(sum1, get2(x, i + 2), get2(y, i + 2));
  }
  let sum = laneSum(f64x2.add(sum0, sum1));
  for (; i < to; i++) sum += get(x, i) * get(y, i);
  return sum;
}

export function zero(from: i32, to: i32, x: usize): void {
  clear(at(x, from), to - from);
}

export function assign(from: i32, to: i32, out: usize, x: usize): void {
  memory.copy(at(out, from), at(x, from), (<usize>(to - from)) << 3);
}

/** y += a x */
export function axpy(from: i32, to: i32, a: f64, x: usize, y: usize): void {
  const a2 = f64x2.splat(a);
  let i = from;
  for (; i + 2 <= to; i += 2) set2(y, i, plusProduct(get2(y, i), a2, get2(x, i)));
  if (i < to) add(y, i, a * get(x, i));
}

/** out = a x + b y + c z; out may be any of the three. Then sum += d out, unless sum is null. */
export function combine(
  from: i32,
  to: i32,
  out: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  c: f64,
  z: usize,
  d: f64,
  sum: usize,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  const c2 = f64x2.splat(c);
  const d2 = f64x2.splat(d);
  let i = from;
  for (; i + 2 <= to; i += 2) {
    const partial = plusProduct(f64x2.mul(a2, get2(x, i)), b2, get2(y, i));
    const value = plusProduct(partial, c2, get2(z, i));
    set2(out, i, value);
    if (sum) set2(sum, i, plusProduct(get2(sum, i), d2, value));
  }
  if (i == to) return;
  set(out, i, a * get(x, i) + b * get(y, i) + c * get(z, i));
  if (sum) add(sum, i, d * get(out, i));
}

/** out = x y, entry by entry. */
export function multiply(from: i32, to: i32, out: usize, x: usize, y: usize): void {
  let i = from;
  for (; i + 2 <= to; i += 2) set2(out, i, f64x2.mul(get2(x, i), get2(y, i)));
  if (i < to) set(out, i, get(x, i) * get(y, i));
}

/** out += a x y, entry by entry. */
export function multiplyAdd(from: i32, to: i32, out: usize, a: f64, x: usize, y: usize): void {
  const a2 = f64x2.splat(a);
  let i = from;
  for (; i + 2 <= to; i += 2)
    set2(out, i, plusProduct(get2(out, i), a2, f64x2.mul(get2(x, i), get2(y, i))));
  if (i < to) add(out, i, a * get(x, i) * get(y, i));
}

/** Writes the smallest and the largest of n >= 1 entries to out. */
export function extremes(n: i32, x: usize, out: usize): void {
  let low = f64x2.splat(get(x, n - 1));
  let high = low;
  for (let i = 0; i + 2 <= n; i += 2) {
    low = f64x2.pmin(low, get2(x, i));
    high = f64x2.pmax(high, get2(x, i));
  }
  set(out, 0, min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)));
  set(out, 1, max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)));
}

/** A step of Chebyshev's iteration: d = keep d + scale w r, entry by entry, and x += d. */
export function chebyshevStep(
  from: i32,
  to: i32,
  x: usize,
  d: usize,
  keep: f64,
  scale: f64,
  w: usize,
  r: usize,
): void {
  const keep2 = f64x2.splat(keep);
  const scale2 = f64x2.splat(scale);
  let i = from;
  for (; i + 2 <= to; i += 2) {
    const step = plusProduct(
      f64x2.mul(keep2, get2(d, i)),
      scale2,
      f64x2.mul(get2(w, i), get2(r, i)),
    );
    set2(d, i, step);
    set2(x, i, f64x2.add(get2(x, i), step));
  }
  if (i == to) return;
  set(d, i, keep * get(d, i) + scale * get(w, i) * get(r, i));
  add(x, i, get(d, i));
}

/** out = x[index] */
export function gather(from: i32, to: i32, out: usize, x: usize, index: usize): void {
  for (let i = from; i < to; i++) set(out, i, get(x, getInt(index, i)));
}
