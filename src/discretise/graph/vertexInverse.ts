import { cg } from '../../linalg/krylov/cg.ts';
import { maskOf, PivotError, zeroAt, type Operator } from '../../linalg/operator.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import type { EdgeMatrix } from './edgeMatrix.ts';

const WANTED_ACCURACY = 1e-13;
/** Past this share of rounding in a pivot, refinement is no longer sure to converge. */
const WORST_PIVOT_ERROR = 0.05;

const CG_GAIN = 1e-15;
const MOST_CG_ITERATIONS = 20_000;
export const ITERATED_VECTORS = 4;

/** By CG with the diagonal, to rounding. A graph that fills in is so well connected that few iterations do. */
function iteratedInverse(
  matrix: EdgeMatrix,
  { workspace, dirichlet, vertexCount }: EdgeGrid,
): Operator {
  const [weights, r] = [workspace.vector(vertexCount), workspace.vector(vertexCount)];
  matrix.diagonal(weights);
  weights.forEach((value, v) => {
    if (!(value > 0)) throw new PivotError(v);
    weights[v] = 1 / value;
  });
  zeroAt(weights, dirichlet);
  const apply: Operator = (x, out) => matrix.multiply(x, out);
  const precondition: Operator = (x, out) => workspace.multiply(out, weights, x);
  return (b, x) => {
    r.set(b);
    let first = 0;
    const monitor = (iteration: number, residual: number): boolean =>
      residual <= CG_GAIN * (first ||= residual) || iteration >= MOST_CG_ITERATIONS;
    workspace.scoped(() => cg({ workspace, apply, precondition, x: x.fill(0), r, monitor }));
  };
}

/**
 * For one interval an edge: the inverse on the free vertices, by a sparse factor. A very short edge makes a pivot cancel.
 * Products with the matrix do not cancel, so a fixed number of refinements wins the digits back.
 */
export function vertexInverse(matrix: EdgeMatrix, grid: EdgeGrid): Operator {
  const { workspace, dirichlet, vertexCount } = grid;
  const analysis = grid.analysis();
  if (!analysis) return iteratedInverse(matrix, grid);
  const isDirichlet = maskOf(vertexCount, dirichlet);

  const diagonal = new Float64Array(vertexCount);
  const factor = new SparseFactor(workspace, analysis);
  factor.decompose((visit) => {
    const [{ from, to }, { starts, coupling, rowSum }] = [grid.mesh.graph, matrix];
    for (let e = 0; e < from.length; e++) {
      const a = from[e];
      const b = to[e];
      // A loop couples a vertex with itself, which is no coupling at all.
      const between = a === b ? 0 : coupling[starts[e]];
      diagonal[a] += rowSum[starts[e]] + between;
      diagonal[b] += rowSum[starts[e] + 1] + between;
      if (a !== b && !isDirichlet[a] && !isDirichlet[b]) visit(a, b, -between);
    }
    for (const v of dirichlet) diagonal[v] = 0;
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
