// State and adjoint as one pair (y, p) at each node, with the matrix [K, -D; W, K]. An entry of the coupling is the pair (W, D).

import { at, getInt, plusProduct } from './access';
import { getPair, setPair, timesI } from './complex';

/** Rows of r -= [K, -D; W, K] x */
export function coupledResidual(
  from: i32,
  to: i32,
  start: usize,
  index: usize,
  values: usize,
  couplingStart: usize,
  couplingIndex: usize,
  couplings: usize,
  x: usize,
  r: usize,
): void {
  for (let i = from; i < to; i++) {
    let sum = f64x2.splat(0);
    let crossed = sum;
    let k = getInt(start, i);
    const end = getInt(start, i + 1);
    for (; k + 2 <= end; k += 2) {
      const first = f64x2.mul(v128.load64_splat(at(values, k)), getPair(x, getInt(index, k)));
      sum = f64x2.add(
        sum,
        plusProduct(first, v128.load64_splat(at(values, k), 8), getPair(x, getInt(index, k + 1))),
      );
    }
    if (k < end)
      sum = plusProduct(sum, v128.load64_splat(at(values, k)), getPair(x, getInt(index, k)));
    for (let l = getInt(couplingStart, i), last = getInt(couplingStart, i + 1); l < last; l++)
      crossed = plusProduct(crossed, getPair(couplings, l), getPair(x, getInt(couplingIndex, l)));
    setPair(r, i, f64x2.sub(getPair(r, i), f64x2.add(sum, timesI(crossed))));
  }
}

/** `chebyshevStep` with a block [a, -c; b, a] for each weight, which is stored as (a, a, b, c). */
export function coupledChebyshevStep(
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
    const residual = getPair(r, i);
    const weighted = plusProduct(
      timesI(f64x2.mul(getPair(w, 2 * i + 1), residual)),
      getPair(w, 2 * i),
      residual,
    );
    const step = plusProduct(f64x2.mul(keep2, getPair(d, i)), scale2, weighted);
    setPair(d, i, step);
    setPair(x, i, f64x2.add(getPair(x, i), step));
  }
}

/** pairs = (x, y) */
export function interleave(from: i32, to: i32, pairs: usize, x: usize, y: usize): void {
  for (let i = from; i < to; i++)
    setPair(pairs, i, v128.load64_lane(at(y, i), v128.load64_zero(at(x, i)), 1));
}

/** (x, y) = pairs */
export function separate(from: i32, to: i32, pairs: usize, x: usize, y: usize): void {
  for (let i = from; i < to; i++) {
    v128.store64_lane(at(x, i), getPair(pairs, i), 0);
    v128.store64_lane(at(y, i), getPair(pairs, i), 1);
  }
}
