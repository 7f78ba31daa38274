import type { Workspace } from '../../kernels/workspace.ts';
import type { EntryVisitor, Inverse, Operator } from '../../linalg/operator.ts';
import type { InnerSolver, Matrix, NodeMatrix, Shift, SpaceMatrices } from '../matrices.ts';
import { sharedBySteps, stepOf } from './steps.ts';

/** A shift for each time step. Steps with the same key, if it is defined, have the same shift. */
export interface StepShift {
  at(step: number): Shift;
  key(step: number): unknown;
}

/** A one-step scheme over all steps: in row k its block on the diagonal, and minus `below[k]` before that. It is never assembled. */
export class SteppingMatrix implements NodeMatrix {
  constructor(
    private readonly workspace: Workspace,
    readonly blocks: NodeMatrix[],
    readonly below: SpaceMatrices['capacity'][],
    private readonly nodes: number,
  ) {}

  withBlocks(blocks: NodeMatrix[], below: Matrix[]): SteppingMatrix {
    return new SteppingMatrix(this.workspace, blocks, below, this.nodes);
  }

  multiply(x: Float64Array, out: Float64Array, scale = 1): void {
    this.forward('multiply', x, out, scale);
  }

  multiplyAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.forward('multiplyAdd', x, out, scale);
  }

  transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    const { blocks, below, nodes } = this;
    blocks.forEach((block, k) => {
      block.transposedAdd(stepOf(x, nodes, k), stepOf(out, nodes, k), scale);
      if (k > 0) below[k].transposedAdd(stepOf(x, nodes, k), stepOf(out, nodes, k - 1), -scale);
    });
  }

  diagonal(out: Float64Array): void {
    const { blocks, nodes } = this;
    blocks.forEach((block, k) => {
      if (block === blocks[k - 1]) out.copyWithin(k * nodes, (k - 1) * nodes, k * nodes);
      else block.diagonal(stepOf(out, nodes, k));
    });
  }

  entries(visit: EntryVisitor): void {
    this.blocks.forEach((block, k) => {
      const first = k * this.nodes;
      block.entries((i, j, value) => visit(first + i, first + j, value));
      if (k > 0)
        this.below[k].entries((i, j, value) => visit(first + i, first - this.nodes + j, -value));
    });
  }

  near(chosen: Int32Array): NodeMatrix {
    const { blocks, nodes } = this;
    const capacity = this.below.at(-1)!;
    if (!capacity.near || !blocks[0].near || blocks[0] !== blocks.at(-1)) return this;
    return new SteppingMatrix(
      this.workspace,
      Array(blocks.length).fill(blocks[0].near(chosen)),
      Array(blocks.length).fill(capacity.near(chosen)),
      nodes,
    );
  }

  inverse(inner?: InnerSolver): Inverse {
    return this.shiftedInverse(inner);
  }

  /** Time stepping, forwards and for the transpose backwards. Equal steps share their solver. */
  shiftedInverse(inner?: InnerSolver, shift?: StepShift): Inverse {
    const { blocks } = this;
    const last = blocks.length - 1;
    const inverses = sharedBySteps(
      blocks.length,
      (k) => (blocks[k] !== blocks[last] ? undefined : shift ? shift.key(k) : 0),
      (k) => blocks[k].inverse(inner, shift?.at(k)),
    );
    return this.marching(inverses);
  }

  /** Likewise, given the inverse of each step's block. */
  marching(inverses: Inverse[]): Inverse {
    const { below, nodes } = this;
    const last = inverses.length - 1;
    const stepping =
      (way: keyof Inverse, first: number, direction: number): Operator =>
      (b, x) => {
        for (let k = first; k >= 0 && k <= last; k += direction) {
          const now = stepOf(x, nodes, k);
          if (b !== x) this.workspace.assign(now, stepOf(b, nodes, k));
          if (k !== first && direction > 0) below[k].multiplyAdd(stepOf(x, nodes, k - 1), now);
          else if (k !== first) below[k + 1].transposedAdd(stepOf(x, nodes, k + 1), now);
          inverses[k][way](now, now);
        }
      };
    return {
      solve: stepping('solve', 0, 1),
      solveTransposed: stepping('solveTransposed', last, -1),
    };
  }

  private forward(
    product: 'multiply' | 'multiplyAdd',
    x: Float64Array,
    out: Float64Array,
    scale: number,
  ): void {
    const { blocks, below, nodes } = this;
    blocks.forEach((block, k) => {
      block[product](stepOf(x, nodes, k), stepOf(out, nodes, k), scale);
      if (k > 0) below[k].multiplyAdd(stepOf(x, nodes, k - 1), stepOf(out, nodes, k), -scale);
    });
  }
}

/** The inverse of a state operator with a shift, whether it is steady or not. */
export function shiftedInverse(
  operator: NodeMatrix,
  inner: InnerSolver,
  shift: StepShift,
): Inverse {
  return operator instanceof SteppingMatrix
    ? operator.shiftedInverse(inner, shift)
    : operator.inverse(inner, shift.at(0));
}
