// The factored matrix of a hierarchy's last level.
import { concatenate } from '../groups.ts';
import { PivotError, symmetricInverse, type Inverse, type Operator } from '../operator.ts';
import { patternOfPairs } from '../pattern.ts';
import { analyse, type Analysis } from '../sparse/analysis.ts';
import { exactInverse } from '../sparse/exactInverse.ts';
import { SparseFactor } from '../sparse/sparseFactor.ts';
import { forEachEntry, type SparseRows } from '../sparse/sparseRows.ts';
import { isComplex, isDead, type Level } from './levels.ts';

/** Beside Dirichlet nodes, coarse functions can coincide. A touch on the diagonal tells them apart. */
const TOUCH = 1 + 1e-11;

/** Receives an entry of K, of W and of D. */
type CoupledVisitor = (row: number, column: number, k: number, w: number, d: number) => void;

function rowOfEntries({ rows, start, index }: SparseRows): Int32Array {
  const rowOf = new Int32Array(index.length);
  for (let i = 0; i < rows; i++) rowOf.fill(i, start[i], start[i + 1]);
  return rowOf;
}

function analysisOf(matrices: SparseRows[], paired: boolean): Analysis {
  const { rows } = matrices[0];
  const from = concatenate(Int32Array, matrices.map(rowOfEntries));
  const to = concatenate(
    Int32Array,
    matrices.map(({ index }) => index),
  );
  return analyse(
    patternOfPairs(rows, from, to),
    undefined,
    paired ? new Uint8Array(rows).fill(2) : undefined,
  );
}

function deadRows(level: Level): Uint8Array {
  return new Uint8Array(level.A.data.rows).map((_, i) => Number(isDead(level, i)));
}

/** A coarse row is none of the user's. */
function withoutPlace<T>(factorise: () => T): T {
  try {
    return factorise();
  } catch (error) {
    throw error instanceof PivotError ? new PivotError(NaN) : error;
  }
}

function forEachPair(
  { rows, start, index, values }: SparseRows,
  visit: (row: number, column: number, first: number, second: number) => void,
): void {
  for (let i = 0; i < rows; i++)
    for (let k = start[i]; k < start[i + 1]; k++)
      visit(i, index[k], values[2 * k], values[2 * k + 1]);
}

export function coarsestInverse(level: Level, symmetric: boolean): Inverse {
  const { workspace, data } = level.A;
  if (isComplex(level.A))
    return symmetricInverse(
      pairedInverse(level, [data], (visit) =>
        forEachPair(data, (i, j, re, im) => visit(i, j, re, im, im)),
      ),
    );
  const rowOf = rowOfEntries(data);
  const values = data.values.map((value, k) =>
    data.index[k] === rowOf[k] ? TOUCH * value : value,
  );
  return withoutPlace(() =>
    exactInverse(workspace, { ...data, values }, analysisOf([data], !symmetric), deadRows(level)),
  );
}

/** Of [K, -D; W, K], where K is the level's matrix and the `coupling` has the pairs (W, D). */
export function coarsestCoupledInverse(level: Level, coupling: SparseRows): Operator {
  const { data } = level.A;
  return pairedInverse(level, [data, coupling], (visit) => {
    forEachEntry(data, (i, j, value) => visit(i, j, value, 0, 0));
    forEachPair(coupling, (i, j, w, d) => visit(i, j, 0, w, d));
  });
}

/** With its two rows exchanged, the matrix is the symmetric [W, K; K, -D]. */
function pairedInverse(
  level: Level,
  patterns: SparseRows[],
  list: (visit: CoupledVisitor) => void,
): Operator {
  const dead = deadRows(level);
  const factor = new SparseFactor(level.A.workspace, analysisOf(patterns, true));
  withoutPlace(() =>
    factor.decompose((visit) => {
      list((i, j, k, w, d) => {
        if (j > i || dead[i] || dead[j]) return;
        const touch = i === j ? TOUCH : 1;
        visit(2 * i, 2 * j, touch * w);
        visit(2 * i + 1, 2 * j + 1, -touch * d);
        visit(2 * i + 1, 2 * j, touch * k);
        if (i !== j) visit(2 * i, 2 * j + 1, k);
      });
      dead.forEach((isOut, i) => isOut && visit(2 * i + 1, 2 * i, 1));
    }),
  );
  return (b, x) => {
    for (let i = 0; i < dead.length; i++) {
      const first = b[2 * i];
      x[2 * i] = dead[i] ? 0 : b[2 * i + 1];
      x[2 * i + 1] = dead[i] ? 0 : first;
    }
    factor.solve(x, x);
  };
}
