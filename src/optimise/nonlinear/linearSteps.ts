import { explainingBreakdown } from '../../solvers/breakdown.ts';
import type { ActiveSetSolver, Plan, Settings } from '../../solvers/methods/method.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import type { Observer } from '../../solvers/progress.ts';
import { searchActiveSets, type Search, type SearchStart } from '../search.ts';

/** The linear problems of Newton's steps, each solved by the problem's own method. */
export class LinearSteps {
  /** Sets the method up for the system as it is linearised now, in the place of the last set-up. */
  readonly restart: () => ActiveSetSolver;

  /** `settings` are those that the plan reads while it solves. */
  constructor(
    private readonly system: OptimalitySystem,
    plan: Plan,
    private readonly settings: Settings,
  ) {
    this.restart = system.workspace.replaceable(() => {
      system.forgetInverse();
      return plan.start(system) as ActiveSetSolver;
    });
  }

  /** An iteration is to cut its own residual by the factor `gain`, and the true one to `tolerance`. */
  aimAt(gain: number, tolerance: number): void {
    this.settings.ownTolerance = gain;
    this.settings.tolerance = tolerance;
  }

  /** Leaves the state, the controls and the adjoint in the system. */
  solve(observer: Observer, start: SearchStart): Search {
    const { system, settings } = this;
    return explainingBreakdown(system.discrete, () => {
      const solver = this.restart();
      const continuation = settings.continuation && !start.after?.steps;
      const search = searchActiveSets(
        system,
        solver,
        { ...settings, continuation },
        observer,
        start,
      );
      if (!search.complete) {
        solver.updateState?.();
        solver.updateAdjoint?.();
      }
      return { ...search, complete: true };
    });
  }
}
