// Complex fields on a grid, line by line. Entry i of a line lies `i step + line gap` numbers in.
import { at, plusProduct } from './access';
import { getPair, setPair, times } from './complex';

/** Each line of out is the real n x n matrix V times that of x. Four lines and two rows go together. */
export function transformLines(
  from: i32,
  to: i32,
  n: i32,
  V: usize,
  x: usize,
  xStep: i32,
  xGap: i32,
  out: usize,
  step: i32,
  gap: i32,
): void {
  const stride = (<usize>xStep) << 4;
  for (let a = from; a < to; a += 4) {
    // At the end a line or a row is simply done again.
    const b = min(a + 1, to - 1),
      c = min(a + 2, to - 1),
      d = min(a + 3, to - 1);
    const toB = at(0, 2 * (b - a) * xGap),
      toC = at(0, 2 * (c - a) * xGap),
      toD = at(0, 2 * (d - a) * xGap);
    for (let k = 0; k < n; k += 2) {
      const l = min(k + 1, n - 1);
      const toL = at(0, (l - k) * n);
      let aK = f64x2.splat(0),
        bK = aK,
        cK = aK,
        dK = aK;
      let aL = aK,
        bL = aK,
        cL = aK,
        dL = aK;
      let z = at(x, 2 * a * xGap);
      for (let v = at(V, k * n), end = at(v, n); v < end; v += 8, z += stride) {
        const upper = v128.load64_splat(v),
          lower = v128.load64_splat(v + toL);
        let value = v128.load(z);
        aK = plusProduct(aK, upper, value);
        aL = plusProduct(aL, lower, value);
        value = v128.load(z + toB);
        bK = plusProduct(bK, upper, value);
        bL = plusProduct(bL, lower, value);
        value = v128.load(z + toC);
        cK = plusProduct(cK, upper, value);
        cL = plusProduct(cL, lower, value);
        value = v128.load(z + toD);
        dK = plusProduct(dK, upper, value);
        dL = plusProduct(dL, lower, value);
      }
      setPair(out, k * step + a * gap, aK);
      setPair(out, k * step + b * gap, bK);
      setPair(out, k * step + c * gap, cK);
      setPair(out, k * step + d * gap, dK);
      setPair(out, l * step + a * gap, aL);
      setPair(out, l * step + b * gap, bL);
      setPair(out, l * step + c * gap, cL);
      setPair(out, l * step + d * gap, dL);
    }
  }
}

function reciprocal(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0),
    im = f64x2.extract_lane(z, 1);
  // Scaled first, so that the squares neither overflow nor vanish.
  const scale = 1 / (abs(re) + abs(im));
  const unit = f64x2.mul(z, f64x2.splat(scale));
  const factor = scale / (re * scale * re * scale + im * scale * im * scale);
  return f64x2.mul(unit, f64x2.replace_lane(f64x2.splat(factor), 1, -factor));
}

/**
 * Tridiagonal solves in place, on lines of n adjacent entries. A line's matrix is the sum of n - 1 equal
 * symmetric 2 x 2 blocks, given in `blocks` as the diagonal and the other entry. Only the rows from
 * `first` up to `end` count, and the rest give zero. `scratch` is as long as x.
 */
export function solveComplexLines(
  from: i32,
  to: i32,
  n: i32,
  first: i32,
  end: i32,
  blocks: usize,
  x: usize,
  scratch: usize,
): void {
  const zero = f64x2.splat(0);
  for (let line = from; line < to; line++) {
    const own = at(x, 2 * line * n),
      factors = at(scratch, 2 * line * n);
    const half = getPair(blocks, 2 * line),
      off = getPair(blocks, 2 * line + 1);
    let factor = zero,
      value = zero;
    for (let i = first; i < end; i++) {
      const diagonal = i == 0 || i == n - 1 ? half : f64x2.add(half, half);
      const inverse = reciprocal(f64x2.sub(diagonal, times(off, factor)));
      value = times(inverse, f64x2.sub(getPair(own, i), times(off, value)));
      factor = times(inverse, off);
      setPair(own, i, value);
      setPair(factors, i, factor);
    }
    for (let i = end - 2; i >= first; i--) {
      value = f64x2.sub(getPair(own, i), times(getPair(factors, i), value));
      setPair(own, i, value);
    }
    if (first > 0) setPair(own, 0, zero);
    if (end < n) setPair(own, n - 1, zero);
  }
}
