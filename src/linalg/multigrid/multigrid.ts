// Multigrid cycles with Chebyshev smoothing, as a linear operator.
import { chebyshev } from '../chebyshev.ts';
import type { Inverse, Operator } from '../operator.ts';
import type { SparseMatrix } from '../sparse/sparseMatrix.ts';
import type { SparseRows } from '../sparse/sparseRows.ts';
import { coarsestInverse } from './coarsest.ts';
import { buildLevels, COARSEST_ROWS, isComplex } from './levels.ts';

/** The smoother takes so many steps, and damps the eigenvalues down to a share of the largest. */
interface Effort {
  steps: number;
  share: number;
  cycles: number;
}

type Efforts = Record<'geometric' | 'algebraic', Effort>;

/** A complex matrix is the whole system, and the Krylov method around one cycle does the rest. */
const ON_ITS_OWN: Efforts = {
  geometric: { steps: 2, share: 1 / 5, cycles: 1 },
  algebraic: { steps: 2, share: 1 / 6, cycles: 1 },
};

/** A Schur complement holds two solves with a mass matrix between them, and needs them accurate in L2. */
const IN_SCHUR_COMPLEMENT: Efforts = {
  geometric: { steps: 2, share: 1 / 6, cycles: 2 },
  algebraic: { steps: 3, share: 1 / 12, cycles: 3 },
};

/** An upper bound for a real hierarchy below a matrix of this size. Pages never touched cost nothing. */
export function multigridBytes(rows: number, entries: number, onBox: boolean): number {
  const coarsest = 64 * Math.min(rows, COARSEST_ROWS) ** 2;
  return coarsest + (onBox ? 18 * entries + 330 * rows : 48 * entries + 400 * rows);
}

/** Rows and columns of A that are all zero are passed over, and give zero. */
export function multigrid(
  A: SparseMatrix,
  symmetric: boolean,
  prolongations: SparseRows[],
): Inverse {
  const { workspace } = A;
  const complex = isComplex(A);
  const efforts = complex ? ON_ITS_OWN : IN_SCHUR_COMPLEMENT;
  const levels = buildLevels(A, prolongations);
  const last = levels[levels.length - 1];
  const coarsest = last.A.data.rows <= COARSEST_ROWS ? coarsestInverse(last, symmetric) : undefined;
  const { steps, share, cycles } =
    efforts[levels.length - 1 > prolongations.length ? 'algebraic' : 'geometric'];

  const cycling = (transposed: boolean): Operator => {
    /** Improves a level's x. Its r is the residual before, and also afterwards if `again`. */
    const cycle = (depth: number, x: Float64Array, again: boolean): void => {
      const { A, P, R, weights, largest, r, d } = levels[depth];
      if (!P && coarsest) {
        (transposed ? coarsest.solveTransposed : coarsest.solve)(r, d);
        workspace.axpy(1, d, x);
        return void r.fill(0);
      }
      const multiplyAdd = (transposed ? A.transposedAdd : A.multiplyAdd).bind(A);
      const smoother = {
        multiplyAdd,
        weights,
        interval: [share * largest, largest] as [number, number],
        steps,
        complex,
      };
      chebyshev(workspace, smoother, x, r, d);
      multiplyAdd(d, r, -1);
      if (P && R) {
        const coarse = levels[depth + 1];
        R.multiply(r, coarse.r);
        workspace.zero(coarse.x);
        // Aggregates interpolate less well than meshes, and need a W-cycle to stay mesh independent.
        const twice =
          depth >= prolongations.length &&
          3 * coarse.A.data.values.length < 1.2 * A.data.values.length;
        if (twice) cycle(depth + 1, coarse.x, true);
        cycle(depth + 1, coarse.x, false);
        P.multiply(coarse.x, d);
        workspace.axpy(1, d, x);
        multiplyAdd(d, r, -1);
      }
      chebyshev(workspace, smoother, x, r, d);
      if (again) multiplyAdd(d, r, -1);
    };
    return (b, x) => {
      workspace.assign(levels[0].r, b);
      workspace.zero(x);
      for (let k = 1; k <= cycles; k++) cycle(0, x, k < cycles);
    };
  };
  return { solve: cycling(false), solveTransposed: cycling(!symmetric) };
}
