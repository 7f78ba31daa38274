import type { Box } from '../fem/model.ts';
import { projectedStep, solveWithBounds, type ActiveSet, type HeldSolution } from './activeSet.ts';
import type { HeldSolver } from './methods/method.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';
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
  tolerance: number,
  observer: Observer,
): Search {
  const { lower, upper } = system.controls;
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
    state() {
      updateState?.();
      return system.state;
    },
    trueResidual() {
      updateState?.();
      solver.updateAdjoint?.();
      system.activate(search.active);
      return system.stepResidual();
    },
  });

  solveWithBounds({
    lower,
    upper,
    negligibleGradient: (0.01 * tolerance * system.dataNorm) / Math.sqrt(lower.length),
    solve(active, safeguarded) {
      search.steps++;
      search.active = active;
      const solution = solver.solve(active, (residual, updateState) => {
        search.iterations++;
        observer.onIteration?.({ ...moment(updateState), residual });
      });
      const violation = optimalityGap(system.controls, solution) / system.dataNorm;
      observer.onStep?.({ ...moment(solver.updateState), violation, safeguarded });
      search.multipliers = solution.gradient.map((slope, k) => (active[k] ? -slope : 0));
      search.failure = solution.failure;
      if (search.steps >= MAX_STEPS)
        search.failure ??= `the active set did not settle in ${MAX_STEPS} steps`;
      return search.failure ? null : solution;
    },
  });
  return search;
}

function optimalityGap(box: Box, { u, gradient }: HeldSolution): number {
  return Math.sqrt(
    u.reduce((sum, value, k) => sum + projectedStep(box, k, value, -gradient[k]) ** 2, 0),
  );
}
