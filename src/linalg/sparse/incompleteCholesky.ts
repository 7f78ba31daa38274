// Incomplete L D L' with no fill, in the matrix's own order (Meijerink and van der Vorst, 1977).
import { PivotError, type Operator } from '../operator.ts';
import { collectRows, diagonalOf, forEachEntry, transpose, type SparseRows } from './sparseRows.ts';

/** For a symmetric matrix. Its `skipped` rows and columns give zero. It works in place. */
export function incompleteCholesky(matrix: SparseRows, skipped: Uint8Array): Operator {
  const { rows } = matrix;
  // Transposing sorts each row.
  const upper = collectRows(rows, rows, (visit) =>
    forEachEntry(
      matrix,
      (i, j, value) => j > i && !skipped[i] && !skipped[j] && visit(i, j, value),
    ),
  );
  const { start, index, values } = transpose(upper);
  const pivots = diagonalOf(matrix);
  const row = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      const j = index[k];
      let entry = values[k];
      for (let l = start[j]; l < start[j + 1]; l++) entry -= row[index[l]] * values[l];
      row[j] = entry;
      values[k] = entry / pivots[j];
      pivots[i] -= entry * values[k];
    }
    for (let k = start[i]; k < start[i + 1]; k++) row[index[k]] = 0;
    if (!skipped[i] && !(pivots[i] > 0)) throw new PivotError(i);
  }
  return (b, x) => {
    for (let i = 0; i < rows; i++) {
      let value = b[i];
      for (let k = start[i]; k < start[i + 1]; k++) value -= values[k] * x[index[k]];
      x[i] = value;
    }
    for (let i = 0; i < rows; i++) x[i] = skipped[i] ? 0 : x[i] / pivots[i];
    for (let i = rows - 1; i >= 0; i--)
      for (let k = start[i]; k < start[i + 1]; k++) x[index[k]] -= values[k] * x[i];
  };
}
