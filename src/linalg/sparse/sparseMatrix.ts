import type { Workspace } from '../../kernels/workspace.ts';
import type { EntryVisitor } from '../operator.ts';
import { forEachEntry, type SparseRows } from './sparseRows.ts';

/** For real numbers, for complex ones (two values each), and for a real matrix on complex vectors. */
export type ProductKernel = 'sparseProduct' | 'complexProduct' | 'mixedProduct';

/** Sparse rows in a workspace, where the kernels can multiply by them. */
export class SparseMatrix {
  private repeats = 0;

  static bytes(rows: number, entries: number): number {
    return 8 * (rows + 1) + 12 * entries + 256;
  }

  static copyOf(workspace: Workspace, matrix: SparseRows, kernel?: ProductKernel): SparseMatrix {
    const [start, index] = [
      workspace.copyOfIntegers(matrix.start),
      workspace.copyOfIntegers(matrix.index),
    ];
    return new SparseMatrix(
      workspace,
      {
        ...matrix,
        start,
        index,
        values: workspace.copyOf(matrix.values),
      },
      kernel,
    );
  }

  constructor(
    readonly workspace: Workspace,
    private readonly rows: SparseRows,
    readonly kernel: ProductKernel = 'sparseProduct',
  ) {}

  get data(): SparseRows {
    return this.rows;
  }

  /** Looks for rows that repeat, which makes products quicker. The values must not change afterwards. */
  seal(): this {
    const { workspace } = this;
    const repeats = workspace.address(workspace.integers(this.data.rows));
    const width = this.kernel === 'complexProduct' ? 2 : 1;
    const found = workspace.kernels.findRepeats(
      this.data.rows,
      ...this.addresses(),
      width,
      repeats,
    );
    if (2 * found > this.data.rows) this.repeats = repeats;
    return this;
  }

  addresses(): number[] {
    const { start, index, values } = this.data;
    return [start, index, values].map((array) => this.workspace.address(array));
  }

  /** Another matrix with the same pattern, which is shared. */
  withValues(values = this.workspace.vector(this.data.values.length)): SparseMatrix {
    return new SparseMatrix(this.workspace, { ...this.data, values });
  }

  multiply(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 0);
  }

  multiplyAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 1);
  }

  transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    const { workspace, data } = this;
    workspace.kernels.sparseTransposedProduct(
      data.rows,
      ...this.addresses(),
      workspace.address(x),
      workspace.address(out),
      scale,
    );
  }

  entries(visit: EntryVisitor): void {
    forEachEntry(this.data, visit);
  }

  protected product(x: Float64Array, out: Float64Array, scale: number, accumulate: 0 | 1): void {
    const { workspace, data } = this;
    const [atX, atOut] = [workspace.address(x), workspace.address(out)];
    workspace.run(
      this.kernel,
      data.rows,
      data.values.length,
      ...this.addresses(),
      this.repeats,
      atX,
      atOut,
      scale,
      accumulate,
    );
  }
}
