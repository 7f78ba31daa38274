// Elimination of every edge's interior, from its first node to its last. When node i goes it is
// coupled to the edge's first vertex and to node i + 1, and afterwards
//   x_i = z_i / pivot_i + toFirst_i x_first + toNext_i x_{i+1}.
// A sweep is a chain of dependent steps, so two edges run side by side in the two SIMD lanes.
import { at, get, getInt, plusProduct, set } from './access';
import { addAtEnd, fromVertex, interior, intervals, run, toVertex } from './edgeRecord';

/** Couplings decay geometrically; dropping them here keeps slow subnormals out of the sweeps. */
export const NEGLIGIBLE: f64 = 1e-100;

function gather(a: usize, b: usize, i: i32): v128 {
  return v128.load64_lane(at(b, i), v128.load64_zero(at(a, i)), 1);
}

function scatter(a: usize, b: usize, i: i32, value: v128): void {
  v128.store64_lane(at(a, i), value, 0);
  v128.store64_lane(at(b, i), value, 1);
}

/** The next edge if it has as many intervals; otherwise e fills both lanes. */
function partner(edges: usize, edgeCount: i32, e: i32): i32 {
  return e + 1 < edgeCount && intervals(edges, e + 1) == intervals(edges, e) ? e + 1 : e;
}

/** Edges that share a run of the tables also share their 2 x 2 block, so it is copied. */
export function repeatsBlock(
  starts: usize,
  e: i32,
  blockCoupling: usize,
  blockRowSum: usize,
): bool {
  if (e == 0 || getInt(starts, e) != getInt(starts, e - 1)) return false;
  set(blockCoupling, 2 * e, get(blockCoupling, 2 * e - 2));
  set(blockRowSum, 2 * e, get(blockRowSum, 2 * e - 2));
  set(blockRowSum, 2 * e + 1, get(blockRowSum, 2 * e - 1));
  return true;
}

/**
 * Fills the sweep tables and each edge's 2 x 2 Schur complement. Row sums are carried instead of
 * diagonals, so nothing cancels. Returns the first edge with a pivot that is not positive, or -1.
 */
export function edgeFactor(
  edges: usize,
  edgeCount: i32,
  starts: usize,
  coupling: usize,
  rowSum: usize,
  inversePivot: usize,
  toFirst: usize,
  toNext: usize,
  blockCoupling: usize,
  blockRowSum: usize,
): i32 {
  for (let e = 0; e < edgeCount; e++) {
    if (repeatsBlock(starts, e, blockCoupling, blockRowSum)) continue;
    const start = getInt(starts, e);
    const end = start + intervals(edges, e);
    let bridge = get(coupling, start);
    let firstSum = get(rowSum, start);
    let sum = get(rowSum, start + 1);
    for (let i = start + 1; i < end; i++) {
      const pivot = bridge + sum + get(coupling, i);
      if (!(pivot > 0)) return e;
      const first = bridge / pivot;
      const next = get(coupling, i) / pivot;
      set(inversePivot, i, 1 / pivot);
      set(toFirst, i, first);
      set(toNext, i, next);
      firstSum += first * sum;
      sum = get(rowSum, i + 1) + next * sum;
      bridge = abs(first) < NEGLIGIBLE ? 0 : bridge * next;
    }
    set(blockCoupling, 2 * e, bridge);
    set(blockRowSum, 2 * e, firstSum);
    set(blockRowSum, 2 * e + 1, sum);
  }
  return -1;
}

