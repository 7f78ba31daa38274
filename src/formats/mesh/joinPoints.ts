// Parts of a mesh that touch, but each have points of their own there.
import Flatbush from 'flatbush';
import { euclidean } from '../../domain/courses.ts';
import { cellCount, cornersOf, type Block } from '../../domain/mesh/mesh.ts';
import { maskOf } from '../../linalg/operator.ts';
import { identity } from '../../linalg/unionFind.ts';
import { newIntegers } from '../numberList.ts';
import { PointTable } from '../pointTable.ts';
import { noteInto } from '../table.ts';
import { measureOf, measuresOf, pointAt } from './measure.ts';

/** Rounding to six digits explains a gap below this share of the coordinates' size. */
const ROUNDING = 2e-6;
/** No gap above this share of the shortest edge is closed unasked. */
const WIDEST_GAP = 1e-3;
/** The side of a cell of the search grid, in tolerances. Most points then need to look into their own cell alone. */
const GRID_STEP = 16;
/** A point lies on a facet if it cuts it into parts that are together no more than this share larger. */
const ON_FACET = 1e-8;
const MOST_CANDIDATES = 2e6;

/** The gap that rounding explains, for the points of these lines or facets. */
export function roundingGap(points: Float64Array, { size, nodes }: Block): number {
  let shortest = Infinity;
  let largest = 0;
  for (let k = 0; k < nodes.length; k += size) {
    const start = pointAt(points, nodes[k]);
    shortest = Math.min(shortest, euclidean(start, pointAt(points, nodes[k + 1])) || Infinity);
    largest = Math.max(largest, Math.abs(start[0]), Math.abs(start[1]), Math.abs(start[2]));
  }
  return Math.min(ROUNDING * largest, WIDEST_GAP * shortest) || 1;
}

/** For each point, the first of the `candidates` within the tolerance of it, or else itself. */
export function findTwins(
  points: Float64Array,
  candidates: Int32Array,
  tolerance: number,
): Int32Array {
  const twin = identity(points.length / 3);
  const isCandidate = maskOf(twin.length, candidates);
  const grid = new PointTable();
  // The points that stay are chained, for each cell of the grid.
  const lastIn = newIntegers(-1);
  const before = new Int32Array(twin.length);
  // The shift keeps round coordinates away from the walls between cells.
  const cellAt = (value: number): number =>
    Math.max(-1e15, Math.min(1e15, Math.floor(value / (GRID_STEP * tolerance) + 0.47)));
  for (let v = 0; v < twin.length; v++) {
    if (!isCandidate[v]) continue;
    const point = pointAt(points, v);
    const [x, y, z] = point;
    for (let i = cellAt(x - tolerance); i <= cellAt(x + tolerance); i++)
      for (let j = cellAt(y - tolerance); j <= cellAt(y + tolerance); j++)
        for (let k = cellAt(z - tolerance); k <= cellAt(z + tolerance); k++) {
          const cell = grid.find(i, j, k);
          for (let other = cell < 0 ? -1 : lastIn.values[cell]; other >= 0; other = before[other])
            if (other < twin[v] && euclidean(point, pointAt(points, other)) <= tolerance)
              twin[v] = other;
        }
    if (twin[v] !== v) continue;
    const cell = grid.add(cellAt(x), cellAt(y), cellAt(z));
    before[v] = cell < lastIn.length ? lastIn.values[cell] : -1;
    lastIn.set(cell, v);
  }
  return twin;
}

/** Tells how many points were joined, and returns that number. */
export function noteTwins(twin: Int32Array, notes: string[]): number {
  const count = twin.reduce((sum, other, v) => sum + Number(other !== v), 0);
  noteInto(notes)('Points at the same place are joined, and keep the first one’s data', count);
  return count;
}

/** The points of the boundary that lie inside one of its facets. There the meshes on the two sides do not match. */
export function hangingPoints(points: Float64Array, outer: Block): number[] {
  const count = cellCount([outer]);
  if (count === 0) return [];
  const { size } = outer;
  // A slanted view keeps the facets of a wall from all falling on one line.
  const across = (v: number): number => points[3 * v] + 0.37 * points[3 * v + 2];
  const up = (v: number): number => points[3 * v + 1] + 0.61 * points[3 * v + 2];
  const index = new Flatbush(count);
  for (let facet = 0; facet < count; facet++) {
    const corners = [...cornersOf(outer, facet)];
    const [xs, ys] = [across, up].map((view) => corners.map(view));
    const margin = 1e-4 * (Math.max(...xs) - Math.min(...xs) + Math.max(...ys) - Math.min(...ys));
    index.add(
      Math.min(...xs) - margin,
      Math.min(...ys) - margin,
      Math.max(...xs) + margin,
      Math.max(...ys) + margin,
    );
  }
  index.finish();
  const measures = measuresOf(points, outer);
  const liesOn = (v: number, facet: number): boolean => {
    const corners = cornersOf(outer, facet);
    if (corners.includes(v)) return false;
    const partAt = (corner: number, k: number): number =>
      size === 2
        ? measureOf(points, 'line', [v, corner], 0, 2)
        : measureOf(points, 'triangle', [v, corner, corners[(k + 1) % size]], 0, 3);
    return (
      corners.reduce((sum, corner, k) => sum + partAt(corner, k), 0) <=
      (1 + ON_FACET) * measures[facet]
    );
  };
  let allowance = MOST_CANDIDATES;
  return [...new Set(outer.nodes)].filter((v) => {
    const near = allowance > 0 ? index.search(across(v), up(v), across(v), up(v)) : [];
    allowance -= near.length;
    return near.some((facet) => liesOn(v, facet));
  });
}
