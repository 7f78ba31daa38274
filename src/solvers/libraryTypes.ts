// The library's view of a system. A user's compiler reads these types, so they import nothing of the engine.

/** Row i has the entries from start[i] up to start[i + 1], whose columns are in `index`. */
interface CompressedRows {
  rows: number;
  columns: number;
  start: Int32Array;
  index: Int32Array;
  values: Float64Array;
}

/**
 * The system [M, 0, K'; 0, N, -C'; K, -C, 0] (y, u, p) = rhs on the free unknowns, where M and N are the cost's blocks, so N
 * holds beta. A Dirichlet control also has `crossed` in the state's rows and the control's columns, and its transpose.
 * Within a row the columns rise.
 */
export type Blocks = Record<'M' | 'N' | 'K' | 'C' | 'crossed', CompressedRows> & {
  rhs: Float64Array;
};

/**
 * It is called with the blocks of each active set. What it returns gives inv(P) r, for a residual on the free unknowns in the
 * order state, control, adjoint.
 */
export type PreconditionerFunction = (
  blocks: Blocks,
) => (residual: Float64Array) => ArrayLike<number>;
