// Slow and obvious linear algebra, to hold the fast kernels to.
import { expect } from 'vitest';
import { compileKernels } from '../../src/kernels/kernels.ts';
import { Workspace } from '../../src/kernels/workspace.ts';

export const zeros = (rows, columns = rows) =>
  Array.from({ length: rows }, () => Array(columns).fill(0));
export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const times = (A, x) => A.map((row) => dot(row, x));
export const transpose = (A) => A[0].map((_, j) => A.map((row) => row[j]));
export const product = (...matrices) =>
  matrices.reduce((A, B) => A.map((row) => times(transpose(B), row)));
export const plus = (A, B, scale = 1) =>
  A.map((row, i) => row.map((value, j) => value + scale * B[i][j]));
export const part = (A, rows, columns = rows) => rows.map((i) => columns.map((j) => A[i][j]));
export const diagonalMatrix = (d) => d.map((value, i) => d.map((_, j) => (i === j ? value : 0)));

/** Gaussian elimination with partial pivoting. */
export function solveDense(A, b) {
  const rows = A.map((row, i) => [...row, b[i]]);
  const n = rows.length;
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j; i < n; i++) if (Math.abs(rows[i][j]) > Math.abs(rows[best][j])) best = i;
    [rows[j], rows[best]] = [rows[best], rows[j]];
    for (let i = 0; i < n; i++) {
      const factor = rows[i][j] / rows[j][j];
      if (i !== j && factor !== 0) for (let k = j; k <= n; k++) rows[i][k] -= factor * rows[j][k];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

export function inverse(A) {
  return transpose(diagonalMatrix(A.map(() => 1)).map((unit) => solveDense(A, unit)));
}

export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const errors = Array.from(expected, (value, i) => value - actual[i]);
  expect(largest(errors)).toBeLessThanOrEqual(tolerance * largest(expected));
}

export async function newWorkspace(bytes = 2 ** 26) {
  return new Workspace(await compileKernels(), bytes);
}

export function vectorOf(workspace, values) {
  const vector = workspace.vector(values.length);
  vector.set(values);
  return vector;
}
