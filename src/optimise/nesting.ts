// The nested approach: Newton's method starts from the sets of the answer on a coarser mesh.
import { atNodes } from '../discretise/controlMatrices.ts';
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { Discretiser } from '../discretise/discretiser.ts';
import { coarserProblem, prolong } from '../discretise/twoMeshes.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { boundValue, leastActiveSet, type ActiveSet } from '../solvers/activeSet.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Sets } from './newton.ts';

/** Up to so many nodes in space, a start from nothing is as quick. */
const SMALL_MESH = 1200;

/** As the solver's setting `nested` asks, which counts down from one mesh to the next. */
export function problemToStartFrom({
  formulation,
  space,
}: DiscreteProblem): DiscreteProblem | undefined {
  const { problem, stateBounds } = formulation;
  const { nested = true } = problem.solver ?? {};
  if (!stateBounds || !(nested === true ? space.nodeCount > SMALL_MESH : nested)) return undefined;
  const solver = { ...problem.solver, nested: typeof nested === 'number' ? nested - 1 : nested };
  return coarserProblem({ ...problem, solver }, space);
}

/** Values of the coarse controls as a field on the fine nodes, which is zero where no control acts. */
export function prolongControls(
  coarse: Discretiser,
  fine: Discretiser,
  values: ArrayLike<number>,
): Float64Array {
  const field = atNodes(coarse, values).map((value) => value || 0);
  return prolong(coarse, fine, field);
}

export function prolongSets(
  coarse: OptimalitySystem,
  active: ActiveSet,
  fine: OptimalitySystem,
): Sets {
  const [from, to] = [coarse, fine].map(({ discrete }) => discrete.space);
  const state = new Float64Array(fine.nodeCount);
  const controls = leastActiveSet(fine.controls);
  const { nodes, ids } = to.controls;
  for (let k = 0; k < fine.discrete.steps.count; k++) {
    state.set(prolong(from, to, stepOf(coarse.state, from.nodeCount, k)), k * to.nodeCount);
    if (!fine.discrete.formulation.control.bounds) continue;
    const sides = stepOf(active, from.controls.nodes.length, k);
    const field = ids ? undefined : prolongControls(from, to, sides);
    nodes.forEach((node, i) => {
      // A fine control is active only if the coarse ones around it all are, up to rounding.
      const side = field ? Math.trunc(1.01 * field[node]) : sides[i];
      const place = k * nodes.length + i;
      if (side && Number.isFinite(boundValue(fine.controls, side, place)))
        controls[place] ||= Math.sign(side);
    });
  }
  return { controls, states: fine.penalty!.sidesOf(state) };
}
