// Products with a matrix given edge by edge as couplings g and row sums r. With the flux
// f_i = g_i (x_i - x_{i+1}) of interval i, (A x)_i = f_i - f_{i-1} + r_i x_i.
// In this form a row sum of size h is never added to a diagonal of size 1/h and lost.
// The vertices of `out` are only ever added to.
import { at, copy, get, get2, getInt, laneSum, plusProduct, set, set2 } from './access';
import { addAtEnd, fromVertex, interior, intervals, run, toVertex } from './edgeRecord';

/** For the fluxes of two intervals, and of the two before: each one's less that of the interval before it. */
function net(before: v128, flux: v128): v128 {
  return f64x2.sub(flux, v128.shuffle<f64>(before, flux, 1, 2));
}

/** out = scale A x, or out += scale A x. */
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
  const scale2 = f64x2.splat(scale);
  for (let e = from; e < to; e++) {
    const n = intervals(edges, e);
    const g = run(starts, e, coupling),
      r = run(starts, e, rowSum);
    const own = interior(edges, e, x),
      inner = interior(edges, e, out);
    const first = get(x, fromVertex(edges, e)),
      last = get(x, toVertex(edges, e));
    let flux = get(g, 0) * (first - (n > 1 ? get(own, 1) : last));
    addAtEnd(edges, e, 0, out, ends, scale * (flux + get(r, 0) * first));

    let fluxes = f64x2.splat(flux);
    let i = 1;
    for (; i + 2 < n; i += 2) {
      const centre = get2(own, i);
      const next = f64x2.mul(get2(g, i), f64x2.sub(centre, get2(own, i + 1)));
      const rows = f64x2.mul(scale2, plusProduct(net(fluxes, next), get2(r, i), centre));
      set2(inner, i, accumulate ? f64x2.add(get2(inner, i), rows) : rows);
      fluxes = next;
    }
    for (flux = f64x2.extract_lane(fluxes, 1); i < n; i++) {
      const next = get(g, i) * (get(own, i) - (i + 1 < n ? get(own, i + 1) : last));
      const row = scale * (next - flux + get(r, i) * get(own, i));
      set(inner, i, accumulate ? get(inner, i) + row : row);
      flux = next;
    }
    addAtEnd(edges, e, 1, out, ends, scale * (get(r, n) * last - flux));
  }
}

/**
 * out = M (d - x) - K z in one pass, for data d that are given edge by edge. x and z may be null.
 * Unless the interior rows are `kept`, only the sum of their squares is returned: memory that is never
 * touched is the fastest.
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
  kept: bool,
): f64 {
  let total: f64 = 0,
    squares: f64 = 0,
    atFirst: f64 = 0,
    atLast: f64 = 0;
  for (let e = from; e < to; e++) {
    const n = intervals(edges, e);
    const inner = interior(edges, e, out);
    // The load alone is the same on edges that share their runs.
    if (
      !x &&
      !z &&
      e > from &&
      getInt(starts, e) == getInt(starts, e - 1) &&
      getInt(dataStarts, e) == getInt(dataStarts, e - 1)
    ) {
      if (kept) copy(at(inner, 1), at(interior(edges, e - 1, out), 1), n - 1);
    } else {
      const d = run(dataStarts, e, data);
      const gM = run(starts, e, massCoupling),
        rM = run(starts, e, massRowSum);
      const gK = run(starts, e, coupling),
        rK = run(starts, e, rowSum);
      const ownX = interior(edges, e, x),
        ownZ = interior(edges, e, z);
      const lastGap = get(d, n) - (x ? get(x, toVertex(edges, e)) : 0);
      const lastZ = z ? get(z, toVertex(edges, e)) : 0;
      let gap = get(d, 0) - (x ? get(x, fromVertex(edges, e)) : 0);
      let value = z ? get(z, fromVertex(edges, e)) : 0;
      let flux: f64 = 0;
      squares = 0;
      for (let i = 0; i < n; i++) {
        const nextGap = i + 1 == n ? lastGap : get(d, i + 1) - (x ? get(ownX, i + 1) : 0);
        const nextValue = i + 1 == n ? lastZ : z ? get(ownZ, i + 1) : 0;
        const next = get(gM, i) * (gap - nextGap) - get(gK, i) * (value - nextValue);
        const row = next - flux + (get(rM, i) * gap - get(rK, i) * value);
        flux = next;
        gap = nextGap;
        value = nextValue;
        if (i > 0) {
          if (kept) set(inner, i, row);
          squares += row * row;
          continue;
        }
        atFirst = row;
        if (n < 4) continue;

        // After the first row, all but the last one or two go in pairs.
        let fluxes = f64x2.splat(flux),
          sums = f64x2.splat(0);
        for (; i + 3 < n; i += 2) {
          let gaps = get2(d, i + 1),
            nextGaps = get2(d, i + 2);
          if (x) {
            gaps = f64x2.sub(gaps, get2(ownX, i + 1));
            nextGaps = f64x2.sub(nextGaps, get2(ownX, i + 2));
          }
          let nextFluxes = f64x2.mul(get2(gM, i + 1), f64x2.sub(gaps, nextGaps));
          let rows = f64x2.mul(get2(rM, i + 1), gaps);
          if (z) {
            const values = get2(ownZ, i + 1);
            nextFluxes = plusProduct(
              nextFluxes,
              get2(gK, i + 1),
              f64x2.sub(get2(ownZ, i + 2), values),
            );
            rows = f64x2.sub(rows, f64x2.mul(get2(rK, i + 1), values));
          }
          rows = f64x2.add(rows, net(fluxes, nextFluxes));
          if (kept) set2(inner, i + 1, rows);
          sums = plusProduct(sums, rows, rows);
          fluxes = nextFluxes;
        }
        squares = laneSum(sums);
        flux = f64x2.extract_lane(fluxes, 1);
        gap = get(d, i + 1) - (x ? get(ownX, i + 1) : 0);
        value = z ? get(ownZ, i + 1) : 0;
      }
      atLast = get(rM, n) * gap - get(rK, n) * value - flux;
    }
    addAtEnd(edges, e, 0, out, ends, atFirst);
    addAtEnd(edges, e, 1, out, ends, atLast);
    total += squares;
  }
  return kept ? 0 : total;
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
