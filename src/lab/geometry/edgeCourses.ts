// Where edges run in the picture. The plan, the height view and printed figures all use this.
import { horizontalScale } from '../../domain/geography.ts';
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
  const span = Float64Array.from(from, (a, e) => Math.hypot(x[a] - x[to[e]], y[a] - y[to[e]]));
  const sorted = span.filter((length) => length > 0).sort();
  const unit = sorted[sorted.length >> 1] ?? 1;

  const pairOf = (e: number): number =>
    Math.min(from[e], to[e]) * x.length + Math.max(from[e], to[e]);
  const counts = new Map<number, number>();
  const turn = from.map(
    (_, e) => counts.set(pairOf(e), (counts.get(pairOf(e)) ?? 0) + 1).get(pairOf(e))! - 1,
  );
  const bend = span.map((length, e) => {
    if (from[e] === to[e]) return unit * (0.22 + 0.09 * turn[e]);
    const count = counts.get(pairOf(e))!;
    return (
      (turn[e] - (count - 1) / 2) *
      Math.min(0.22, 0.9 / count) *
      length *
      Math.sign(to[e] - from[e])
    );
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
  const [[left, right], [bottom, top]] = [range(x), range(y)];
  const box = { left, right, bottom, top };
  const crossings = sorted.reduce((a, b) => a + b, 0) / Math.max(right - left, top - bottom);
  return { from, to, aspect, x, y, bend, loopAngle, unit, crossings, box };
}

export function pointOnEdge(
  { from, to, x, y, bend, loopAngle }: Geometry,
  e: number,
  s: number,
): [number, number] {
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
