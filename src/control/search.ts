import type { Box } from '../fem/model.ts';
import {
  projectedStep,
  solveWithBounds,
  type ActiveSet,
  type BoundedProblem,
  type HeldSolution,
} from './activeSet.ts';
import { findBalance } from './floating.ts';
import type { HeldSolver, Settings } from './methods/method.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';
import { judgeStep } from './verdict.ts';
import type { Moment, Observer } from './progress.ts';

/** Far beyond any count seen; it makes the end certain even when inner solves are inexact. */
const MAX_STEPS = 2000;

export interface Search {
  iterations: number;
  steps: number;
  active: ActiveSet;
  /** Minus the gradient at the active controls: positive at an upper bound, negative at a lower. */
  multipliers: Float64Array;
  failure?: string;
}

/** The active-set loop around a method, with its progress told to the observer. */
export function searchActiveSets(
  system: OptimalitySystem,
  solver: HeldSolver,
  { tolerance, method }: Settings,
  observer: Observer,
): Search {
  const {
    beta,
    controls: { lower, upper },
  } = system;
  const search: Search = {
    iterations: 0,
    steps: 0,
    active: new Int8Array(),
    multipliers: new Float64Array(),
  };
  const moment = (updateState?: () => void): Moment => ({
    step: search.steps,
    iteration: search.iterations,
    active: search.active,
    system() {
      updateState?.();
      return system;
    },
    trueResidual() {
      updateState?.();
      solver.updateAdjoint?.();
      system.activate(search.active);
      return judgeStep(system).residual;
    },
  });

  // A control's own rows are of size beta unless it is a state value.
  const rowScale = system.matrices.coupling ? Math.min(1, system.beta) : 1;
  const problem: BoundedProblem = {
    balance: findBalance(system),
    soften: (factor) => (system.beta = beta * factor),
    lower,
    upper,
    negligibleGradient: (0.01 * rowScale * tolerance * system.dataNorm) / Math.sqrt(lower.length),
    solve(active, safeguarded) {
      if (search.failure) return null;
      search.steps++;
      search.active = active;
      const solution = solver.solve(active, (residual, updateState) => {
        search.iterations++;
        observer.onIteration?.({ ...moment(updateState), residual });
      });
      if (method.holdsBounds)
        active = search.active = Int8Array.from(
          solution.u,
          (u, k) => Number(u >= upper[k]) || -Number(u <= lower[k]),
        );
      const violation = optimalityGap(system.controls, solution) / system.dataNorm;
      observer.onStep?.({ ...moment(solver.updateState), violation, safeguarded });
      search.multipliers = solution.gradient.map((slope, k) => (active[k] ? -slope : 0));
      search.failure = solution.failure;
      if (search.steps >= MAX_STEPS)
        search.failure ??= `the active set did not settle in ${MAX_STEPS} steps`;
      return search.failure ? null : solution;
    },
  };
  if (method.holdsBounds) problem.solve(new Int8Array(lower.length), false);
  else solveWithBounds(problem);
  return search;
}

function optimalityGap(box: Box, { u, gradient }: HeldSolution): number {
  return Math.sqrt(
    u.reduce((sum, value, k) => sum + projectedStep(box, k, value, -gradient[k]) ** 2, 0),
  );
}
