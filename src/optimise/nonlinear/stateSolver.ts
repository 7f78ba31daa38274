// The nonlinear state equation for given controls, one time step after another. Newton's method is damped by
// Deuflhard's test, that the next correction be smaller, and keeps a factor for as long as that serves. Where the
// Jacobian is indefinite the law's slopes count by their size, which leads towards a stable state.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { InnerSolver, NodeMatrix } from '../../discretise/matrices.ts';
import type { Undefined } from '../../discretise/nonlinear/nonlinearTerms.ts';
import { SteppingMatrix } from '../../discretise/time/steppingMatrix.ts';
import { stepOf } from '../../discretise/time/steps.ts';
import { largestSize, PivotError, scatter, zeroAt, type Inverse } from '../../linalg/operator.ts';
import { absoluteRowSums, forEachEntry, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { NonlinearTerm } from '../../physics/term.ts';
import { primalLength, type OptimalitySystem } from '../../solvers/optimalitySystem.ts';

const TOLERANCE = 1e-11;
/** A correction below this share of the state that does not shrink any more is rounding. */
const ROUNDING = 1e-7;
const MOST_ITERATIONS = 100;
const MOST_INDEFINITE = 20;
/** A factor is kept while each correction is at most this share of the one before. */
const QUICK = 0.2;
/** Leaving an unstable state, the corrections may grow by this factor. */
const LEAVING = 4;
const LEAST_SHARE = 1e-30;
/** By dimension: the nodes up to which a factor is used, rather than multigrid. */
const AFFORDABLE_FACTOR = [0, Infinity, 600_000, 20_000];
const VECTORS = 5;

/** Why there is no state. K itself may be `indefinite`, and then nothing is known. */
export interface StateFault {
  cause: 'undefined' | 'unsolved' | 'indefinite';
  step: number;
  node: number;
  state: number;
  term?: NonlinearTerm;
}

function innerSolver({ space }: DiscreteProblem): InnerSolver {
  return space.nodeCount <= AFFORDABLE_FACTOR[space.dimension] ? 'exact' : 'amg';
}

/** With room for two vectors of the state and the controls, which Newton’s method takes between its solves. */
export function stateSolverBytes(discrete: DiscreteProblem): number {
  const { space } = discrete;
  return (
    space.footprint.shiftedInverse(innerSolver(discrete)) +
    8 * (2 * primalLength(discrete) + VECTORS * space.nodeCount)
  );
}

/** From the system's state as a guess; with `onwards`, each time step's guess is the step before. */
export function solveState(system: OptimalitySystem, onwards = false): StateFault | undefined {
  const { workspace, discrete, matrices, state, nodeCount } = system;
  const size = discrete.space.nodeCount;
  const { stiffness, stateResidual } = matrices.plain!;
  const blocks = stiffness instanceof SteppingMatrix ? stiffness.blocks : [stiffness];
  return workspace.scoped(() => {
    const loads = workspace.vector(nodeCount);
    stateResidual(null, loads);
    matrices.coupling?.transposedAdd(system.controlsOf(system.x), loads);
    const solver = new StepSolver(system);
    for (const [k, block] of blocks.entries()) {
      const y = stepOf(state, size, k);
      const load = stepOf(loads, size, k);
      if (k > 0) {
        const { steps, nonlinear } = discrete;
        const before = stepOf(state, size, k - 1);
        (stiffness as SteppingMatrix).below[k].multiplyAdd(before, load);
        if (steps.implicit[k] < 1)
          nonlinear!.add(before, steps.times[k - 1], (steps.implicit[k] - 1) * steps.tau, { load });
      }
      if (k > 0 && onwards) solver.copyFreeValues(stepOf(state, size, k - 1), y);
      const fault = solver.solve({ step: k, block, load }, y);
      if (fault) return fault;
    }
    return undefined;
  });
}

/** block y + θ tau g(y) = load */
interface StepEquation {
  step: number;
  block: NodeMatrix;
  load: Float64Array;
}

class StepSolver {
  private readonly dirichlet: Int32Array;
  private readonly vectors: Float64Array[];
  private readonly slopes: SparseRows;
  private readonly invert: () => Inverse;
  private block?: NodeMatrix;
  private inverse?: Inverse;
  private isIndefinite = false;

  constructor(private readonly system: OptimalitySystem) {
    const { workspace, discrete } = system;
    const { nodeCount } = discrete.space;
    const { pattern } = discrete.nonlinear!;
    this.dirichlet = system.dirichlet.filter((node) => node < nodeCount);
    this.vectors = Array.from({ length: VECTORS }, () => workspace.vector(nodeCount));
    this.slopes = { ...pattern, values: new Float64Array(pattern.values.length) };
    this.invert = workspace.replaceable(() =>
      this.block!.inverse(innerSolver(discrete), (visit) => forEachEntry(this.slopes, visit)),
    );
  }

  copyFreeValues(from: Float64Array, to: Float64Array): void {
    const given = Float64Array.from(this.dirichlet, (node) => to[node]);
    to.set(from);
    scatter(given, this.dirichlet, to);
  }

  solve(equation: StepEquation, y: Float64Array): StateFault | undefined {
    const { workspace } = this.system;
    const [residual, correction, trial, trialResidual, next] = this.vectors;
    const { step } = equation;
    const undefinedAt = this.findResidual(equation, y, residual);
    if (undefinedAt) return { cause: 'undefined', step, ...undefinedAt };
    if (largestSize(residual) === 0) return undefined;
    const guessSize = workspace.norm(y);
    let lastUndefined: Undefined | undefined;
    let indefinite = 0;

    for (
      let iteration = 0;
      iteration < MOST_ITERATIONS && indefinite <= MOST_INDEFINITE;
      iteration++
    ) {
      const isFresh = !this.inverse;
      if (isFresh && !this.factor(equation, y)) {
        // If only the law holds the state, it has lost its slope.
        if (this.system.discrete.space.isHeldByLaw) break;
        return { cause: 'indefinite', step, node: 0, state: 0 };
      }
      indefinite += Number(isFresh && this.isIndefinite);
      this.inverse!.solve(residual, correction);
      const size = workspace.norm(correction);
      const scale = Math.max(workspace.norm(y), guessSize);
      if (size <= TOLERANCE * scale) return void workspace.axpy(1, correction, y);

      let nextSize = Infinity;
      let isAccepted = false;
      for (let share = 1; !isAccepted && share >= (isFresh ? LEAST_SHARE : 1); share /= 4) {
        workspace.combine(trial, 1, y, share, correction);
        const fault = this.findResidual(equation, trial, trialResidual);
        if (share === 1) lastUndefined = fault?.overflows ? undefined : fault;
        if (fault) continue;
        this.inverse!.solve(trialResidual, next);
        nextSize = workspace.norm(next);
        isAccepted = nextSize < (this.isIndefinite ? LEAVING : 1 - share / 4) * size;
        if (!isAccepted && size <= ROUNDING * scale && isFresh) return undefined;
      }
      if (isAccepted) {
        y.set(trial);
        residual.set(trialResidual);
      } else if (isFresh) break;
      if (!(isAccepted && nextSize <= QUICK * size)) this.inverse = undefined;
    }
    if (lastUndefined && indefinite === 0) return { cause: 'undefined', step, ...lastUndefined };
    const largest = largestSize(y);
    const node = Math.max(
      0,
      y.findIndex((value) => Math.abs(value) === largest),
    );
    return { cause: 'unsolved', step, node, state: y[node] };
  }

  private findResidual(
    { step, block, load }: StepEquation,
    y: Float64Array,
    out: Float64Array,
  ): Undefined | undefined {
    const { nonlinear, steps } = this.system.discrete;
    out.set(load);
    block.multiplyAdd(y, out, -1);
    const fault = nonlinear!.add(y, steps.times[step], -steps.implicit[step] * steps.tau, {
      load: out,
    });
    zeroAt(out, this.dirichlet);
    return fault;
  }

  private factor({ step, block }: StepEquation, y: Float64Array): boolean {
    const { nonlinear, steps } = this.system.discrete;
    const { values } = this.slopes;
    this.block = block;
    nonlinear!.add(y, steps.times[step], steps.implicit[step] * steps.tau, {
      jacobian: values.fill(0),
    });
    this.isIndefinite = !this.tryInverse();
    if (!this.isIndefinite) return true;
    const sizes = absoluteRowSums(this.slopes);
    let at = 0;
    forEachEntry(this.slopes, (row, column) => (values[at++] = row === column ? sizes[row] : 0));
    return this.tryInverse();
  }

  private tryInverse(): boolean {
    try {
      this.inverse = this.invert();
    } catch (error) {
      if (!(error instanceof PivotError)) throw error;
      this.inverse = undefined;
    }
    return this.inverse !== undefined;
  }
}
