// Products with a matrix given edge by edge as couplings g and row sums r:
//   (A x)_i = g_{i-1} (x_i - x_{i-1}) + g_i (x_i - x_{i+1}) + r_i x_i.
// In this form a row sum of size h is never added to a diagonal of size 1/h and lost.
import { at, get, get2, plusProduct, set, set2 } from './access';
import { dot } from './vector';
import { addAtEnd, fromVertex, interior, intervals, run, thread, toVertex } from './edgeRecord';

function row(g: usize, r: usize, i: i32, left: f64, centre: f64, right: f64): f64 {
  return get(g, i - 1) * (centre - left) + get(g, i) * (centre - right) + get(r, i) * centre;
}

function put(out: usize, i: i32, value: f64, accumulate: bool): void {
  set(out, i, accumulate ? get(out, i) + value : value);
}

/** Edge e's share of scale A x, added to `out` at its ends and put in `inner` in between. */
function applyEdge(
  edges: usize,
  e: i32,
  g: usize,
  r: usize,
  first: f64,
  x: usize,
  last: f64,
  out: usize,
  ends: usize,
  inner: usize,
  scale: f64,
  accumulate: bool,
): void {
  const n = intervals(edges, e);
  const afterFirst = n > 1 ? get(x, 1) : last;
  const beforeLast = n > 1 ? get(x, n - 1) : first;
  addAtEnd(edges, e, 0, out, ends, scale * (get(g, 0) * (first - afterFirst) + get(r, 0) * first));
  addAtEnd(
    edges,
    e,
    1,
    out,
    ends,
    scale * (get(g, n - 1) * (last - beforeLast) + get(r, n) * last),
  );
  if (n == 1) return;

  put(inner, 1, scale * row(g, r, 1, first, afterFirst, n > 2 ? get(x, 2) : last), accumulate);
  if (n == 2) return;

  const scale2 = f64x2.splat(scale);
  let i = 2;
  for (; i + 2 < n; i += 2) {
    const centre = get2(x, i);
    let sum = f64x2.mul(get2(g, i - 1), f64x2.sub(centre, get2(x, i - 1)));
    sum = plusProduct(sum, get2(g, i), f64x2.sub(centre, get2(x, i + 1)));
    sum = f64x2.mul(scale2, plusProduct(sum, get2(r, i), centre));
    set2(inner, i, accumulate ? f64x2.add(get2(inner, i), sum) : sum);
  }
  for (; i < n; i++) {
    const right = i + 1 < n ? get(x, i + 1) : last;
    put(inner, i, scale * row(g, r, i, get(x, i - 1), get(x, i), right), accumulate);
  }
}

function applyToNodal(
  edges: usize,
  e: i32,
  g: usize,
  r: usize,
  x: usize,
  out: usize,
  ends: usize,
  inner: usize,
  scale: f64,
  accumulate: bool,
): void {
  const first = get(x, fromVertex(edges, e));
  const last = get(x, toVertex(edges, e));
  applyEdge(
    edges,
    e,
    g,
    r,
    first,
    interior(edges, e, x),
    last,
    out,
    ends,
    inner,
    scale,
    accumulate,
  );
}

/** out = scale A x, or out += scale A x. Here and below, the vertices of `out` are only ever added to. */
export function edgeProduct(
  from: i32,
  to: i32,
  edges: usize,
  ends: usize,
  starts: usize,
  coupling: usize,
  rowSum: usize,
  x: usize,
  out: usize,
  scale: f64,
  accumulate: bool,
): void {
  for (let e = from; e < to; e++) {
    const g = run(starts, e, coupling);
    const r = run(starts, e, rowSum);
    applyToNodal(edges, e, g, r, x, out, ends, interior(edges, e, out), scale, accumulate);
  }
}

/**
 * out = M (d - x) - K z in one pass, for data d that are given edge by edge. x and z may be null.
 * With a `window` of one edge's length for each thread, the interior rows only pass through it, and the sum of
 * their squares is returned: memory that is never touched is the fastest.
 */
export function edgeResidual(
  from: i32,
  to: i32,
  edges: usize,
  ends: usize,
  starts: usize,
  massCoupling: usize,
  massRowSum: usize,
  coupling: usize,
  rowSum: usize,
  dataStarts: usize,
  data: usize,
  x: usize,
  z: usize,
  out: usize,
  window: usize,
  windowSize: i32,
): f64 {
  if (window) window = at(window, thread * windowSize);
  let squares: f64 = 0;
  for (let e = from; e < to; e++) {
    const n = intervals(edges, e);
    const d = run(dataStarts, e, data);
    const g = run(starts, e, massCoupling);
    const r = run(starts, e, massRowSum);
    const inner = window ? window : interior(edges, e, out);
    applyEdge(edges, e, g, r, get(d, 0), d, get(d, n), out, ends, inner, 1, false);
    if (x) applyToNodal(edges, e, g, r, x, out, ends, inner, -1, true);
    if (z)
      applyToNodal(
        edges,
        e,
        run(starts, e, coupling),
        run(starts, e, rowSum),
        z,
        out,
        ends,
        inner,
        -1,
        true,
      );
    if (window) squares += dot(0, n - 1, at(window, 1), at(window, 1));
  }
  return squares;
}

/** (x - d)' A (x - d), for a nodal vector x and edge-wise data d. */
export function edgeDistance(
  from: i32,
  to: i32,
  edges: usize,
  starts: usize,
  coupling: usize,
  rowSum: usize,
  dataStarts: usize,
  data: usize,
  x: usize,
): f64 {
  let total: f64 = 0;
  for (let e = from; e < to; e++) {
    const n = intervals(edges, e);
    const g = run(starts, e, coupling);
    const r = run(starts, e, rowSum);
    const d = run(dataStarts, e, data);
    const inner = interior(edges, e, x);
    const last = get(x, toVertex(edges, e));
    let previous = get(x, fromVertex(edges, e)) - get(d, 0);
    let sum = get(r, 0) * previous * previous;
    for (let i = 1; i <= n; i++) {
      const gap = (i < n ? get(inner, i) : last) - get(d, i);
      const step = gap - previous;
      sum += get(g, i - 1) * step * step + get(r, i) * gap * gap;
      previous = gap;
    }
    total += sum;
  }
  return total;
}
