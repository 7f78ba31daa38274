import { addToGroup } from '../../domain/groups.ts';
import { FaceTable } from '../../domain/mesh/faceTable.ts';
import { findRoot, identity } from '../../linalg/unionFind.ts';
import { between, dot } from '../../linalg/vector3.ts';
import { areaVector, pointAt } from './measure.ts';

/** A turn of more than 35° is a corner. */
const SMOOTH = Math.cos((35 * Math.PI) / 180);
/** More pieces than this could not be picked from. */
const MOST_PIECES = 100;

function pieces(points: Float64Array, facets: number[][], smooth: number): number[][][] {
  const directions = facets.map((facet) => {
    const vector =
      facet.length === 2
        ? between(pointAt(points, facet[0]), pointAt(points, facet[1]))
        : areaVector(points, facet.length, (k) => facet[k]);
    const size = Math.sqrt(dot(vector, vector));
    return vector.map((value) => value / size);
  });
  const link = identity(facets.length);
  const joints = new FaceTable();
  const firstAt: number[] = [];
  facets.forEach((facet, f) =>
    facet.forEach((_, k) => {
      const joint = facet.length === 2 ? [k] : [k, (k + 1) % facet.length];
      const other = (firstAt[joints.add(facet, 0, joint)] ??= f);
      if (Math.abs(dot(directions[f], directions[other])) >= smooth)
        link[findRoot(link, f)] = findRoot(link, other);
    }),
  );
  const groups = new Map<number, number[][]>();
  facets.forEach((facet, f) => addToGroup(groups, findRoot(link, f), facet));
  return [...groups.values()];
}

/** Split at corners; a jagged boundary only into its connected parts, or not at all. */
export function splitBoundary(points: Float64Array, facets: number[][]): number[][][] {
  for (const smooth of [SMOOTH, 0]) {
    const found = pieces(points, facets, smooth);
    if (found.length <= MOST_PIECES) return found;
  }
  return [facets];
}
