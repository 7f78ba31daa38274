// Edge matrices with advection. An interval with the coupling g and the drift d has the entry d - g in the row of
// its first node, and -d - g in that of its second. The drift changes no row's sum.
import { add, get, getInt, set } from './access';
import { addAtEnd, fromVertex, interior, intervals, run, toVertex } from './edgeRecord';
import { NEGLIGIBLE, repeatsBlock } from './edgeSweeps';

/** out += scale D x, or its transpose, for the part D of the matrix that comes from the drift. */
export function edgeDrift(
  from: i32,
  to: i32,
  edges: usize,
  ends: usize,
  starts: usize,
  drift: usize,
  x: usize,
  out: usize,
  scale: f64,
  transposed: bool,
): void {
  const sign: f64 = transposed ? 1 : -1;
  for (let e = from; e < to; e++) {
    const n = intervals(edges, e);
    const d = run(starts, e, drift);
    const own = interior(edges, e, x);
    const inner = interior(edges, e, out);
    let value = get(x, fromVertex(edges, e));
    let before: f64 = 0;
    for (let i = 0; i < n; i++) {
      const next = i + 1 < n ? get(own, i + 1) : get(x, toVertex(edges, e));
      const toSecond = scale * get(d, i) * (next + sign * value);
      if (i == 0) addAtEnd(edges, e, 0, out, ends, -sign * toSecond);
      else add(inner, i, before - sign * toSecond);
      before = toSecond;
      value = next;
    }
    addAtEnd(edges, e, 1, out, ends, before);
  }
}

/** As `edgeFactor`. The sweeps with the transposed matrix get tables of their own. */
export function edgeFactorWithDrift(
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
  drift: usize,
  blockDrift: usize,
  fromFirst: usize,
  fromNext: usize,
): i32 {
  for (let e = 0; e < edgeCount; e++) {
    if (repeatsBlock(starts, e, blockCoupling, blockRowSum)) {
      set(blockDrift, 2 * e, get(blockDrift, 2 * e - 2));
      continue;
    }
    const start = getInt(starts, e);
    const end = start + intervals(edges, e);
    // Minus the entries between the first vertex and the node in turn: in the vertex's row, and in the node's.
    let forward = get(coupling, start) - get(drift, start);
    let backward = get(coupling, start) + get(drift, start);
    let firstSum = get(rowSum, start);
    let sum = get(rowSum, start + 1);
    for (let i = start + 1; i < end; i++) {
      const onward = get(coupling, i) - get(drift, i);
      const back = get(coupling, i) + get(drift, i);
      const pivot = backward + sum + onward;
      if (!(pivot > 0)) return e;
      set(inversePivot, i, 1 / pivot);
      set(toFirst, i, backward / pivot);
      set(toNext, i, onward / pivot);
      set(fromFirst, i, forward / pivot);
      set(fromNext, i, back / pivot);
      firstSum += (forward * sum) / pivot;
      sum = get(rowSum, i + 1) + (back * sum) / pivot;
      forward = abs(forward) < NEGLIGIBLE * pivot ? 0 : (forward * onward) / pivot;
      backward = abs(backward) < NEGLIGIBLE * pivot ? 0 : (backward * back) / pivot;
    }
    set(blockCoupling, 2 * e, (backward + forward) / 2);
    set(blockDrift, 2 * e, (backward - forward) / 2);
    set(blockRowSum, 2 * e, firstSum);
    set(blockRowSum, 2 * e + 1, sum);
  }
  return -1;
}
