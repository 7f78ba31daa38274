import {
  arcLengths,
  bendCount,
  euclidean,
  polylineOf,
  type Metric,
  type Embedding,
} from './courses.ts';
import type { Graph } from './graph.ts';

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

export const METRES_PER_DEGREE = 1000 * EARTH_RADIUS_KM * RADIANS;
const METRES_PER_UNIT = new Map([
  ['m', 1],
  ['km', 1000],
  ['ft', 0.3048],
  ['mi', 1609.344],
]);

/** For longitude, latitude and a height in metres. It measures in kilometres, unless the unit is another that it knows. */
export function onTheGlobe(unit = 'km'): Metric {
  const perKilometre = 1000 / (METRES_PER_UNIT.get(unit) ?? 1000);
  return (a, b) =>
    perKilometre * Math.hypot(greatCircleKilometres(a[0], a[1], b[0], b[1]), (a[2] - b[2]) / 1000);
}

/** Along each edge's course: in space, or on the globe. */
export function distances(
  graph: Embedding & Pick<Graph, 'geographic' | 'unit'>,
  metric = graph.geographic ? onTheGlobe(graph.unit) : euclidean,
): Float64Array {
  const { x, y, z, from, to } = graph;
  const lengths = new Float64Array(from.length);
  const start = [0.5, 0.5, 0.5];
  const end = [0.5, 0.5, 0.5];
  const place = (point: number[], v: number): number[] => {
    point[0] = x[v];
    point[1] = y[v];
    point[2] = z ? z[v] : 0;
    return point;
  };
  for (let e = 0; e < from.length; e++) {
    if (bendCount(graph, e) > 0) lengths[e] = arcLengths(polylineOf(graph, e), metric).at(-1)!;
    else if (Number.isNaN(x[from[e]])) lengths[e] = NaN;
    else lengths[e] = metric(place(start, from[e]), place(end, to[e]));
  }
  return lengths;
}

/** Between two places given by longitude and latitude. */
export function greatCircleKilometres(x0: number, y0: number, x1: number, y1: number): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const shrink = Math.cos(y0 * RADIANS) * Math.cos(y1 * RADIANS);
  const chord = haversine(y1 - y0) + shrink * haversine(x1 - x0);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, chord)));
}

/** The factor on x that gives an undistorted picture. */
export function horizontalScale({ geographic, y }: Pick<Graph, 'geographic' | 'y'>): number {
  if (!geographic) return 1;
  const known = y.filter(Number.isFinite);
  return Math.cos(
    (known.reduce((sum, latitude) => sum + latitude, 0) / (known.length || 1)) * RADIANS,
  );
}
