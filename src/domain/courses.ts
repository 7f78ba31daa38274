// The way that an edge takes between its ends, where that is not straight.
import type { Graph } from './graph.ts';

/** Edge e passes through the points from start[e] up to start[e + 1], on its way from `from` to `to`. */
export interface Courses {
  start: Int32Array;
  /** x, y and z of each point. z is 0 unless the vertices have one. */
  points: Float64Array;
}

export type Embedding = Pick<Graph, 'x' | 'y' | 'z' | 'from' | 'to' | 'courses'>;

/** The distance between two places, each as x, y and z. */
export type Metric = (a: number[], b: number[]) => number;

export const euclidean: Metric = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

export function bendCount({ courses }: Pick<Graph, 'courses'>, e: number): number {
  return courses ? courses.start[e + 1] - courses.start[e] : 0;
}

/** An edge's points, with its two ends. */
export function polylineOf({ x, y, z, from, to, courses }: Embedding, e: number): number[][] {
  const end = (v: number): number[] => [x[v], y[v], z ? z[v] : 0];
  const line = [end(from[e])];
  if (courses) {
    const { start, points } = courses;
    for (let k = 3 * start[e]; k < 3 * start[e + 1]; k += 3)
      line.push([points[k], points[k + 1], points[k + 2]]);
  }
  line.push(end(to[e]));
  return line;
}

/** How far along a polyline each of its points lies. */
export function arcLengths(line: number[][], metric: Metric = euclidean): number[] {
  const lengths = [0];
  for (let k = 1; k < line.length; k++) lengths.push(lengths[k - 1] + metric(line[k - 1], line[k]));
  return lengths;
}

/** The point at the share `s` of a polyline's length, and how many of the polyline's points come before it. */
export function pointAlong(
  line: number[][],
  s: number,
  lengths = arcLengths(line),
): { point: number[]; before: number } {
  const wanted = s * lengths[line.length - 1];
  let before = 1;
  while (before < line.length - 1 && lengths[before] < wanted) before++;
  const share = (wanted - lengths[before - 1]) / (lengths[before] - lengths[before - 1]) || 0;
  const point = line[before - 1].map(
    (start, axis) => (1 - share) * start + share * line[before][axis],
  );
  return { point, before };
}

/** From each edge's inner points. Undefined if all edges are straight. */
export function coursesFrom(
  edgeCount: number,
  innerPoints: (e: number) => number[][] | undefined,
): Courses | undefined {
  const start = new Int32Array(edgeCount + 1);
  const points: number[] = [];
  for (let e = 0; e < edgeCount; e++) {
    const inner = innerPoints(e);
    if (inner) for (const [x, y, z = 0] of inner) points.push(x, y, z);
    start[e + 1] = points.length / 3;
  }
  return points.length > 0 ? { start, points: Float64Array.from(points) } : undefined;
}
