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
    const f = partner(edges, edgeCount, e);
    const couplingE = run(starts, e, coupling);
    const couplingF = run(starts, f, coupling);
    const sumE = run(starts, e, rowSum);
    const sumF = run(starts, f, rowSum);
    const startE = getInt(starts, e);
    const startF = getInt(starts, f);
    let bridge = gather(couplingE, couplingF, 0);
    let firstSum = gather(sumE, sumF, 0);
    let sum = gather(sumE, sumF, 1);
    for (let i = 1, n = intervals(edges, e); i < n; i++) {
      const own = gather(couplingE, couplingF, i);
      const pivot = f64x2.add(f64x2.add(bridge, own), sum);
      const positive = i64x2.bitmask(f64x2.gt(pivot, f64x2.splat(0)));
      if (positive != 3) return positive & 1 ? f : e;
      const first = f64x2.div(bridge, pivot);
      const next = f64x2.div(own, pivot);
      scatter(
        at(inversePivot, startE),
        at(inversePivot, startF),
        i,
        f64x2.div(f64x2.splat(1), pivot),
      );
      scatter(at(toFirst, startE), at(toFirst, startF), i, first);
      scatter(at(toNext, startE), at(toNext, startF), i, next);
      firstSum = plusProduct(firstSum, first, sum);
      sum = plusProduct(gather(sumE, sumF, i + 1), next, sum);
      bridge = v128.andnot(
        f64x2.mul(bridge, next),
        f64x2.lt(f64x2.abs(first), f64x2.splat(NEGLIGIBLE)),
      );
    }
    scatter(at(blockCoupling, 2 * e), at(blockCoupling, 2 * f), 0, bridge);
    scatter(at(blockRowSum, 2 * e), at(blockRowSum, 2 * f), 0, firstSum);
    scatter(at(blockRowSum, 2 * e), at(blockRowSum, 2 * f), 1, sum);
    e = f;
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

/** An interval's part of v' A w, from its coupling and row sum, the steps of v and w, and their values. */
function form(g: v128, r: v128, vStep: v128, wStep: v128, v: v128, w: v128): v128 {
  return plusProduct(f64x2.mul(f64x2.mul(g, vStep), wStep), f64x2.mul(r, v), w);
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
    const f = partner(edges, edgeCount, e);
    const n = intervals(edges, e);
    const startE = getInt(starts, e);
    const startF = getInt(starts, f);
    const negligible = f64x2.splat(NEGLIGIBLE);
    // a and b extend the end values (1, 0) and (0, 1).
    let a = f64x2.splat(0);
    let b = f64x2.splat(1);
    let aa = a;
    let ab = a;
    let bb = gather(at(rowSum, startE), at(rowSum, startF), n);
    for (let i = n - 1; i >= 0; i--) {
      const next = gather(at(toNext, startE), at(toNext, startF), i);
      const aHere =
        i > 0
          ? plusProduct(gather(at(toFirst, startE), at(toFirst, startF), i), next, a)
          : f64x2.splat(1);
      const bHere =
        i > 0 ? v128.and(f64x2.mul(next, b), f64x2.gt(f64x2.abs(b), negligible)) : f64x2.splat(0);
      const g = gather(at(coupling, startE), at(coupling, startF), i);
      const r = gather(at(rowSum, startE), at(rowSum, startF), i);
      const aStep = f64x2.sub(aHere, a);
      const bStep = f64x2.sub(bHere, b);
      aa = f64x2.add(aa, form(g, r, aStep, aStep, aHere, aHere));
      ab = f64x2.add(ab, form(g, r, aStep, bStep, aHere, bHere));
      bb = f64x2.add(bb, form(g, r, bStep, bStep, bHere, bHere));
      a = aHere;
      b = bHere;
    }
    scatter(at(blockCoupling, 2 * e), at(blockCoupling, 2 * f), 0, f64x2.neg(ab));
    scatter(at(blockRowSum, 2 * e), at(blockRowSum, 2 * f), 0, f64x2.add(aa, ab));
    scatter(at(blockRowSum, 2 * e), at(blockRowSum, 2 * f), 1, f64x2.add(bb, ab));
    e = f;
  }
}
