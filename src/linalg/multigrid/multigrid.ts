// Multigrid with Galerkin coarse matrices and Chebyshev smoothing. Each level is coarsened by the
// next given prolongation, and by smoothed aggregation where there is none.
import type { Workspace } from '../../kernels/workspace.ts';
import { chebyshev } from '../chebyshev.ts';
import { patternOfPairs } from '../pattern.ts';
import { PivotError, type Inverse, type Operator } from '../operator.ts';
import { analyse } from '../sparse/analysis.ts';
import { exactInverse } from '../sparse/exactInverse.ts';
import { SparseMatrix } from '../sparse/sparseMatrix.ts';
import { diagonalOf, sparseProduct, transpose, type SparseRows } from '../sparse/sparseRows.ts';
import { smoothedProlongation } from './aggregation.ts';

const COARSEST_ROWS = 400;
const POWER_STEPS = 12;

/**
 * The smoother damps the eigenvalues down to a share of the largest. A Schur complement holds two
 * solves with a mass matrix between them, and needs them accurate in L2; aggregates take more for that.
 */
const EFFORT = {
  geometric: { steps: 2, share: 1 / 6, cycles: 2 },
  algebraic: { steps: 3, share: 1 / 12, cycles: 3 },
};

/** An upper bound for a hierarchy below a matrix of this size. Pages never touched cost nothing. */
export function multigridBytes(rows: number, entries: number): number {
  return 36 * entries + 300 * rows + 64 * Math.min(rows, COARSEST_ROWS) ** 2;
}

interface Level {
  A: SparseMatrix;
  /** From the next level. */
  P?: SparseMatrix;
  weights: Float64Array;
  largest: number;
  x: Float64Array;
  r: Float64Array;
  d: Float64Array;
}

/** Rows and columns of A that are all zero are passed over, and give zero. */
export function multigrid(
  A: SparseMatrix,
  symmetric: boolean,
  prolongations: SparseRows[],
): Inverse {
  const { workspace } = A;
  const levels = [makeLevel(A)];
  for (let fine = levels[0]; fine.x.length > COARSEST_ROWS; fine = levels[levels.length - 1]) {
    const given = prolongations[levels.length - 1];
    const P = given
      ? withoutDeadRows(given, fine.weights)
      : smoothedProlongation(fine.A.data, fine.weights, fine.largest);
    if (P.columns === 0) break;
    fine.P = SparseMatrix.copyOf(workspace, P);
    levels.push(
      makeLevel(
        SparseMatrix.copyOf(workspace, sparseProduct(transpose(P), sparseProduct(fine.A.data, P))),
      ),
    );
  }
  const last = levels[levels.length - 1];
  const coarsest =
    last.x.length <= COARSEST_ROWS ? coarsestInverse(workspace, last, symmetric) : undefined;

  const { steps, share, cycles } =
    EFFORT[levels.length - 1 > prolongations.length ? 'algebraic' : 'geometric'];

  const cycling = (transposed: boolean): Operator => {
    /** Improves a level's x. Its r is the residual before, and also afterwards if `again`. */
    const cycle = (depth: number, again: boolean): void => {
      const { A, P, weights, largest, x, r, d } = levels[depth];
      const multiplyAdd = (transposed ? A.transposedAdd : A.multiplyAdd).bind(A);
      const smoother = {
        multiplyAdd,
        weights,
        interval: [share * largest, largest] as [number, number],
        steps,
      };
      if (!P && coarsest) {
        (transposed ? coarsest.solveTransposed : coarsest.solve)(r, d);
        workspace.axpy(1, d, x);
        return void r.fill(0);
      }
      chebyshev(workspace, smoother, x, r, d);
      multiplyAdd(d, r, -1);
      if (P) {
        const coarse = levels[depth + 1];
        P.transposedAdd(r, coarse.r.fill(0));
        coarse.x.fill(0);
        // Aggregates interpolate less well than meshes, and need a W-cycle to stay mesh independent.
        const twice =
          depth >= prolongations.length &&
          3 * coarse.A.data.values.length < 1.2 * A.data.values.length;
        if (twice) cycle(depth + 1, true);
        cycle(depth + 1, false);
        P.multiply(coarse.x, d);
        workspace.axpy(1, d, x);
        multiplyAdd(d, r, -1);
      }
      chebyshev(workspace, smoother, x, r, d);
      if (again) multiplyAdd(d, r, -1);
    };
    return (b, x) => {
      levels[0].r.set(b);
      levels[0].x.fill(0);
      for (let k = 1; k <= cycles; k++) cycle(0, k < cycles);
      x.set(levels[0].x);
    };
  };
  return { solve: cycling(false), solveTransposed: cycling(!symmetric) };
}

function makeLevel(A: SparseMatrix): Level {
  const { workspace } = A;
  const [weights, x, r, d] = [0, 1, 2, 3].map(() => workspace.vector(A.data.rows));
  diagonalOf(A.data).forEach((value, i) => {
    if (value < 0) throw new PivotError(NaN);
    weights[i] = value && 1 / value;
    x[i] = value && Math.sin(1 + i * i);
  });
  // The power method comes from below, so its answer is given some room.
  let largest = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    A.multiply(x, r);
    workspace.multiply(d, weights, r);
    largest = workspace.dot(d, r) / workspace.dot(x, r) || 1;
    workspace.combine(x, 1 / largest, d);
  }
  return { A, weights, largest: 1.15 * largest, x, r, d };
}

function withoutDeadRows(P: SparseRows, weights: Float64Array): SparseRows {
  const values = P.values.slice();
  for (let i = 0; i < P.rows; i++) if (weights[i] === 0) values.fill(0, P.start[i], P.start[i + 1]);
  return { ...P, values };
}

function coarsestInverse(
  workspace: Workspace,
  { A: { data }, weights }: Level,
  symmetric: boolean,
): Inverse {
  const rowOf = new Int32Array(data.index.length);
  for (let i = 0; i < data.rows; i++) rowOf.fill(i, data.start[i], data.start[i + 1]);
  const widths = symmetric ? undefined : new Uint8Array(data.rows).fill(2);
  const analysis = analyse(patternOfPairs(data.rows, rowOf, data.index), undefined, widths);
  // Beside Dirichlet nodes, coarse functions can coincide. A touch on the diagonal tells them apart.
  const values = data.values.map((value, k) =>
    data.index[k] === rowOf[k] ? value * (1 + 1e-11) : value,
  );
  try {
    return exactInverse(
      workspace,
      { ...data, values },
      analysis,
      Uint8Array.from(weights, (weight) => Number(weight === 0)),
    );
  } catch (error) {
    throw error instanceof PivotError ? new PivotError(NaN) : error;
  }
}
