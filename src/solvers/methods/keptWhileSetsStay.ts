import type { ActiveSet } from '../activeSet.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { ActiveSetSolver } from './method.ts';

/**
 * What `make` gives depends on beta and on the sets, but not on the data. So it is made anew only when those have
 * changed, and then in the place of the last one. Nothing else may keep room in the workspace afterwards.
 */
export function keptWhileSetsStay<T>(
  system: OptimalitySystem,
  make: () => T,
): (active: ActiveSet) => T {
  const remake = system.workspace.replaceable(make);
  let kept: { made: T; beta: number; active: ActiveSet } | undefined;
  return (active) => {
    const { beta, penalty } = system;
    const stays =
      kept &&
      !penalty &&
      kept.beta === beta &&
      kept.active.every((side, k) => !side === !active[k]);
    if (!stays) {
      kept = undefined;
      kept = { made: remake(), beta, active: active.slice() };
    }
    return kept!.made;
  };
}

/** For a method without sets, whose whole set-up is made anew for another beta. It goes on from the last answer. */
export function remadeForEachBeta(
  system: OptimalitySystem,
  start: () => ActiveSetSolver,
): ActiveSetSolver {
  const solverFor = keptWhileSetsStay(system, start);
  const noneActive = new Int8Array();
  solverFor(noneActive);
  return { solve: (active, onIteration) => solverFor(noneActive).solve(active, onIteration) };
}
