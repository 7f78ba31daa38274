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
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  return Float64Array.from(from, (a, e) => {
    const b = to[e];
    if (!geographic) return Math.hypot(x[a] - x[b], y[a] - y[b]);
    const shrink = Math.cos(y[a] * RADIANS) * Math.cos(y[b] * RADIANS);
    const chord = haversine(y[b] - y[a]) + shrink * haversine(x[b] - x[a]);
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(chord));
  });
}

/** The factor on x that gives an undistorted picture. */
export function horizontalScale({ geographic, y }: Graph): number {
  if (!geographic) return 1;
  return Math.cos((y.reduce((sum, latitude) => sum + latitude, 0) / y.length) * RADIANS);
}
