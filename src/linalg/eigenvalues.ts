// Eigenvalues of inv(P) A in rising order. Unless it says otherwise, a function needs a symmetric A and a symmetric positive definite P.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Workspace } from '../kernels/workspace.ts';
import type { InnerProduct } from './krylov/krylov.ts';
import { IndefiniteError, type Operator } from './operator.ts';

/** A Krylov space is exhausted when no more than this share of a new vector lies outside it. */
const EXHAUSTED = 1e-11;

export interface Pencil {
  workspace: Workspace;
  /** The length of a vector, and the places in it that count. The rest stay zero. */
  length: number;
  places: number[];
  apply: Operator;
  precondition: Operator;
}

function symmetricEigenvalues(matrix: Matrix): number[] {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.sort(
    (a, b) => a - b,
  );
}

/** All of them: with inv(P) = L L', they are those of L' A L. */
export function denseEigenvalues({
  workspace,
  length,
  places,
  apply,
  precondition,
}: Pencil): number[] {
  const matrixOf = (operator: Operator): Matrix =>
    workspace.scoped(() => {
      const [unit, out] = [workspace.vector(length), workspace.vector(length)];
      const columns = places.map((place) => {
        unit.fill(0)[place] = 1;
        operator(unit, out);
        return places.map((row) => out[row]);
      });
      const matrix = new Matrix(columns);
      return matrix.add(matrix.transpose()).div(2);
    });
  const factor = new CholeskyDecomposition(matrixOf(precondition));
  if (!factor.isPositiveDefinite()) throw new IndefiniteError();
  const L = factor.lowerTriangularMatrix;
  return symmetricEigenvalues(L.transpose().mmul(matrixOf(apply)).mmul(L));
}

export function lanczosVectors(steps: number): number {
  return 2 * (steps + 1);
}

/** Ritz values from Lanczos in the inner product of inv(P), with full reorthogonalisation. */
export function ritzValues(pencil: Pencil, steps: number, random: () => number): number[] {
  const { workspace, length, apply, precondition } = pencil;
  return workspace.scoped(() => {
    const [V, Z]: Float64Array[][] = [[], []];
    const [diagonal, offDiagonal]: number[][] = [[], []];
    let v = workspace.vector(length);
    for (const place of pencil.places) v[place] = random() - 0.5;

    while (V.length < steps) {
      const z = workspace.vector(length);
      precondition(v, z);
      const square = workspace.dot(v, z);
      if (square < -1e-8 * (diagonal.at(-1) ?? 0) ** 2) throw new IndefiniteError();
      const size = Math.sqrt(square);
      // An invariant subspace: the values found so far are exact, and all that there are.
      if (!(size > 1e-10 * Math.abs(diagonal.at(-1) ?? 0))) break;
      workspace.combine(v, 1 / size, v);
      workspace.combine(z, 1 / size, z);
      offDiagonal.push(size);
      V.push(v);
      Z.push(z);

      v = workspace.vector(length);
      apply(z, v);
      diagonal.push(workspace.dot(v, z));
      for (let pass = 0; pass < 2; pass++) {
        for (let i = 0; i < V.length; i++) workspace.axpy(-workspace.dot(v, Z[i]), V[i], v);
      }
    }
    const T = Matrix.diag(diagonal);
    for (let i = 1; i < V.length; i++)
      T.set(i, i - 1, offDiagonal[i]).set(i - 1, i, offDiagonal[i]);
    return symmetricEigenvalues(T);
  });
}

/** Eigenvalues in the complex plane, by their real parts. */
export interface ComplexValues {
  values: number[];
  imaginary: number[];
}

function complexEigenvalues(matrix: Matrix): ComplexValues {
  const { realEigenvalues: real, imaginaryEigenvalues: imaginary } = new EigenvalueDecomposition(
    matrix,
  );
  const order = [...real.keys()].sort((a, b) => real[a] - real[b]);
  return { values: order.map((k) => real[k]), imaginary: order.map((k) => imaginary[k]) };
}

/**
 * For any P: the Ritz values of so many Arnoldi steps on inv(P) A, in an inner product that weighs its unknowns alike. A space
 * that is exhausted is followed by another, so as many steps as there are places give all eigenvalues.
 */
export function arnoldiValues(
  pencil: Pencil,
  steps: number,
  product: InnerProduct,
  random: () => number,
): ComplexValues {
  const { workspace, length, places, apply, precondition } = pencil;
  return workspace.scoped(() => {
    const V: Float64Array[] = [];
    const H = Matrix.zeros(steps, steps);
    const image = workspace.vector(length);
    /** Returns the share of its length that is left. */
    const orthogonalise = (v: Float64Array, column?: number): number => {
      const before = Math.sqrt(product(v, v));
      for (let pass = 0; pass < 2; pass++)
        V.forEach((earlier, i) => {
          const part = product(v, earlier);
          workspace.axpy(-part, earlier, v);
          if (column !== undefined) H.set(i, column, H.get(i, column) + part);
        });
      return Math.sqrt(product(v, v)) / before;
    };
    for (let j = 0; j <= steps; j++) {
      const v = workspace.vector(length);
      if (j > 0) {
        apply(V[j - 1], image);
        precondition(image, v);
      }
      const goesOn = j > 0 && orthogonalise(v, j - 1) > EXHAUSTED;
      if (j === steps) break;
      if (goesOn) H.set(j, j - 1, Math.sqrt(product(v, v)));
      else {
        for (const place of places) v[place] = random() - 0.5;
        orthogonalise(v);
      }
      workspace.combine(v, product(v, v) ** -0.5, v);
      V.push(v);
    }
    return complexEigenvalues(H);
  });
}