/** The forward sweep from b to z, which may be b. On the vertices z must be b, and is then E' b. */
export function edgeReduce(
  from: i32,
  to: i32,
  edges: usize,
  ends: usize,
  starts: usize,
  toFirst: usize,
  toNext: usize,
  b: usize,
  z: usize,
): void {
  for (let e = from; e < to; e++) {
    const f = partner(edges, to, e);
    const n = intervals(edges, e);
    const bE = interior(edges, e, b),
      bF = interior(edges, f, b);
    const zE = interior(edges, e, z),
      zF = interior(edges, f, z);
    const firstE = run(starts, e, toFirst),
      firstF = run(starts, f, toFirst);
    const nextE = run(starts, e, toNext),
      nextF = run(starts, f, toNext);
    let carried = f64x2.splat(0);
    let firstShare = carried;
    for (let i = 1; i < n; i++) {
      const value = f64x2.add(gather(bE, bF, i), carried);
      scatter(zE, zF, i, value);
      firstShare = plusProduct(firstShare, gather(firstE, firstF, i), value);
      carried = f64x2.mul(gather(nextE, nextF, i), value);
    }
    addAtEnd(edges, e, 0, z, ends, f64x2.extract_lane(firstShare, 0));
    addAtEnd(edges, e, 1, z, ends, f64x2.extract_lane(carried, 0));
    if (f == e) continue;
    addAtEnd(edges, f, 0, z, ends, f64x2.extract_lane(firstShare, 1));
    addAtEnd(edges, f, 1, z, ends, f64x2.extract_lane(carried, 1));
    e = f;
  }
}

/** The backward sweep, in place: x holds the answer on the vertices and z in the interiors. */
export function edgeExtend(
  from: i32,
  to: i32,
  edges: usize,
  starts: usize,
  inversePivot: usize,
  toFirst: usize,
  toNext: usize,
  x: usize,
): void {
  for (let e = from; e < to; e++) {
    const f = partner(edges, to, e);
    const xE = interior(edges, e, x),
      xF = interior(edges, f, x);
    const pivotE = run(starts, e, inversePivot),
      pivotF = run(starts, f, inversePivot);
    const firstE = run(starts, e, toFirst),
      firstF = run(starts, f, toFirst);
    const nextE = run(starts, e, toNext),
      nextF = run(starts, f, toNext);
    const first = gather(at(x, fromVertex(edges, e)), at(x, fromVertex(edges, f)), 0);
    let value = gather(at(x, toVertex(edges, e)), at(x, toVertex(edges, f)), 0);
    for (let i = intervals(edges, e) - 1; i > 0; i--) {
      const own = f64x2.mul(gather(xE, xF, i), gather(pivotE, pivotF, i));
      const known = plusProduct(own, gather(firstE, firstF, i), first);
      value = plusProduct(known, gather(nextE, nextF, i), value);
      scatter(xE, xF, i, value);
    }
    e = f;
  }
}

/** Each edge's 2 x 2 block of E' A E, for a matrix A whose tables run like the sweep's. */
export function edgeProject(
  edges: usize,
  edgeCount: i32,
  starts: usize,
  toFirst: usize,
  toNext: usize,
  coupling: usize,
  rowSum: usize,
  blockCoupling: usize,
  blockRowSum: usize,
): void {
  for (let e = 0; e < edgeCount; e++) {
    if (repeatsBlock(starts, e, blockCoupling, blockRowSum)) continue;
    const start = getInt(starts, e);
    const end = start + intervals(edges, e);
    // a and b extend the end values (1, 0) and (0, 1).
    let a: f64 = 0,
      b: f64 = 1;
    let aa: f64 = 0,
      ab: f64 = 0,
      bb = get(rowSum, end);
    for (let i = end - 1; i >= start; i--) {
      const aHere = i > start ? get(toFirst, i) + get(toNext, i) * a : 1;
      const bHere = i > start && abs(b) > NEGLIGIBLE ? get(toNext, i) * b : 0;
      const g = get(coupling, i),
        r = get(rowSum, i);
      aa += g * (aHere - a) * (aHere - a) + r * aHere * aHere;
      ab += g * (aHere - a) * (bHere - b) + r * aHere * bHere;
      bb += g * (bHere - b) * (bHere - b) + r * bHere * bHere;
      a = aHere;
      b = bHere;
    }
    set(blockCoupling, 2 * e, -ab);
    set(blockRowSum, 2 * e, aa + ab);
    set(blockRowSum, 2 * e + 1, bb + ab);
  }
}
