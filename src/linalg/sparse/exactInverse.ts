import type { Workspace } from '../../kernels/workspace.ts';
import {
  PivotError,
  placesWhere,
  symmetricInverse,
  zeroAt,
  type Inverse,
  type Operator,
} from '../operator.ts';
import { factorBytes, type Analysis } from './analysis.ts';
import { SparseFactor } from './sparseFactor.ts';
import { forEachEntry, type SparseRows } from './sparseRows.ts';

export function exactInverseBytes(analysis: Analysis): number {
  return factorBytes(analysis) + (analysis.widths ? 16 * analysis.pattern.size : 0);
}

/**
 * The inverse of a matrix without its `skipped` rows and columns, where it gives zero. A matrix that
 * is not symmetric needs an analysis with rows of width 2: it is factored as [[0, A'], [A, 0]].
 */
export function exactInverse(
  workspace: Workspace,
  matrix: SparseRows,
  analysis: Analysis,
  skipped: Uint8Array,
): Inverse {
  const factor = new SparseFactor(workspace, analysis);
  const zeroed = placesWhere(skipped.length, (i) => skipped[i]);
  const width = analysis.widths ? 2 : 1;
  try {
    if (width === 1) factor.decomposeRows(matrix, skipped);
    else
      factor.decompose((visit) => {
        forEachEntry(matrix, (i, j, value) => {
          if (!skipped[i] && !skipped[j]) visit(2 * i + 1, 2 * j, value);
        });
        for (const i of zeroed) visit(2 * i + 1, 2 * i, 1);
      });
  } catch (error) {
    throw error instanceof PivotError ? new PivotError(Math.floor(error.row / width)) : error;
  }
  if (width === 1) {
    return symmetricInverse((b, x) => {
      factor.solve(b, x);
      zeroAt(x, zeroed);
    });
  }

  const paired = workspace.vector(2 * matrix.rows);
  const solveInto =
    (slot: 0 | 1): Operator =>
    (b, x) => {
      for (let i = 0; i < matrix.rows; i++) {
        paired[2 * i + slot] = 0;
        paired[2 * i + 1 - slot] = skipped[i] ? 0 : b[i];
      }
      factor.solve(paired, paired);
      for (let i = 0; i < matrix.rows; i++) x[i] = paired[2 * i + slot];
    };
  return { solve: solveInto(0), solveTransposed: solveInto(1) };
}
