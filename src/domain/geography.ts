import type { Graph } from './graph.ts';

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** Between each edge's ends: in the plane, or in kilometres along a great circle. */
export function distances({
  x,
  y,
  from,
  to,
  geographic,
}: Omit<Graph, 'ids' | 'length'>): Float64Array {
  return Float64Array.from(from, (a, e) => {
    const b = to[e];
    return geographic
      ? greatCircleKilometres(x[a], y[a], x[b], y[b])
      : Math.hypot(x[a] - x[b], y[a] - y[b]);
  });
}

/** Between two places given by longitude and latitude. */
export function greatCircleKilometres(x0: number, y0: number, x1: number, y1: number): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const shrink = Math.cos(y0 * RADIANS) * Math.cos(y1 * RADIANS);
  const chord = haversine(y1 - y0) + shrink * haversine(x1 - x0);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, chord)));
}

/** The factor on x that gives an undistorted picture. */
export function horizontalScale({ geographic, y }: Graph): number {
  if (!geographic) return 1;
  return Math.cos((y.reduce((sum, latitude) => sum + latitude, 0) / y.length) * RADIANS);
}
