// Complex numbers, each one SIMD value (real, imaginary). `from` and `to` count such numbers.
import { at, getInt, plusProduct } from './access';

export function getPair(base: usize, index: i32): v128 {
  return v128.load(base + ((<usize>index) << 4));
}

export function setPair(base: usize, index: i32, value: v128): void {
  v128.store(base + ((<usize>index) << 4), value);
}

export function timesI(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0));
}

export function times(a: v128, z: v128): v128 {
  return plusProduct(
    f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), z),
    v128.shuffle<f64>(a, a, 1, 1),
    timesI(z),
  );
}

/** The real part of the sum of x y, without conjugation, or else the imaginary part. */
export function complexDot(from: i32, to: i32, x: usize, y: usize, imaginary: bool): f64 {
  let sum = f64x2.splat(0);
  for (let i = from; i < to; i++) {
    const z = getPair(y, i);
    sum = plusProduct(sum, getPair(x, i), imaginary ? v128.shuffle<f64>(z, z, 1, 0) : z);
  }
  return f64x2.extract_lane(sum, 0) + (imaginary ? 1 : -1) * f64x2.extract_lane(sum, 1);
}

/** out = y + (re + i im) x; out may be either. */
export function complexAxpy(
  from: i32,
  to: i32,
  out: usize,
  re: f64,
  im: f64,
  x: usize,
  y: usize,
): void {
  const a = f64x2.replace_lane(f64x2.splat(re), 1, im);
  for (let i = from; i < to; i++)
    setPair(out, i, f64x2.add(getPair(y, i), times(a, getPair(x, i))));
}

/** `chebyshevStep` with complex w. */
export function complexChebyshevStep(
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
  for (let i = from; i < to; i++) {
    const step = plusProduct(
      f64x2.mul(keep2, getPair(d, i)),
      scale2,
      times(getPair(w, i), getPair(r, i)),
    );
    setPair(d, i, step);
    setPair(x, i, f64x2.add(getPair(x, i), step));
  }
}

function put(out: usize, i: i32, scale: v128, value: v128, accumulate: bool): void {
  setPair(
    out,
    i,
    accumulate ? plusProduct(getPair(out, i), scale, value) : f64x2.mul(scale, value),
  );
}

/** The entries from `first` up to `end`, times x. */
function rowTimes(first: i32, end: i32, index: usize, values: usize, x: usize): v128 {
  let re = f64x2.splat(0),
    im = re;
  let entry = at(values, 2 * first);
  let column = index + ((<usize>first) << 2);
  let count = end - first;
  for (; count >= 2; count -= 2, entry += 32, column += 8) {
    const z = getPair(x, load<i32>(column)),
      w = getPair(x, load<i32>(column, 4));
    re = f64x2.add(
      re,
      plusProduct(f64x2.mul(v128.load64_splat(entry), z), v128.load64_splat(entry, 16), w),
    );
    im = f64x2.add(
      im,
      plusProduct(f64x2.mul(v128.load64_splat(entry, 8), z), v128.load64_splat(entry, 24), w),
    );
  }
  if (count) {
    const z = getPair(x, load<i32>(column));
    re = plusProduct(re, v128.load64_splat(entry), z);
    im = plusProduct(im, v128.load64_splat(entry, 8), z);
  }
  return f64x2.add(re, timesI(im));
}

/** `sparseProduct` for a complex matrix and vector. */
export function complexProduct(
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
  for (; !repeats && from < to; from++) {
    const value = rowTimes(getInt(start, from), getInt(start, from + 1), index, values, x);
    put(out, from, scale2, value, accumulate);
  }
  for (let i = from; i < to;) {
    const row = i;
    const first = getInt(start, row);
    const end = getInt(start, row + 1);
    const runEnd = min(to, row + getInt(repeats, row));
    for (; i + 4 <= runEnd; i += 4) {
      let re0 = f64x2.splat(0),
        re1 = re0,
        re2 = re0,
        re3 = re0;
      let im0 = re0,
        im1 = re0,
        im2 = re0,
        im3 = re0;
      const shifted = at(x, 2 * (i - row));
      for (let k = first; k < end; k++) {
        const z = at(shifted, 2 * getInt(index, k));
        const re = v128.load64_splat(at(values, 2 * k));
        const im = v128.load64_splat(at(values, 2 * k), 8);
        re0 = plusProduct(re0, re, v128.load(z));
        im0 = plusProduct(im0, im, v128.load(z));
        re1 = plusProduct(re1, re, v128.load(z, 16));
        im1 = plusProduct(im1, im, v128.load(z, 16));
        re2 = plusProduct(re2, re, v128.load(z, 32));
        im2 = plusProduct(im2, im, v128.load(z, 32));
        re3 = plusProduct(re3, re, v128.load(z, 48));
        im3 = plusProduct(im3, im, v128.load(z, 48));
      }
      put(out, i, scale2, f64x2.add(re0, timesI(im0)), accumulate);
      put(out, i + 1, scale2, f64x2.add(re1, timesI(im1)), accumulate);
      put(out, i + 2, scale2, f64x2.add(re2, timesI(im2)), accumulate);
      put(out, i + 3, scale2, f64x2.add(re3, timesI(im3)), accumulate);
    }
    for (; i < runEnd; i++) {
      const value = rowTimes(first, end, index, values, at(x, 2 * (i - row)));
      put(out, i, scale2, value, accumulate);
    }
  }
}

/** `sparseProduct` for a real matrix and a complex vector. */
export function mixedProduct(
  from: i32,
  to: i32,
  start: usize,
  index: usize,
  values: usize,
  _repeats: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  const scale2 = f64x2.splat(scale);
  for (let i = from; i < to; i++) {
    let sum = f64x2.splat(0);
    for (let k = getInt(start, i), end = getInt(start, i + 1); k < end; k++)
      sum = plusProduct(sum, v128.load64_splat(at(values, k)), getPair(x, getInt(index, k)));
    put(out, i, scale2, sum, accumulate);
  }
}
