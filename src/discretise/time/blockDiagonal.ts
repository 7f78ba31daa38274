import type { Workspace } from '../../kernels/workspace.ts';
import {
  symmetricInverse,
  type EntryVisitor,
  type Inverse,
  type Operator,
} from '../../linalg/operator.ts';
import type { InnerSolver, Matrix, NodeMatrix } from '../matrices.ts';
import { stepOf, weightedBySteps } from './steps.ts';

/** One matrix at every time step, or one for each, times that step's weight. */
export class BlockDiagonal<Block extends Matrix = Matrix> implements Matrix {
  constructor(
    private readonly blocks: Block | Block[],
    protected readonly weights: Float64Array,
    protected readonly rows: number,
    private readonly columns = rows,
  ) {}

  protected blockAt(step: number): Block {
    return Array.isArray(this.blocks) ? this.blocks[step] : this.blocks;
  }

  multiply(x: Float64Array, out: Float64Array, scale = 1): void {
    const { rows, columns } = this;
    this.weights.forEach((weight, k) => {
      if (weight === 0) stepOf(out, rows, k).fill(0);
      else this.blockAt(k).multiply(stepOf(x, columns, k), stepOf(out, rows, k), scale * weight);
    });
  }

  multiplyAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    const { rows, columns } = this;
    this.weights.forEach((weight, k) => {
      if (weight !== 0)
        this.blockAt(k).multiplyAdd(stepOf(x, columns, k), stepOf(out, rows, k), scale * weight);
    });
  }

  transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    const { rows, columns } = this;
    this.weights.forEach((weight, k) =>
      this.blockAt(k).transposedAdd(stepOf(x, rows, k), stepOf(out, columns, k), scale * weight),
    );
  }

  entries(visit: EntryVisitor): void {
    const { rows, columns } = this;
    this.weights.forEach((weight, k) =>
      this.blockAt(k).entries((i, j, value) =>
        visit(k * rows + i, k * columns + j, weight * value),
      ),
    );
  }
}

export class WeightedMass extends BlockDiagonal<NodeMatrix> implements NodeMatrix {
  constructor(
    private readonly workspace: Workspace,
    mass: NodeMatrix,
    weights: Float64Array,
    nodes: number,
  ) {
    super(mass, weights, nodes);
  }

  diagonal(out: Float64Array): void {
    const own = new Float64Array(this.rows);
    this.blockAt(0).diagonal(own);
    weightedBySteps(own, this.weights, out);
  }

  inverse(inner?: InnerSolver): Inverse {
    const { workspace, weights, rows } = this;
    const solvers = Array(weights.length).fill(this.blockAt(0).inverse(inner).solve);
    return symmetricInverse(stepByStep(workspace, solvers, weights, rows));
  }
}

/** Each step's solver, divided by that step's weight. */
export function stepByStep(
  workspace: Workspace,
  solvers: Operator[],
  weights: Float64Array,
  size: number,
): Operator {
  return (b, x) =>
    solvers.forEach((solve, k) => {
      const part = stepOf(x, size, k);
      solve(stepOf(b, size, k), part);
      if (weights[k] !== 1) workspace.combine(part, 1 / weights[k], part);
    });
}
