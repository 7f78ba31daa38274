/** A linear map. It overwrites `out`, which must not be `x` unless its maker says so. */
export type Operator = (x: Float64Array, out: Float64Array) => void;

/** Receives a matrix's entries. Repeats add up. */
export type EntryVisitor = (row: number, column: number, value: number) => void;

/** Elimination broke down at `row` of the matrix, or NaN if at none in particular. */
export class PivotError extends Error {
  constructor(readonly row: number) {
    super(`The factorisation broke down at row ${row}.`);
  }
}

/** A preconditioner that had to be positive definite is not. */
export class IndefiniteError extends Error {}

export function zeroAt(x: Float64Array, indices: Int32Array): void {
  for (let i = 0; i < indices.length; i++) x[indices[i]] = 0;
}

export function gather(x: Float64Array, indices: Int32Array, out: Float64Array): void {
  for (let i = 0; i < indices.length; i++) out[i] = x[indices[i]];
}

export function scatter(values: Float64Array, indices: Int32Array, out: Float64Array): void {
  for (let i = 0; i < indices.length; i++) out[indices[i]] = values[i];
}

/** An inverse, exact or not, and its exact transpose. Both may work in place. */
export interface Inverse {
  solve: Operator;
  solveTransposed: Operator;
}

export function symmetricInverse(solve: Operator): Inverse {
  return { solve, solveTransposed: solve };
}

/** For a list of all of a symmetric matrix's entries: hands on one triangle. */
export function lowerHalf(visit: EntryVisitor): EntryVisitor {
  return (row, column, value) => column <= row && visit(row, column, value);
}

export function diagonalFrom(
  matrix: { entries(visit: EntryVisitor): void },
  size: number,
): Float64Array {
  const diagonal = new Float64Array(size);
  matrix.entries((row, column, value) => {
    if (row === column) diagonal[row] += value;
  });
  return diagonal;
}

/** The places below `size` that pass a test. */
export function placesWhere(size: number, passes: (place: number) => unknown): Int32Array {
  const places = new Int32Array(size);
  let count = 0;
  for (let place = 0; place < size; place++) if (passes(place)) places[count++] = place;
  return count === size ? places : places.slice(0, count);
}

export function maskOf(size: number, indices: Int32Array): Uint8Array {
  const mask = new Uint8Array(size);
  for (let i = 0; i < indices.length; i++) mask[indices[i]] = 1;
  return mask;
}

/** The largest absolute value; NaN if any entry is. */
export function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}
