// The levels of a multigrid hierarchy, with Galerkin coarse matrices. Each level is coarsened by the
// next given prolongation, and by smoothed aggregation where there is none. The matrix may be complex.
import { PivotError } from '../operator.ts';
import { SparseMatrix } from '../sparse/sparseMatrix.ts';
import { transpose, type SparseRows } from '../sparse/sparseRows.ts';
import { chebyshev } from '../chebyshev.ts';
import { smoothedProlongation } from './aggregation.ts';

export const COARSEST_ROWS = 400;
const POWER_STEPS = 12;
/** Where the two parts balance, the eigenvalues are small but far off the axis, and a short interval would amplify them. */
const LEAST_COMPLEX_REACH = 1.5;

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
    const P = given ?? workspace.scoped(() => smoothedProlongation(realPart(fine.A), fine.largest));
    if (P.columns === 0) break;
    fine.P = SparseMatrix.copyOf(workspace, P, kernel);
    const { start, values } = fine.P.data;
    for (let i = 0; given && i < P.rows; i++)
      if (isDead(fine, i)) values.fill(0, start[i], start[i + 1]);
    fine.R = SparseMatrix.copyOf(workspace, transpose(fine.P.data), kernel);
    levels.push(makeLevel(galerkin(fine.R, fine.A, fine.P)));
  }
  return levels;
}

/** Of a complex matrix the real part, whose smooth functions are those that the smoother leaves. */
function realPart(A: SparseMatrix): SparseRows {
  if (!isComplex(A)) return A.data;
  const real = A.workspace.vector(A.data.index.length);
  const { values } = A.data;
  for (let k = 0; k < real.length; k++) real[k] = values[2 * k];
  return { ...A.data, values: real };
}

function galerkin(R: SparseMatrix, A: SparseMatrix, P: SparseMatrix): SparseMatrix {
  const { workspace } = A;
  const { rows } = R.data;
  const width = isComplex(A) ? 2 : 1;
  const guess = Math.ceil((1.1 * rows * A.data.index.length) / A.data.rows);
  for (let room = 2 * guess; ; room *= 2) {
    const coarse = workspace.scoped(() => {
      const [start, index, values] = [
        workspace.integers(rows + 1),
        workspace.integers(room),
        workspace.vector(width * room),
      ];
      const C = new SparseMatrix(workspace, { rows, columns: rows, start, index, values });
      const records = [R, A, P, C].map((matrix) =>
        workspace.address(workspace.copyOfIntegers(Int32Array.from(matrix.addresses()))),
      );
      const scratch = workspace.address(workspace.integers(12 * A.data.rows));
      const count = workspace.kernels.galerkin(
        A.data.rows,
        rows,
        ...records,
        room,
        width - 1,
        scratch,
      );
      return count < 0
        ? undefined
        : {
            ...C.data,
            start: start.slice(),
            index: index.slice(0, count),
            values: values.slice(0, width * count),
          };
    });
    if (coarse) return SparseMatrix.copyOf(workspace, coarse, A.kernel);
  }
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

  // The power method comes from below, so its answer is given some room.
  const jacobi = {
    multiplyAdd: () => {},
    weights,
    interval: [1, 1] as [number, number],
    steps: 1,
    complex,
  };
  let largest = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    A.multiply(x, r);
    const before = complex ? workspace.norm(x) : workspace.dot(x, r);
    chebyshev(workspace, jacobi, x, r, d);
    largest = (complex ? workspace.norm(d) : workspace.dot(d, r)) / before || 1;
    workspace.combine(x, 1 / largest, d);
  }
  return {
    A,
    weights,
    largest: 1.15 * Math.max(largest, complex ? LEAST_COMPLEX_REACH : 0),
    x,
    r,
    d,
  };
}
