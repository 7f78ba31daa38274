// S, the matrix of ½ space ‖∇u‖² + ½ time Σ ‖uₖ − uₖ₋₁‖² / τ.
import { isSmoothed, type Formulation } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { largestSize, type EntryVisitor } from '../linalg/operator.ts';
import { SparseMatrix } from '../linalg/sparse/sparseMatrix.ts';
import { controlLaplacian } from './controlData.ts';
import type { DiscreteProblem } from './discreteProblem.ts';
import type { Discretiser } from './discretiser.ts';
import { stepOf } from './time/steps.ts';

export class Smoothing {
  static bytes(formulation: Formulation, space: Discretiser): number {
    if (!isSmoothed(formulation)) return 0;
    const count = space.controls.nodes.length;
    const entries = formulation.control.smoothness.space
      ? controlLaplacian(formulation, space).index.length
      : 0;
    return 16 * count + SparseMatrix.bytes(count, entries);
  }

  /** The matrix of space ‖∇u‖² at one time step. */
  readonly inSpace?: SparseMatrix;
  /** What the squared change from one step to the next is multiplied by. */
  readonly inTime: number;
  /** A bound on the diagonal entries. */
  readonly largestEntry: number;
  private readonly count: number;
  private readonly weights: Float64Array;
  private readonly change: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    { formulation, space, steps }: DiscreteProblem,
    private readonly mass: SparseMatrix,
  ) {
    const { smoothness } = formulation.control;
    this.count = space.controls.nodes.length;
    this.weights = steps.controlWeights;
    this.inTime = smoothness.time / steps.tau;
    this.change = workspace.vector(this.count);
    this.weighted = workspace.vector(this.count);
    this.largestEntry = 2 * this.inTime * largestSize(mass.data.values);
    if (!smoothness.space) return;
    this.inSpace = SparseMatrix.copyOf(workspace, controlLaplacian(formulation, space));
    const { values } = this.inSpace.data;
    workspace.combine(values, smoothness.space, values);
    this.largestEntry += steps.tau * largestSize(values);
  }

  multiplyAdd(u: Float64Array, out: Float64Array, scale: number): void {
    const { workspace, count, weighted } = this;
    this.weights.forEach((weight, k) => {
      this.inSpace?.multiplyAdd(stepOf(u, count, k), stepOf(out, count, k), scale * weight);
      if (!this.findChange(u, k)) return;
      workspace.axpy(scale, weighted, stepOf(out, count, k));
      workspace.axpy(-scale, weighted, stepOf(out, count, k - 1));
    });
  }

  entries(visit: EntryVisitor): void {
    const { count, inTime } = this;
    this.weights.forEach((weight, k) => {
      const now = k * count;
      const before = now - count;
      this.inSpace?.entries((i, j, value) => visit(now + i, now + j, weight * value));
      if (k === 0 || !inTime) return;
      this.mass.entries((i, j, value) => {
        for (const row of [before, now])
          for (const column of [before, now])
            visit(row + i, column + j, (row === column ? inTime : -inTime) * value);
      });
    });
  }

  terms(u: Float64Array): Record<string, number> {
    const { workspace, inSpace, count, change, weighted } = this;
    let space = 0;
    let time = 0;
    this.weights.forEach((weight, k) => {
      if (this.findChange(u, k)) time += workspace.dot(change, weighted) / 2;
      if (!inSpace) return;
      inSpace.multiply(stepOf(u, count, k), weighted);
      space += (weight * workspace.dot(stepOf(u, count, k), weighted)) / 2;
    });
    return {
      ...(inSpace && { 'control.smoothness.space': space }),
      ...(this.inTime > 0 && { 'control.smoothness.time': time }),
    };
  }

  /** Sets `change` and `weighted` for step k, if it has such a term. */
  private findChange(u: Float64Array, k: number): boolean {
    const { count } = this;
    if (k === 0 || !this.inTime) return false;
    this.workspace.combine(this.change, 1, stepOf(u, count, k), -1, stepOf(u, count, k - 1));
    this.mass.multiply(this.change, this.weighted, this.inTime);
    return true;
  }
}
