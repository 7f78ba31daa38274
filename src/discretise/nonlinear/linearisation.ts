// The nonlinear terms near a state ȳ and an adjoint p̄, over all time steps. With G = g'(ȳ) and H = p̄' g''(ȳ),
// a step of Newton's method solves a linear problem: its equation gains g(ȳ) + G (y − ȳ), and its cost
// ½ (y − ȳ)' H (y − ȳ). At y = ȳ its residuals are those of the nonlinear problem.
import { isCrankNicolson } from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { PivotError, type EntryVisitor } from '../../linalg/operator.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import {
  absoluteRowSums,
  diagonalOf,
  diagonalRows,
  forEachEntry,
} from '../../linalg/sparse/sparseRows.ts';
import type { DiscreteProblem } from '../discreteProblem.ts';
import type { Matrix, NodeMatrix } from '../matrices.ts';
import { carriedShare, stepOf } from '../time/steps.ts';
import type { Undefined } from './nonlinearTerms.ts';

export class Linearisation {
  static bytes({
    nodeCount,
    steps,
    nonlinear,
  }: Pick<DiscreteProblem, 'nodeCount' | 'steps' | 'nonlinear'>): number {
    const { rows, index } = nonlinear!.pattern;
    return (
      SparseMatrix.bytes(rows, index.length) +
      steps.count * (24 * index.length + 256) +
      32 * nodeCount
    );
  }

  /** ȳ and g(ȳ). */
  readonly point: Float64Array;
  readonly load: Float64Array;
  /** Of each time step: G, as it counts in that step's own row, and the two parts of H. */
  readonly jacobians: SparseMatrix[];
  readonly positive: SparseMatrix[];
  readonly negative: SparseMatrix[];
  /** H without its negative part, which makes the cost convex. */
  gaussNewton = false;
  /** A further source of the adjoint equation, by which the curvature is probed. */
  readonly probe: Float64Array;
  private readonly gap: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly discrete: DiscreteProblem,
  ) {
    const { nodeCount, steps, nonlinear } = discrete;
    const pattern = SparseMatrix.copyOf(workspace, nonlinear!.pattern);
    const ofSteps = (): SparseMatrix[] =>
      Array.from({ length: steps.count }, () => pattern.withValues());
    this.jacobians = ofSteps();
    this.positive = ofSteps();
    this.negative = ofSteps();
    [this.point, this.load, this.probe, this.gap] = [0, 1, 2, 3].map(() =>
      workspace.vector(nodeCount),
    );
  }

  /** Leaves the linear problem alone. */
  clear(): void {
    for (const { data } of [...this.jacobians, ...this.positive, ...this.negative])
      data.values.fill(0);
    this.load.fill(0);
  }

  /** Returns the place where a term is not finite, if there is one. */
  moveTo(state: Float64Array, adjoint: Float64Array): (Undefined & { step: number }) | undefined {
    const { steps, nonlinear } = this.discrete;
    const cleared = (matrices: SparseMatrix[], k: number): Float64Array =>
      matrices[k].data.values.fill(0);
    const gathered = this.gathered(adjoint);
    this.point.set(state);
    this.load.fill(0);
    for (let k = 0; k < steps.count; k++) {
      const fault = nonlinear!.add(
        this.ofStep(state, k),
        steps.times[k],
        steps.implicit[k] * steps.tau,
        {
          load: this.ofStep(this.load, k),
          jacobian: cleared(this.jacobians, k),
          hessian: {
            adjoint: this.ofStep(gathered, k),
            positive: cleared(this.positive, k),
            negative: cleared(this.negative, k),
          },
        },
      );
      if (fault) return { ...fault, step: k };
    }
    return undefined;
  }

  /** out −= g(ȳ) + G (y − ȳ) */
  addStateResidual(state: Float64Array | null, out: Float64Array): void {
    this.workspace.axpy(-1, this.load, out);
    const gap = this.gapOf(state);
    this.multiplyAdd(this.jacobians, gap, out, -1);
    this.forEachCarried((k, share) => {
      this.workspace.axpy(-share, this.ofStep(this.load, k), this.ofStep(out, k + 1));
      this.jacobians[k].multiplyAdd(this.ofStep(gap, k), this.ofStep(out, k + 1), -share);
    });
  }

  /** out −= H (y − ȳ) + G p */
  addAdjointResidual(
    state: Float64Array | null,
    adjoint: Float64Array | null,
    out: Float64Array,
  ): void {
    this.addHessian(this.gapOf(state), out, -1);
    if (adjoint) this.multiplyAdd(this.jacobians, this.gathered(adjoint), out, -1);
    this.workspace.axpy(1, this.probe, out);
  }

  addHessian(x: Float64Array, out: Float64Array, scale: number): void {
    for (const part of this.hessianParts()) this.multiplyAdd(part, x, out, scale);
  }

  hessianEntries: Matrix['entries'] = (visit) =>
    this.hessianParts().forEach((part) => this.entries(part, visit));

  /** ½ (y − ȳ)' H (y − ȳ) */
  modelCost(state: Float64Array): number {
    const gap = this.gapOf(state);
    let sum = 0;
    this.hessianEntries((i, j, value) => (sum += gap[i] * value * gap[j]));
    return sum / 2;
  }

  multiplyAdd(matrices: SparseMatrix[], x: Float64Array, out: Float64Array, scale: number): void {
    matrices.forEach((matrix, k) =>
      matrix.multiplyAdd(this.ofStep(x, k), this.ofStep(out, k), scale),
    );
  }

  entries(matrices: SparseMatrix[], visit: EntryVisitor): void {
    matrices.forEach((matrix, k) => {
      const first = k * matrix.data.rows;
      matrix.entries((i, j, value) => value && visit(first + i, first + j, value));
    });
  }

  /** The steps whose terms also count in the next one's equation, as they do under Crank–Nicolson. */
  private forEachCarried(visit: (step: number, share: number) => void): void {
    const { steps } = this.discrete;
    for (let k = 0; k < steps.count; k++)
      if (carriedShare(steps, k)) visit(k, carriedShare(steps, k));
  }

  /** For each step, the adjoints of all equations that its terms count in. It lasts until the next use of `gap`. */
  private gathered(adjoint: Float64Array): Float64Array {
    const { gap, workspace } = this;
    if (!isCrankNicolson(this.discrete.formulation)) return adjoint;
    gap.set(adjoint);
    this.forEachCarried((k, share) =>
      workspace.axpy(share, this.ofStep(gap, k + 1), this.ofStep(gap, k)),
    );
    return gap;
  }

  private hessianParts(): SparseMatrix[][] {
    return this.gaussNewton ? [this.positive] : [this.positive, this.negative];
  }

  private gapOf(state: Float64Array | null): Float64Array {
    if (state) this.workspace.combine(this.gap, 1, state, -1, this.point);
    else this.workspace.combine(this.gap, -1, this.point);
    return this.gap;
  }

  private ofStep(field: Float64Array, k: number): Float64Array {
    return stepOf(field, this.discrete.space.nodeCount, k);
  }
}

