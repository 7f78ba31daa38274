// From a matrix to a coarser one. The matrices are written where they will stay, so no fresh memory is touched twice.

import type { Workspace } from '../../kernels/workspace.ts';
import { SparseMatrix } from '../sparse/sparseMatrix.ts';
import type { SparseRows } from '../sparse/sparseRows.ts';

/** The values in an entry. */
export function widthOf({ data }: SparseMatrix): number {
  return data.values.length === data.index.length ? 1 : 2;
}

/** Gives `fill` room for so many entries, and keeps as many as it returns; nothing, if that is -1. */
function filled(
  workspace: Workspace,
  { rows, columns }: Pick<SparseRows, 'rows' | 'columns'>,
  room: number,
  width: number,
  fill: (matrix: SparseMatrix) => number,
): SparseRows | undefined {
  const written = workspace.scoped(() => {
    const start = workspace.integers(rows + 1);
    const index = workspace.uncleared(() => workspace.integers(room + 1));
    const values = workspace.uncleared(() => workspace.vector(width * (room + 1)));
    const count = fill(new SparseMatrix(workspace, { rows, columns, start, index, values }));
    if (count < 0) return undefined;
    return {
      rows,
      columns,
      start,
      index: index.subarray(0, count),
      values: values.subarray(0, width * count),
    };
  });
  // Each array moves down, if at all, and not onto a later one.
  return written && SparseMatrix.copyOf(workspace, written).data;
}

/** By smoothed aggregation on the real part, which must nearly keep constants. `largest` bounds inv(D) A. */
export function smoothedProlongation(A: SparseMatrix, largest: number): SparseRows {
  const { workspace, data } = A;
  const { kernels } = workspace;
  const matrix = [data.rows, ...A.addresses(), widthOf(A)];
  let columns = 0;
  const P = filled(workspace, data, data.index.length, 1, (out) => {
    const groups = workspace.address(workspace.integers(data.rows));
    columns = workspace.scoped(() =>
      kernels.aggregate(...matrix, workspace.address(workspace.integers(data.rows)), groups),
    );
    const places = workspace.address(workspace.integers(columns));
    return kernels.smoothAggregates(
      ...matrix,
      groups,
      4 / (3 * largest),
      places,
      ...out.addresses(),
    );
  })!;
  return { ...P, columns };
}

export function transposed(P: SparseMatrix): SparseMatrix {
  const { workspace, data } = P;
  const start = workspace.integers(data.columns + 2).subarray(0, -1);
  const index = workspace.integers(data.index.length);
  const values = workspace.vector(data.index.length);
  const R = new SparseMatrix(
    workspace,
    { rows: data.columns, columns: data.rows, start, index, values },
    P.kernel,
  );
  workspace.kernels.transposeRows(data.rows, data.columns, ...P.addresses(), ...R.addresses());
  return R;
}

/** R A P. `likely` is a guess at its number of entries. */
export function galerkin(
  R: SparseMatrix,
  A: SparseMatrix,
  P: SparseMatrix,
  likely: number,
): SparseMatrix {
  const { workspace } = A;
  const { rows } = R.data;
  const width = widthOf(A);
  for (let room = Math.ceil(likely) + 1; ; room *= 2) {
    const coarse = filled(workspace, { rows, columns: rows }, room, width, (C) => {
      const records = [R, A, P, C].map((matrix) =>
        workspace.address(workspace.copyOfIntegers(Int32Array.from(matrix.addresses()))),
      );
      const scratch = workspace.address(workspace.integers(6 * (A.data.rows + rows) + 2));
      return workspace.kernels.galerkin(A.data.rows, rows, ...records, room, width - 1, scratch);
    });
    if (coarse) return new SparseMatrix(workspace, coarse, A.kernel);
  }
}
