import { maskOf, PivotError, zeroAt, type Operator } from '../../linalg/operator.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import type { NodeMatrix } from '../model.ts';
import type { EdgeGrid } from './edgeGrid.ts';

const WANTED_ACCURACY = 1e-13;
/** Past this share of rounding in a pivot, refinement is no longer sure to converge. */
const WORST_PIVOT_ERROR = 0.05;

/**
 * The inverse on the free vertices, by a sparse factor. A very short edge makes a pivot cancel.
 * Products with the matrix do not cancel, so a fixed number of refinements wins the digits back.
 */
export function vertexInverse(matrix: NodeMatrix, grid: EdgeGrid): Operator {
  const { workspace, dirichlet, vertexCount } = grid;
  const isDirichlet = maskOf(vertexCount, dirichlet);

  const diagonal = new Float64Array(vertexCount);
  const factor = new SparseFactor(workspace, grid.analysis());
  factor.decompose((visit) => {
    matrix.entries((row, column, value) => {
      if (isDirichlet[row] || isDirichlet[column]) return;
      if (row === column) diagonal[row] += value;
      else if (column < row) visit(row, column, value);
    });
    diagonal.forEach((value, v) => visit(v, v, isDirichlet[v] ? 1 : value));
  });

  let error = Number.EPSILON;
  for (let v = 0; v < vertexCount; v++) {
    error = Math.max(error, (Number.EPSILON * diagonal[v]) / factor.pivot(v));
    if (error > WORST_PIVOT_ERROR) throw new PivotError(v);
  }
  const refinements = Math.ceil(Math.log(WANTED_ACCURACY) / Math.log(error)) - 1;

  const [given, residual] = [workspace.vector(vertexCount), workspace.vector(vertexCount)];
  return (b, x) => {
    given.set(b);
    zeroAt(given, dirichlet);
    factor.solve(given, x);
    for (let step = 0; step < refinements; step++) {
      residual.set(given);
      matrix.multiplyAdd(x, residual, -1);
      zeroAt(residual, dirichlet);
      factor.solve(residual, residual);
      workspace.axpy(1, residual, x);
    }
  };
}
