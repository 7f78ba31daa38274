import { cg } from '../../linalg/krylov/cg.ts';
import { gmres, gmresVectors } from '../../linalg/krylov/gmres.ts';
import {
  maskOf,
  PivotError,
  symmetricInverse,
  zeroAt,
  type Inverse,
  type Operator,
} from '../../linalg/operator.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverse } from '../../linalg/sparse/exactInverse.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import { collectRows } from '../../linalg/sparse/sparseRows.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import type { EdgeMatrix } from './edgeMatrix.ts';

const WANTED_ACCURACY = 1e-13;
/** Past this share of rounding in a pivot, refinement is no longer sure to converge. */
const WORST_PIVOT_ERROR = 0.05;

const CG_GAIN = 1e-15;
const MOST_CG_ITERATIONS = 20_000;
const GMRES_RESTART = 30;
/** A cycle of GMRES that gains less than this factor has met rounding. */
const LEAST_GAIN = 0.9;

/** The vectors on the vertices that an inverse takes, beside any factor. */
export function vertexVectors(symmetric: boolean): number {
  return symmetric ? 4 : 4 + gmresVectors(GMRES_RESTART);
}

/** By CG or GMRES with the diagonal, to rounding. A graph that fills in is so well connected that few iterations do. */
function iteratedInverse(
  matrix: EdgeMatrix,
  { workspace, dirichlet, vertexCount }: EdgeGrid,
): Inverse {
  const weights = workspace.vector(vertexCount);
  const r = workspace.vector(vertexCount);
  matrix.diagonal(weights);
  weights.forEach((value, v) => {
    if (!(value > 0)) throw new PivotError(v);
    weights[v] = 1 / value;
  });
  zeroAt(weights, dirichlet);

  const precondition: Operator = (x, out) => workspace.multiply(out, weights, x);
  const given = workspace.vector(matrix.drift ? vertexCount : 0);
  const krylov = matrix.drift ? gmres(GMRES_RESTART) : cg;
  const solveWith =
    (apply: Operator): Operator =>
    (b, x) => {
      r.set(b);
      if (matrix.drift) given.set(b);
      x.fill(0);
      let first = 0;
      let latest = 0;
      const monitor = (iteration: number, residual: number): boolean => {
        first ||= residual;
        latest = residual;
        return residual <= CG_GAIN * first || iteration >= MOST_CG_ITERATIONS;
      };
      for (let before = Infinity; ; before = latest) {
        workspace.scoped(() => krylov({ workspace, apply, precondition, x, r, monitor }));
        if (!matrix.drift || !(latest > CG_GAIN * first && latest < LEAST_GAIN * before)) return;
        apply(x, r);
        workspace.combine(r, 1, given, -1, r);
      }
    };
  return {
    solve: solveWith((x, out) => matrix.multiply(x, out)),
    solveTransposed: solveWith((x, out) => matrix.transposedAdd(x, out.fill(0))),
  };
}

/** With advection, by a factor and one step of refinement. */
function driftInverse(
  matrix: EdgeMatrix,
  { workspace, dirichlet, vertexCount }: EdgeGrid,
  analysis: Analysis,
): Inverse {
  const rows = collectRows(vertexCount, vertexCount, (visit) => matrix.entries(visit));
  const inverse = exactInverse(workspace, rows, analysis, maskOf(vertexCount, dirichlet));
  const residual = workspace.vector(vertexCount);
  const refined =
    (solve: Operator, product: 'multiplyAdd' | 'transposedAdd'): Operator =>
    (b, x) => {
      residual.set(b);
      solve(b, x);
      matrix[product](x, residual, -1);
      solve(residual, residual);
      workspace.axpy(1, residual, x);
    };
  return {
    solve: refined(inverse.solve, 'multiplyAdd'),
    solveTransposed: refined(inverse.solveTransposed, 'transposedAdd'),
  };
}

/**
 * For one interval per edge: the inverse on the free vertices, by a sparse factor. A very short edge makes a pivot cancel.
 * Products with the matrix do not cancel, so a fixed number of refinements wins the digits back.
 */
export function vertexInverse(matrix: EdgeMatrix, grid: EdgeGrid): Inverse {
  const { workspace, dirichlet, vertexCount } = grid;
  const analysis = grid.analysis(!matrix.drift);
  if (!analysis) return iteratedInverse(matrix, grid);
  if (matrix.drift) return driftInverse(matrix, grid, analysis);
  const isDirichlet = maskOf(vertexCount, dirichlet);

  const diagonal = new Float64Array(vertexCount);
  const factor = new SparseFactor(workspace, analysis);
  factor.decompose((visit) => {
    const { from, to } = grid.mesh.graph;
    const { starts, coupling, rowSum } = matrix;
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

  const given = workspace.vector(vertexCount);
  const residual = workspace.vector(vertexCount);
  return symmetricInverse((b, x) => {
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
  });
}
