// The target of a solved problem, for pictures and files. Where it differs by cell, a point shows its cells' mean.
import { EdgeData } from '../discretise/graph/edgeData.ts';
import type { GraphDiscretiser } from '../discretise/graph/graphDiscretiser.ts';
import { nodalData } from '../discretise/mesh/data.ts';
import type { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';

export function meshTarget(
  space: MeshDiscretiser,
  { discrete }: OptimalitySystem,
  t: number,
): Float64Array {
  return nodalData(space, discrete.formulation.observation.target, t);
}

export function graphTarget({ mesh }: GraphDiscretiser, { discrete }: OptimalitySystem): EdgeData {
  return new EdgeData(mesh, discrete.formulation.observation.target[0]);
}
