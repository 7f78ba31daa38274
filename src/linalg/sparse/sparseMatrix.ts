import type { Workspace } from '../../kernels/workspace.ts';
import type { EntryVisitor } from '../operator.ts';
import { forEachEntry, type SparseRows } from './sparseRows.ts';

/** Sparse rows in a workspace, where the kernels can multiply by them. */
export class SparseMatrix {
  static bytes(rows: number, entries: number): number {
    return 4 * (rows + 1) + 12 * entries + 256;
  }

  static copyOf(workspace: Workspace, matrix: SparseRows): SparseMatrix {
    const [start, index] = [
      workspace.copyOfIntegers(matrix.start),
      workspace.copyOfIntegers(matrix.index),
    ];
    return new SparseMatrix(workspace, {
      ...matrix,
      start,
      index,
      values: workspace.copyOf(matrix.values),
    });
  }

  constructor(
    readonly workspace: Workspace,
    readonly data: SparseRows,
  ) {}

  /** Another matrix with the same pattern, which is shared. */
  withValues(values = this.workspace.vector(this.data.values.length)): SparseMatrix {
    return new SparseMatrix(this.workspace, { ...this.data, values });
  }

  multiply(x: Float64Array, out: Float64Array, scale = 1): void {
    this.workspace.kernels.sparseProduct(...this.kernelArguments(x, out), scale, 0);
  }

  multiplyAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.workspace.kernels.sparseProduct(...this.kernelArguments(x, out), scale, 1);
  }

  transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.workspace.kernels.sparseTransposedProduct(...this.kernelArguments(x, out), scale);
  }

  entries(visit: EntryVisitor): void {
    forEachEntry(this.data, visit);
  }

  private kernelArguments(x: Float64Array, out: Float64Array): number[] {
    const { rows, start, index, values } = this.data;
    return [rows, ...[start, index, values, x, out].map((array) => this.workspace.address(array))];
  }
}
