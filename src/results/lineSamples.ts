// Evenly spaced points of a straight line, found in the simplices of a sheet.
import type { Sheet } from '../domain/mesh/sheet.ts';
import { between, cross, dot } from '../linalg/vector3.ts';

/** Two places, each with x, y and z. */
export type Line = [from: number[], to: number[]];

/** The sheet's points around a place, with their weights; undefined outside the domain. */
export type Stencil = { points: number[]; weights: number[] } | undefined;

/** A sheet's points have single precision, and a line along the boundary must not miss it. */
const SLACK = 1e-4;

const pointOf = ({ points }: Sheet, v: number): number[] => [...points.subarray(3 * v, 3 * v + 3)];

/** The barycentric coordinates of places. A triangle gets the z axis as a third side. */
function barycentric([origin, ...others]: number[][], places: number[][]): number[][] {
  const [a, b, c = [0, 0, 1]] = others.map((corner) => between(origin, corner));
  const normals = [cross(b, c), cross(c, a), cross(a, b)].slice(0, others.length);
  const volume = dot(a, normals[0]);
  return places.map((place) => {
    const weights = normals.map((normal) => dot(normal, between(origin, place)) / volume);
    return [weights.reduce((rest, weight) => rest - weight, 1), ...weights];
  });
}

/** A quick test that rules out most simplices: their balls do not reach the line. */
function mayMeet({ points }: Sheet, corners: Int32Array, from: number[], unit: number[]): boolean {
  const at = 3 * corners[0];
  let reach = 0;
  let squared = 0;
  let along = 0;
  for (let axis = 0; axis < 3; axis++) {
    const offset = points[at + axis] - from[axis];
    squared += offset * offset;
    along += offset * unit[axis];
    for (const v of corners) reach += (points[3 * v + axis] - points[at + axis]) ** 2;
  }
  return squared - along * along <= 2 * reach;
}

/** A straight line leaves a curved surface, which is read at its nearest points. */
function nearestPoints({ points }: Sheet, [from, to]: Line, count: number): Stencil[] {
  return Array.from({ length: count }, (_, k) => {
    const [x, y, z] = from.map((start, axis) => start + (k / (count - 1)) * (to[axis] - start));
    let nearest = 0;
    let least = Infinity;
    for (let at = 0; at < points.length; at += 3) {
      const squared = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
      if (squared < least) {
        nearest = at / 3;
        least = squared;
      }
    }
    return { points: [nearest], weights: [1] };
  });
}

export function stencilsAlong(sheet: Sheet, line: Line, count: number): Stencil[] {
  if (!sheet.flat && sheet.tetrahedra.length === 0) return nearestPoints(sheet, line, count);
  const [simplices, size] = sheet.flat ? [sheet.triangles, 3] : [sheet.tetrahedra, 4];
  const direction = between(line[0], line[1]);
  const unit = direction.map((x) => x / Math.hypot(...direction) || 0);
  const stencils = Array<Stencil>(count).fill(undefined);
  for (let first = 0; first < simplices.length; first += size) {
    const corners = simplices.subarray(first, first + size);
    if (!mayMeet(sheet, corners, line[0], unit)) continue;
    const points = [...corners];
    const places = points.map((v) => pointOf(sheet, v));
    const [atStart, atEnd] = barycentric(places, line);
    for (let k = 0; k < count; k++) {
      const s = k / (count - 1);
      const weights = atStart.map((weight, i) => (1 - s) * weight + s * atEnd[i]);
      const depth = Math.min(...weights);
      if (depth >= (stencils[k] ? Math.min(...stencils[k]!.weights) : -SLACK))
        stencils[k] = { points, weights };
    }
  }
  return stencils;
}
