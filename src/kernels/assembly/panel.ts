// The factored columns of a front, packed for substitution. Memory is slow unless it is read in order, so the values lie
// as the sweeps meet them. Four columns at a time: their six entries among themselves, then their rows in pairs, and an odd
// last row. Up to three columns that are left follow one by one. The inverse of D has two values a column, the second of
// which links a 2 x 2 block.

import { add, at, copy, get, get2, getInt, laneSum, plusProduct, set, set2 } from './access';

export function widthAt(widths: usize, column: i32): i32 {
  return widths ? getInt(widths, column) : 1;
}

export function packPanel(
  front: usize,
  stride: i32,
  size: i32,
  pivots: i32,
  widths: usize,
  panel: usize,
  inverses: usize,
): void {
  for (let j = 0; j < pivots; j++) {
    set(inverses, 2 * j, get(front, j * stride + j));
    if (widthAt(widths, j) == 2) set(inverses, 2 * j + 1, get(front, (j + 1) * stride + j));
  }
  let j = 0;
  for (; j + 4 <= pivots; j += 4) {
    const first = at(front, j * stride);
    for (let i = 1; i < 4; i++)
      for (let c = 0; c < i; c++, panel += 8) set(panel, 0, get(first, c * stride + j + i));
    let i = j + 4;
    for (; i + 2 <= size; i += 2)
      for (let c = 0; c < 4; c++, panel += 16) set2(panel, 0, get2(first, c * stride + i));
    for (let c = 0; c < 4 && i < size; c++, panel += 8) set(panel, 0, get(first, c * stride + i));
  }
  for (; j < pivots; j++) {
    copy(panel, at(front, j * stride + j + 1), size - j - 1);
    panel = at(panel, size - j - 1);
  }
}

/** x = inv(L) x */
export function panelForward(panel: usize, size: i32, pivots: i32, x: usize): void {
  let j = 0;
  for (; j + 4 <= pivots; j += 4) {
    const a = get(x, j);
    const b = get(x, j + 1) - a * get(panel, 0);
    const c = get(x, j + 2) - a * get(panel, 1) - b * get(panel, 2);
    const d = get(x, j + 3) - a * get(panel, 3) - b * get(panel, 4) - c * get(panel, 5);
    set(x, j + 1, b);
    set(x, j + 2, c);
    set(x, j + 3, d);
    const a2 = f64x2.splat(a);
    const b2 = f64x2.splat(b);
    const c2 = f64x2.splat(c);
    const d2 = f64x2.splat(d);
    let rows = at(x, j + 4);
    const last = at(x, size - 1);
    for (panel += 48; rows < last; rows += 16, panel += 64) {
      const left = plusProduct(f64x2.mul(a2, v128.load(panel)), b2, v128.load(panel, 16));
      const right = plusProduct(f64x2.mul(c2, v128.load(panel, 32)), d2, v128.load(panel, 48));
      v128.store(rows, f64x2.sub(v128.load(rows), f64x2.add(left, right)));
    }
    if (rows > last) continue;
    add(rows, 0, -(a * get(panel, 0) + b * get(panel, 1) + c * get(panel, 2) + d * get(panel, 3)));
    panel += 32;
  }
  for (; j < pivots; j++) {
    const value = get(x, j);
    for (let i = j + 1; i < size; i++, panel += 8) add(x, i, -value * load<f64>(panel));
  }
}

/** out = inv(D) x */
export function panelDiagonal(
  inverses: usize,
  pivots: i32,
  widths: usize,
  x: usize,
  out: usize,
): void {
  for (let j = 0; j < pivots; j++) {
    const first = get(x, j);
    set(out, j, get(inverses, 2 * j) * first);
    if (widthAt(widths, j) == 1) continue;
    const link = get(inverses, 2 * j + 1);
    const second = get(x, j + 1);
    add(out, j, link * second);
    j++;
    set(out, j, link * first + get(inverses, 2 * j) * second);
  }
}

/** x = inv(L') x */
export function panelBackward(panel: usize, size: i32, pivots: i32, x: usize): void {
  panel = at(panel, pivots * size - (pivots * (pivots + 1)) / 2);
  let j = pivots;
  while (j & 3) {
    j--;
    let sum: f64 = 0;
    for (let i = size - 1; i > j; i--) {
      panel -= 8;
      sum += load<f64>(panel) * get(x, i);
    }
    add(x, j, -sum);
  }
  for (j -= 4; j >= 0; j -= 4) {
    let a = get(x, j);
    let b = get(x, j + 1);
    let c = get(x, j + 2);
    let d = get(x, j + 3);
    let rows = at(x, size);
    if (size & 1) {
      rows -= 8;
      panel -= 32;
      const value = load<f64>(rows);
      a -= value * get(panel, 0);
      b -= value * get(panel, 1);
      c -= value * get(panel, 2);
      d -= value * get(panel, 3);
    }
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    for (const top = at(x, j + 4); rows > top;) {
      rows -= 16;
      panel -= 64;
      const values = v128.load(rows);
      sumD = plusProduct(sumD, values, v128.load(panel, 48));
      sumC = plusProduct(sumC, values, v128.load(panel, 32));
      sumB = plusProduct(sumB, values, v128.load(panel, 16));
      sumA = plusProduct(sumA, values, v128.load(panel));
    }
    panel -= 48;
    d -= laneSum(sumD);
    c -= laneSum(sumC) + d * get(panel, 5);
    b -= laneSum(sumB) + d * get(panel, 4) + c * get(panel, 2);
    a -= laneSum(sumA) + d * get(panel, 3) + c * get(panel, 1) + b * get(panel, 0);
    // In pairs, as the next columns will load them.
    set2(x, j, f64x2.replace_lane(f64x2.splat(a), 1, b));
    set2(x, j + 2, f64x2.replace_lane(f64x2.splat(c), 1, d));
  }
}
