// The exact elimination of all edge interiors. E extends vertex values by the homogeneous equation.
import { PivotError } from '../../linalg/operator.ts';
import { EdgeMatrix } from './edgeMatrix.ts';

/** The two halves of a solve, around one on the vertices. */
export interface Sweeps {
  /** The forward sweep, which leaves the vertices' right-hand side on the vertices of z. */
  reduce(b: Float64Array, z: Float64Array): void;
  /** The backward sweep on z, once its vertices hold the answer. */
  extend(z: Float64Array): void;
}

export interface InteriorElimination {
  /** The Schur complement on the vertices. */
  schur: EdgeMatrix;
  plain: Sweeps;
  transposed: Sweeps;
  /** E' B E, for a symmetric matrix B with the same runs. */
  project(other: EdgeMatrix): EdgeMatrix;
}

export function eliminateInteriors(matrix: EdgeMatrix): InteriorElimination {
  const { grid, starts, drift } = matrix;
  const { workspace, edges, vertexCount } = grid;
  const { kernels } = workspace;
  const table = (): number => workspace.address(workspace.vector(matrix.coupling.length));
  const runs = workspace.address(starts);
  const pivots = table();
  // A node's weights of the edge's first vertex and of the next node, in its row and in its column.
  const inRows = [table(), table()];
  const inColumns = drift ? [table(), table()] : inRows;
  const blocks = (symmetric: boolean): EdgeMatrix =>
    new EdgeMatrix(grid.vertexGrid, grid.pairStarts, 2 * grid.edgeCount, symmetric);
  const valuesOf = (other: EdgeMatrix): number[] => other.tables().slice(1);

  const schur = blocks(!drift);
  const common = [...edges, ...matrix.tables(), pivots, ...inRows, ...valuesOf(schur)];
  const failed = drift
    ? kernels.edgeFactorWithDrift(...common, ...grid.addresses(drift, schur.drift!), ...inColumns)
    : kernels.edgeFactor(...common);
  if (failed >= 0) throw new PivotError(grid.mesh.firstInterior[failed]);

  const sweeps = (forward: number[], backward: number[]): Sweeps => ({
    reduce(b, z) {
      if (b !== z) z.set(b.subarray(0, vertexCount));
      grid.sweepInto(z, 'edgeReduce', [runs, ...forward, ...grid.addresses(b, z)]);
    },
    extend: (z) => void grid.sweep('edgeExtend', [runs, pivots, ...backward, workspace.address(z)]),
  });
  return {
    schur,
    plain: sweeps(inColumns, inRows),
    transposed: sweeps(inRows, inColumns),
    project(other) {
      const result = blocks(true);
      kernels.edgeProject(...edges, runs, ...inRows, ...valuesOf(other), ...valuesOf(result));
      return result;
    },
  };
}
