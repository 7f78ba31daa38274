// Eigenvalues of inv(P) A, for symmetric A and symmetric positive definite P, in rising order.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Workspace } from '../kernels/workspace.ts';
import type { Operator } from './operator.ts';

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
  const L = new CholeskyDecomposition(matrixOf(precondition)).lowerTriangularMatrix;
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
      const size = Math.sqrt(workspace.dot(v, z));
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
