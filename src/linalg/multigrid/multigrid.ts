// Multigrid for one real or complex matrix.

import type { Inverse, Operator } from '../operator.ts';
import type { SparseMatrix } from '../sparse/sparseMatrix.ts';
import type { SparseRows } from '../sparse/sparseRows.ts';
import { coarsestInverse } from './coarsest.ts';
import { cycling, visitsTwice, type CycleLevel, type Effort } from './cycle.ts';
import { buildLevels, COARSEST_ROWS, isComplex, type Level } from './levels.ts';

type Efforts = Record<'geometric' | 'algebraic', Effort>;

/** A complex matrix is the whole system, and the Krylov method around one cycle does the rest. */
export const ON_ITS_OWN: Efforts = {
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

export function kindOf(levels: Level[], prolongations: SparseRows[]): keyof Efforts {
  return levels.length - 1 > prolongations.length ? 'algebraic' : 'geometric';
}

/** Rows and columns of A that are all zero are passed over, and give zero. */
export function multigrid(
  A: SparseMatrix,
  symmetric: boolean,
  prolongations: SparseRows[],
  wished?: Partial<Effort>,
): Inverse {
  const { workspace } = A;
  const complex = isComplex(A);
  const efforts = complex ? ON_ITS_OWN : IN_SCHUR_COMPLEMENT;
  const levels = buildLevels(A, prolongations);
  const last = levels[levels.length - 1];
  const coarsest = last.A.data.rows <= COARSEST_ROWS ? coarsestInverse(last, symmetric) : undefined;
  const effort = { ...efforts[kindOf(levels, prolongations)], ...wished };
  const solver = (way: keyof Inverse): Operator => {
    const product = way === 'solve' || symmetric ? 'multiplyAdd' : 'transposedAdd';
    const cycled = levels.map((level, depth): CycleLevel => ({
      ...level,
      subtract: (d, r) => level.A[product](d, r, -1),
      pairs: complex ? 'complexChebyshevStep' : undefined,
      twice: visitsTwice(levels, depth, prolongations.length),
    }));
    return cycling(workspace, cycled, coarsest?.[way], effort);
  };
  return { solve: solver('solve'), solveTransposed: solver('solveTransposed') };
}
