/** A linear map. It overwrites `out`, which must not be `x` unless its maker says so. */
export type Operator = (x: Float64Array, out: Float64Array) => void;

/** Receives a symmetric matrix: each off-diagonal pair once, in either order. Repeats add up. */
export type EntryVisitor = (row: number, column: number, value: number) => void;

/** Elimination broke down at `row`, in the matrix's own numbering. */
export class PivotError extends Error {
  constructor(readonly row: number) {
    super(`The factorisation broke down at row ${row}.`);
  }
}

export function zeroAt(x: Float64Array, indices: Int32Array): void {
  for (let i = 0; i < indices.length; i++) x[indices[i]] = 0;
}

export function gather(x: Float64Array, indices: Int32Array, out: Float64Array): void {
  for (let i = 0; i < indices.length; i++) out[i] = x[indices[i]];
}

export function scatter(values: Float64Array, indices: Int32Array, out: Float64Array): void {
  for (let i = 0; i < indices.length; i++) out[indices[i]] = values[i];
}