/** One time step's operator plus a symmetric matrix, whose values may change. */
export function withJacobian(operator: NodeMatrix, jacobian: SparseMatrix): NodeMatrix {
  const adding =
    (product: 'multiply' | 'multiplyAdd' | 'transposedAdd'): Matrix['multiply'] =>
    (x, out, scale) => {
      operator[product](x, out, scale);
      jacobian.multiplyAdd(x, out, scale);
    };
  return {
    multiply: adding('multiply'),
    multiplyAdd: adding('multiplyAdd'),
    transposedAdd: adding('transposedAdd'),
    entries(visit) {
      operator.entries(visit);
      jacobian.entries(visit);
    },
    diagonal(out) {
      operator.diagonal(out);
      diagonalOf(jacobian.data).forEach((value, i) => (out[i] += value));
    },
    inverse(inner, shift, effort) {
      let slopes = jacobian.data;
      const invert = jacobian.workspace.replaceable(() =>
        operator.inverse(
          inner,
          (visit) => {
            forEachEntry(slopes, visit);
            shift?.(visit);
          },
          effort,
        ),
      );
      try {
        return invert();
      } catch (error) {
        // Only a preconditioner names its inner solver, and any definite matrix near this one serves it.
        if (!inner || !(error instanceof PivotError)) throw error;
        slopes = diagonalRows(absoluteRowSums(slopes));
        return invert();
      }
    },
  };
}
