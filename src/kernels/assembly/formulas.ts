// A formula's commonest operations, on so many values in place. They go in pairs, so an odd count does one more.
// This is a module of its own, small enough to be compiled without waiting.

import { get2, plusProduct, set2 } from './access';

export function fill(a: usize, count: i32, value: f64): void {
  for (let i = 0; i < count; i += 2) set2(a, i, f64x2.splat(value));
}

export function add(a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) set2(a, i, f64x2.add(get2(a, i), get2(b, i)));
}

export function subtract(a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) set2(a, i, f64x2.sub(get2(a, i), get2(b, i)));
}

export function multiply(a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) set2(a, i, f64x2.mul(get2(a, i), get2(b, i)));
}

export function divide(a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) set2(a, i, f64x2.div(get2(a, i), get2(b, i)));
}

/** a = the nodes from `first` on, of so many equal `intervals` between 0 and 1. */
export function divideEvenly(a: usize, count: i32, first: f64, intervals: f64): void {
  let nodes = f64x2.replace_lane(f64x2.splat(first), 1, first + 1);
  for (let i = 0; i < count; i += 2, nodes = f64x2.add(nodes, f64x2.splat(2)))
    set2(a, i, f64x2.div(nodes, f64x2.splat(intervals)));
}

/** a = the values at these shares of the way between two, and exactly those at the ends. */
export function interpolate(a: usize, shares: usize, count: i32, from: f64, to: f64): void {
  for (let i = 0; i < count; i += 2) {
    const share = get2(shares, i);
    const between = plusProduct(f64x2.splat(from), share, f64x2.splat(to - from));
    const notLast = v128.bitselect(f64x2.splat(from), between, f64x2.eq(share, f64x2.splat(0)));
    set2(a, i, v128.bitselect(notLast, f64x2.splat(to), f64x2.lt(share, f64x2.splat(1))));
  }
}

/** Whether every size is below the limit. One that is not a number is not. */
export function isBelow(a: usize, count: i32, limit: f64): bool {
  let all = f64x2.lt(
    f64x2.abs(v128.load64_splat(a + ((<usize>(count - 1)) << 3))),
    f64x2.splat(limit),
  );
  for (let i = 0; i + 2 <= count; i += 2)
    all = v128.and(all, f64x2.lt(f64x2.abs(get2(a, i)), f64x2.splat(limit)));
  return i64x2.all_true(all);
}

/**
 * The series below take their constants from a `table`, each twice in a row, since loading one is quicker than making it.
 * It starts with a number whose addition rounds to a whole one, which then stands in the last bits. Then come one over the
 * period, the period in three parts (Cody and Waite, 1980), and Taylor's coefficients.
 */
const TAYLOR = 5;

function constant(table: usize, k: i32): v128 {
  return get2(table, 2 * k);
}

/** x less the periods that are counted in `rounded`. */
function reduced(table: usize, x: v128, rounded: v128): v128 {
  const periods = f64x2.sub(constant(table, 0), rounded);
  const first = plusProduct(x, periods, constant(table, 2));
  return plusProduct(plusProduct(first, periods, constant(table, 3)), periods, constant(table, 4));
}

/** The polynomial in x whose eight coefficients are every other one from k on, by Estrin's scheme. */
function polynomial(table: usize, k: i32, x: v128): v128 {
  const first = table + ((<usize>k) << 4);
  const square = f64x2.mul(x, x);
  const a = plusProduct(v128.load(first), x, v128.load(first, 32));
  const b = plusProduct(v128.load(first, 64), x, v128.load(first, 96));
  const c = plusProduct(v128.load(first, 128), x, v128.load(first, 160));
  const d = plusProduct(v128.load(first, 192), x, v128.load(first, 224));
  return plusProduct(
    plusProduct(a, square, b),
    f64x2.mul(square, square),
    plusProduct(c, square, d),
  );
}

/** The sine, so many `quarters` of a turn ahead. The period is π/2, and the coefficients are those of sine plus cosine. */
export function sine(a: usize, count: i32, table: usize, quarters: i32): void {
  const ahead = i64x2.splat(quarters);
  for (let i = 0; i < count; i += 2) {
    const rounded = plusProduct(constant(table, 0), get2(a, i), constant(table, 1));
    const r = reduced(table, get2(a, i), rounded);
    const z = f64x2.mul(r, r);
    const even = plusProduct(constant(table, TAYLOR), z, polynomial(table, TAYLOR + 2, z));
    const odd = plusProduct(r, f64x2.mul(r, z), polynomial(table, TAYLOR + 3, z));
    const turn = i64x2.add(rounded, ahead);
    const isOdd = i64x2.neg(i64x2.shr_u(i64x2.shl(turn, 63), 63));
    set2(a, i, v128.xor(v128.bitselect(even, odd, isOdd), i64x2.shl(i64x2.shr_u(turn, 1), 63)));
  }
}

/** The period is log 2. */
export function exponential(a: usize, count: i32, table: usize): void {
  for (let i = 0; i < count; i += 2) {
    const rounded = plusProduct(constant(table, 0), get2(a, i), constant(table, 1));
    const r = reduced(table, get2(a, i), rounded);
    const z = f64x2.mul(r, r);
    const rest = plusProduct(polynomial(table, TAYLOR + 2, z), r, polynomial(table, TAYLOR + 3, z));
    const sum = f64x2.add(constant(table, TAYLOR), plusProduct(r, z, rest));
    set2(a, i, i64x2.add(sum, i64x2.shl(rounded, 52)));
  }
}
