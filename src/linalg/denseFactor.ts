import type { Workspace } from '../kernels/workspace.ts';
import type { Operator } from './operator.ts';

// What `factorFront` in `kernels/assembly/front.ts` asks of its caller.
const SPARE = 3;
const SCRATCH_COLUMNS = 144;

export function frontEntries(size: number): number {
  return (size + SPARE) ** 2;
}

export function frontScratchEntries(size: number): number {
  return SCRATCH_COLUMNS * (size + SPARE);
}

/** A dense matrix is not positive definite to working precision. */
export class SingularDenseError extends Error {}

/** A small symmetric positive definite matrix, kept whole so that any principal part can be solved. */
export class DenseMatrix {
  private readonly entries: Float64Array;

  /** The workspace for the matrix and one factor of it. */
  static bytes(size: number): number {
    return 8 * (2.5 * frontEntries(size) + frontScratchEntries(size) + 4 * size);
  }

  /** Finds the matrix of `apply`, a column at a time. */
  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
    apply: Operator,
  ) {
    this.entries = workspace.vector(size * size);
    const unit = workspace.vector(size);
    for (let j = 0; j < size; j++) {
      unit[j] = 1;
      apply(unit, this.column(j));
      unit[j] = 0;
    }
  }

  multiply(x: Float64Array, out: Float64Array): void {
    for (let j = 0; j < this.size; j++) out[j] = this.workspace.dot(this.column(j), x);
  }

  /** The inverse of A + shift I in the rows and columns `kept`, zero elsewhere. Works in place. */
  inverse(kept: Int32Array, shift = 0): Operator {
    const { workspace } = this;
    const { kernels } = workspace;
    const size = kept.length;
    const stride = size + SPARE;
    const front = workspace.vector(frontEntries(size));
    for (let j = 0; j < size; j++) {
      const column = this.column(kept[j]);
      for (let i = j; i < size; i++) front[j * stride + i] = column[kept[i]];
      front[j * stride + j] += shift;
    }
    const factor = workspace.address(front);
    const scratch = workspace.address(workspace.vector(frontScratchEntries(size)));
    const failed = kernels.factorFront(factor, stride, size, size, 0, scratch, 0);
    if (failed >= 0) throw new SingularDenseError();

    const panel = workspace.address(workspace.vector((size * (size - 1)) / 2));
    const inverses = workspace.address(workspace.vector(2 * size));
    kernels.packPanel(factor, stride, size, size, 0, panel, inverses);
    const local = workspace.vector(size);
    const atLocal = workspace.address(local);
    return (b, x) => {
      for (let i = 0; i < size; i++) local[i] = b[kept[i]];
      kernels.panelForward(panel, size, size, atLocal);
      kernels.panelDiagonal(inverses, size, 0, atLocal, atLocal);
      kernels.panelBackward(panel, size, size, atLocal);
      x.fill(0);
      for (let i = 0; i < size; i++) x[kept[i]] = local[i];
    };
  }

  private column(j: number): Float64Array {
    return this.entries.subarray(j * this.size, (j + 1) * this.size);
  }
}
