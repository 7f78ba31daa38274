// The levels of a multigrid hierarchy, with Galerkin coarse matrices. Each level is coarsened by the
// next given prolongation, and by smoothed aggregation where there is none. The matrix may be complex.
import { chebyshev } from '../chebyshev.ts';
import { PivotError } from '../operator.ts';
import { SparseMatrix } from '../sparse/sparseMatrix.ts';
import type { SparseRows } from '../sparse/sparseRows.ts';
import { galerkin, smoothedProlongation, transposed } from './coarsening.ts';

export const COARSEST_ROWS = 400;
/** The power method comes from below, so its answer is given some room. A complex step costs twice as much, so there are fewer. */
const POWER_METHOD = { real: { steps: 12, room: 1.15 }, complex: { steps: 6, room: 1.2 } };
/** Where the two parts balance, the eigenvalues are small but far off the axis, and a short interval would amplify them. */
export const LEAST_COMPLEX_REACH = 1.5;

export interface Level {
  A: SparseMatrix;
  /** From the next level, and to it. */
  P?: SparseMatrix;
  R?: SparseMatrix;
  /** The inverse of the diagonal; zero for a row that is passed over. */
  weights: Float64Array;
  largest: number;
  x: Float64Array;
  r: Float64Array;
  d: Float64Array;
}

export const isComplex = ({ kernel }: SparseMatrix): boolean => kernel === 'complexProduct';

export function isDead({ A, weights }: Level, row: number): boolean {
  return isComplex(A) ? weights[2 * row] === 0 && weights[2 * row + 1] === 0 : weights[row] === 0;
}

export function buildLevels(A: SparseMatrix, prolongations: SparseRows[]): Level[] {
  const { workspace } = A;
  const kernel = isComplex(A) ? 'mixedProduct' : 'sparseProduct';
  const levels = [makeLevel(A)];
  for (let fine = levels[0]; fine.A.data.rows > COARSEST_ROWS; fine = levels[levels.length - 1]) {
    const given = prolongations[levels.length - 1];
    const P = given
      ? SparseMatrix.copyOf(workspace, given).data
      : smoothedProlongation(fine.A, fine.largest);
    if (P.columns === 0) break;
    fine.P = new SparseMatrix(workspace, P, kernel);
    const { start, values } = fine.P.data;
    for (let i = 0; given && i < P.rows; i++)
      if (isDead(fine, i)) values.fill(0, start[i], start[i + 1]);
    fine.R = transposed(fine.P);
    // A coarse row is longer than a fine one, by aggregates up to four times.
    const likely = ((given ? 2.2 : 4) * P.columns * fine.A.data.index.length) / P.rows;
    levels.push(makeLevel(galerkin(fine.R, fine.A, fine.P, likely)));
  }
  return levels;
}

function makeLevel(A: SparseMatrix): Level {
  const { workspace } = A.seal();
  const complex = isComplex(A);
  const { rows, start, index, values } = A.data;
  const width = complex ? 2 : 1;
  const [weights, x, r, d] = [0, 1, 2, 3].map(() => workspace.vector(width * rows));
  for (let i = 0, noise = 1; i < rows; i++) {
    let k = start[i];
    while (k < start[i + 1] && index[k] !== i) k++;
    const re = k < start[i + 1] ? values[width * k] : 0;
    // The whole row's imaginary part: with the diagonal's alone, the smoother would amplify smooth errors.
    let im = 0;
    for (k = start[i]; complex && k < start[i + 1]; k++) im += Math.abs(values[2 * k + 1]);
    if (re < 0 && !complex) throw new PivotError(NaN);
    if (re === 0 && im === 0) continue;
    weights[width * i] = complex ? re / (re * re + im * im) : 1 / re;
    if (complex) weights[2 * i + 1] = -im / (re * re + im * im);
    noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
    x[width * i] = noise / 2 ** 31;
  }

  const { steps, room } = POWER_METHOD[complex ? 'complex' : 'real'];
  const jacobi = {
    subtract: () => {},
    weights,
    interval: [1, 1] as [number, number],
    steps: 1,
    pairs: complex ? ('complexChebyshevStep' as const) : undefined,
  };
  let largest = 1;
  for (let step = 0; step < steps; step++) {
    A.multiply(x, r);
    const before = complex ? workspace.norm(x) : workspace.dot(x, r);
    chebyshev(workspace, jacobi, x, r, d);
    largest = (complex ? workspace.norm(d) : workspace.dot(d, r)) / before || 1;
    workspace.combine(x, 1 / largest, d);
  }
  return {
    A,
    weights,
    largest: room * Math.max(largest, complex ? LEAST_COMPLEX_REACH : 0),
    x,
    r,
    d,
  };
}
