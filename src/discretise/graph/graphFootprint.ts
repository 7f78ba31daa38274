// The bytes that a graph's matrices and their inverses will take.
import { hasPlainMisfit, isSymmetric } from '../../formulation/formulation.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { controlMatrixBytes } from '../controlMatrices.ts';
import { EdgeGrid } from './edgeGrid.ts';
import type { GraphDiscretiser } from './graphDiscretiser.ts';
import { vertexVectors } from './vertexInverse.ts';

export function graphFootprint(
  space: GraphDiscretiser,
  analyseVertices: (symmetric: boolean) => Analysis | null,
): GraphDiscretiser['footprint'] {
  const { formulation, controls, nodeCount, isExact } = space;
  const { matrices, source, target } = space.runs;
  const edges = space.mesh.intervals.length;
  const vertices = space.mesh.graph.ids.length;
  const unshared = nodeCount + 2 * edges;
  const symmetric = isSymmetric(formulation);
  const operatorTables = symmetric ? 2 : 3;
  const inverse = (tableSize: number, withDrift = !symmetric): number => {
    const analysis = analyseVertices(!withDrift);
    const sweeps = withDrift ? 5 * tableSize + 6 * edges : 3 * tableSize + 4 * edges;
    return (
      8 * (sweeps + vertexVectors(!withDrift) * vertices) +
      (analysis ? exactInverseBytes(analysis) : 0)
    );
  };
  const tables =
    operatorTables + 2 + (formulation.observation.region ? 2 : 0) + (space.capacity ? 2 : 0);

  const data = formulation.time
    ? unshared + edges
    : source.size + target.size + (isExact ? 2 * nodeCount : 0);
  const nearControls = 3 * 20 * edges;
  const control = controlMatrixBytes(controls, controls.ids?.length ?? 3 * unshared);
  return {
    assembly:
      8 * (tables * matrices.size + data) +
      12 * edges +
      EdgeGrid.bytes(edges) +
      nearControls +
      control,
    // Only the sum of the squares of the other rows is needed, unless something is added to them afterwards.
    keptRows:
      controls.ids &&
      !formulation.stateBounds &&
      symmetric &&
      !isExact &&
      hasPlainMisfit(formulation)
        ? vertices
        : nodeCount,
    stepMatrix: 8 * operatorTables * matrices.size,
    target: 8 * target.size + 4 * edges,
    condensation: () => inverse(matrices.size) + 32 * edges + 16 * vertices,
    massInverse: () => inverse(matrices.size, false),
    inverse: () => inverse(matrices.size),
    shiftedInverse: () => 8 * operatorTables * unshared + 4 * edges + inverse(unshared),
  };
}
