// Where edges run in the picture. The plan, the height view and printed figures all use this.
import { arcLengths, bendCount, pointAlong, polylineOf } from '../../domain/courses.ts';
import { distances, horizontalScale } from '../../domain/geography.ts';
import { forEachPair, medianLength } from '../../domain/graph.ts';
import { concatenate, indicesWhere } from '../../linalg/groups.ts';
import type { Scene } from '../state/scene.ts';
import { roundStep } from './roundStep.ts';

export interface Geometry {
  from: Int32Array;
  to: Int32Array;
  /** The picture's x is the graph's times this. */
  aspect: number;
  x: Float64Array;
  y: Float64Array;
  /** How far a parallel edge bows out, or a loop's radius. */
  bend: Float64Array;
  /** The edges that have a course of their own, in the picture's coordinates. */
  courses: Map<number, { line: number[][]; lengths: number[] }>;
  /** The direction in which a vertex's loops point: away from its other edges. */
  loopAngle: Float64Array;
  /** The median length of an edge as drawn. */
  unit: number;
  /** How many times all edges, end to end, would cross the picture. */
  crossings: number;
  box: { left: number; right: number; bottom: number; top: number };
}

const geometries = new WeakMap<Scene, Geometry>();

export function geometryOf(scene: Scene): Geometry {
  if (!geometries.has(scene)) geometries.set(scene, measure(scene));
  return geometries.get(scene)!;
}

function measure({ graph, positions: { x: given, y } }: Scene): Geometry {
  const { from, to } = graph;
  const aspect = y.length > 0 ? horizontalScale(graph) : 1;
  const x = given.map((value) => value * aspect);
  const span = distances({ x, y, from, to });
  const unit = medianLength(span);
  const courses: Geometry['courses'] = new Map();
  const placed = { ...graph, x: given, y };
  for (const e of indicesWhere(from.length, (e) => bendCount(graph, e) > 0)) {
    const line = polylineOf(placed, e).map(([across, up]) => [across * aspect, up, 0]);
    courses.set(e, { line, lengths: arcLengths(line) });
  }

  const bend = new Float64Array(from.length);
  forEachPair(graph, (edges, first, end) => {
    if (end - first === 1 && from[edges[first]] !== to[edges[first]]) return;
    const plain = edges.subarray(first, end).filter((e) => !courses.has(e));
    plain.forEach((e, turn) => {
      const offset = (turn - (plain.length - 1) / 2) * Math.min(0.22, 0.9 / plain.length);
      bend[e] =
        from[e] === to[e]
          ? unit * (0.22 + 0.09 * turn)
          : offset * span[e] * Math.sign(to[e] - from[e]);
    });
  });

  const [awayX, awayY] = [new Float64Array(x.length), new Float64Array(x.length).fill(1e-3)];
  span.forEach((length, e) => {
    if (length === 0) return;
    const [dx, dy] = [(x[to[e]] - x[from[e]]) / length, (y[to[e]] - y[from[e]]) / length];
    awayX[from[e]] -= dx;
    awayY[from[e]] -= dy;
    awayX[to[e]] += dx;
    awayY[to[e]] += dy;
  });
  const loopAngle = awayX.map((dx, v) => Math.atan2(awayY[v], dx));

  const margin = bend.reduce(
    (most, size, e) => Math.max(most, Math.abs(size) * (from[e] === to[e] ? 2 : 1)),
    0,
  );
  const range = (values: Float64Array): number[] => {
    // An empty sheet gets room to draw edges of about length 1 in.
    if (values.length < 2) return [(values[0] ?? 0) - 2, (values[0] ?? 0) + 2];
    const [low, high] = [
      values.reduce((a, b) => Math.min(a, b)),
      values.reduce((a, b) => Math.max(a, b)),
    ];
    const room = Math.max(margin, (unit - (high - low)) / 2);
    return [low - room, high + room];
  };
  const bends = [...courses.values()].flatMap(({ line }) => line);
  const [[left, right], [bottom, top]] = [x, y].map((values, axis) =>
    range(concatenate(Float64Array, [values, Float64Array.from(bends, (point) => point[axis])])),
  );
  const box = { left, right, bottom, top };
  const crossings = span.reduce((a, b) => a + b, 0) / Math.max(right - left, top - bottom);
  return { from, to, aspect, x, y, bend, courses, loopAngle, unit, crossings, box };
}

export function isStraight({ bend, courses }: Geometry, e: number): boolean {
  return bend[e] === 0 && !courses.has(e);
}

export function pointOnEdge(
  { from, to, x, y, bend, courses, loopAngle }: Geometry,
  e: number,
  s: number,
): number[] {
  const course = courses.get(e);
  if (course) return pointAlong(course.line, s, course.lengths).point;
  const [a, b] = [from[e], to[e]];
  if (a === b) {
    const [out, around] = [loopAngle[a], loopAngle[a] + 2 * Math.PI * s];
    return [
      x[a] + bend[e] * (Math.cos(out) - Math.cos(around)),
      y[a] + bend[e] * (Math.sin(out) - Math.sin(around)),
    ];
  }
  const [dx, dy] = [x[b] - x[a], y[b] - y[a]];
  const bow = bend[e] && (4 * s * (1 - s) * bend[e]) / Math.hypot(dx, dy);
  return [x[a] + s * dx - bow * dy, y[a] + s * dy + bow * dx];
}

let grid = { framing: NaN, step: 1 };

/** The grid stays as it is while a graph is edited. */
export function gridStep(scene: Scene): number {
  if (grid.framing !== scene.framing)
    grid = { framing: scene.framing, step: roundStep(0.55 * geometryOf(scene).unit) };
  return grid.step;
}
