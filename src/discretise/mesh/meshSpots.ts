import { ownersOf } from '../../domain/mesh/facets.ts';
import { locateInMesh } from '../../domain/mesh/locate.ts';
import type { Mesh } from '../../domain/mesh/mesh.ts';
import type { Located } from '../../formulation/formulation.ts';
import { describePlace, ProblemError } from '../../problem/errors.ts';
import type { Spot } from '../patch.ts';
import { inCells } from './data.ts';
import { basis } from './element.ts';

export function meshSpots(mesh: Mesh, located: Located[]): Spot[] {
  const wanted = located.map(({ at, field }) => {
    if (!Array.isArray(at) || at.length < mesh.space)
      throw new ProblemError(
        field,
        `a point of this mesh is a list of ${mesh.space} coordinates, and several points are a list of such lists.`,
      );
    return [at[0], at[1], at[2] ?? 0];
  });
  return locateInMesh(mesh, wanted).map((found, k) => {
    if (!found)
      throw new ProblemError(
        located[k].field,
        `the point ${describePlace(located[k].at as number[])} lies outside the mesh.`,
      );
    const { block, cell, local } = found;
    const nodes = block.nodes.subarray(block.size * cell, block.size * (cell + 1));
    const own = { ...block, nodes, owners: ownersOf(mesh, block).slice(cell, cell + 1) };
    const weights = basis(block, local);
    return {
      points: [...nodes],
      weights,
      valueOf: (formula, t) => inCells(mesh, formula, own, t, { places: [weights] })[0],
    };
  });
}
