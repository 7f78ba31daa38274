// A step must lower the merit function of Han and Powell: the cost, plus each residual of the state equation by its
// size, with a weight above that of its adjoint. A point that fails is given a second chance with its state solved for.
import { largestSize } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { relative } from '../../solvers/rowScales.ts';
import { uncheckedCost } from '../cost.ts';
import { solveState } from './stateSolver.ts';

const SUFFICIENT = 1e-4;
const LEAST_SHARE = 1e-6;
/** Newton's own step, cut to less than this share, shows that its Hessian is not to be trusted. */
const LEAST_NEWTON_SHARE = 0.1;
/** A step that changes the state by less than this share is taken as it is: the merit could only show rounding. */
export const SMALL_STEP = 1e-4;

/** Linearises the system at its unknowns. False if a law is not finite there. */
export function relinearise(system: OptimalitySystem): boolean {
  const { matrices, state, adjoint, penalty } = system;
  if (matrices.linearisation!.moveTo(state, adjoint)) return false;
  penalty?.linearise(penalty.sidesOf(), penalty.finalEpsilon);
  return true;
}

/** The size of the state that the misfit asks for. It serves as a scale where the state itself is about zero. */
export function askedSize({ discrete, targetNorm }: OptimalitySystem): number {
  const { scales, steps, nodeCount } = discrete;
  return targetNorm / (scales.misfitWeight * scales.measure * steps.tau * Math.sqrt(nodeCount));
}

/** How far the system's state is from an earlier one, as a share of its size. */
export function stateChange(system: OptimalitySystem, from: Float64Array): number {
  const size = Math.max(largestSize(system.state), SMALL_STEP ** 2 * askedSize(system));
  return relative(largestSize(system.state.map((y, i) => y - from[i])), size);
}

export class LineSearch {
  private readonly weights: Float64Array;
  /** A search for a state that fails is slow. So after one, none is made until a full step has been taken. */
  private mayRestore = true;

  constructor(private readonly system: OptimalitySystem) {
    this.weights = new Float64Array(system.nodeCount);
  }

  /**
   * The system holds the end of a step. It is left at the point that is accepted, or else at `from`, and linearised
   * there. Returns the share of the step that was taken.
   */
  search(from: Float64Array, isNewton: boolean): number {
    const { system } = this;
    const { x } = system;
    const to = x.slice();
    if (stateChange(system, from) <= SMALL_STEP && relinearise(system)) return 1;

    this.updateWeights();
    const costAtEnd = uncheckedCost(system).objective;
    x.set(from);
    const before = this.merit();
    const slope = Math.min(0, costAtEnd - before);

    for (let share = 1; share >= (isNewton ? LEAST_NEWTON_SHARE : LEAST_SHARE); share /= 2) {
      const isLower = (): boolean => this.merit() <= before + SUFFICIENT * share * slope;
      for (let i = 0; i < x.length; i++)
        x[i] = share === 1 ? to[i] : from[i] + share * (to[i] - from[i]);
      if (isLower()) {
        this.mayRestore ||= share === 1;
        return share;
      }
      if (!this.mayRestore) continue;
      const fault = solveState(system);
      if (!fault && isLower()) return share;
      this.mayRestore = !fault;
    }
    x.set(from);
    relinearise(system);
    return 0;
  }

  private merit(): number {
    const { system, weights } = this;
    const { scratch } = system;
    if (!relinearise(system)) return Infinity;
    system.stateResidual(scratch);
    let sum = uncheckedCost(system).objective;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * Math.abs(scratch[i]);
    return sum;
  }

  /** Powell's rule lets a weight fall by halves. The mean keeps a node in view at which the adjoint changes its sign. */
  private updateWeights(): void {
    const { weights } = this;
    const { adjoint } = this.system;
    const mean = adjoint.reduce((sum, p) => sum + Math.abs(p), 0) / adjoint.length;
    for (let i = 0; i < weights.length; i++) {
      const needed = Math.abs(adjoint[i]) + mean / 2;
      weights[i] = Math.max(needed, (weights[i] + needed) / 2);
    }
  }
}
