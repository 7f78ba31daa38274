import { PivotError, symmetricInverse, type Inverse } from '../operator.ts';
import { patternOfPairs } from '../pattern.ts';
import { analyse } from '../sparse/analysis.ts';
import { exactInverse } from '../sparse/exactInverse.ts';
import { SparseFactor } from '../sparse/sparseFactor.ts';
import { isComplex, isDead, type Level } from './levels.ts';

/** Beside Dirichlet nodes, coarse functions can coincide. A touch on the diagonal tells them apart. */
const TOUCH = 1 + 1e-11;

/** The factored matrix of the last level. */
export function coarsestInverse(level: Level, symmetric: boolean): Inverse {
  const { workspace, data } = level.A;
  const { rows, start, index, values } = data;
  const rowOf = new Int32Array(index.length);
  for (let i = 0; i < rows; i++) rowOf.fill(i, start[i], start[i + 1]);
  const widths = symmetric && !isComplex(level.A) ? undefined : new Uint8Array(rows).fill(2);
  const analysis = analyse(patternOfPairs(rows, rowOf, index), undefined, widths);
  const dead = new Uint8Array(rows).map((_, i) => Number(isDead(level, i)));
  const touched = (k: number, value: number): number =>
    index[k] === rowOf[k] ? TOUCH * value : value;
  try {
    if (!isComplex(level.A))
      return exactInverse(
        workspace,
        { ...data, values: values.map((value, k) => touched(k, value)) },
        analysis,
        dead,
      );

    // (K + i M)(y + i q) = a + i b is the symmetric system [K, -M; -M, -K] (y, q) = (a, -b).
    const factor = new SparseFactor(workspace, analysis);
    factor.decompose((visit) => {
      const put = (i: number, j: number, re: number, im: number): void => {
        visit(2 * i, 2 * j, re);
        visit(2 * i + 1, 2 * j + 1, -re);
        visit(2 * i + 1, 2 * j, -im);
        if (i !== j) visit(2 * i, 2 * j + 1, -im);
      };
      index.forEach(
        (j, k) =>
          j <= rowOf[k] &&
          !dead[j] &&
          !dead[rowOf[k]] &&
          put(rowOf[k], j, touched(k, values[2 * k]), touched(k, values[2 * k + 1])),
      );
      dead.forEach((isOut, i) => isOut && put(i, i, 1, 0));
    });
    return symmetricInverse((b, x) => {
      for (let i = 0; i < 2 * rows; i++) x[i] = dead[i >> 1] ? 0 : i % 2 ? -b[i] : b[i];
      factor.solve(x, x);
    });
  } catch (error) {
    throw error instanceof PivotError ? new PivotError(NaN) : error;
  }
}
