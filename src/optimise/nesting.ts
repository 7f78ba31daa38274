// The nested approach: Newton's method starts from the sets of the answer on a coarser mesh.
import type { AnyModel } from '../discretise/discreteProblem.ts';
import { atNodes } from '../discretise/controlMatrices.ts';
import { coarserModel, prolong } from '../discretise/nested.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { boundValue, leastActiveSet, type ActiveSet } from '../solvers/activeSet.ts';
import type { Sets } from './newton.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';

/** Up to so many nodes in space, a start from nothing is as quick. */
const SMALL_MESH = 1200;

/** `nested` is the solver's setting. */
export function meshToStartFrom(
  model: AnyModel,
  nested: boolean | number = true,
): AnyModel | undefined {
  const wanted = nested === true ? model.nodeCount > SMALL_MESH : nested;
  return wanted && model.traits.stateBounded ? coarserModel(model) : undefined;
}

/** Values of the coarse controls as a field on the fine nodes, which is zero where no control acts. */
export function prolongControls(
  coarse: AnyModel,
  fine: AnyModel,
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
  const [from, to] = [coarse, fine].map(({ model }) => model.space as AnyModel);
  const [state, controls] = [new Float64Array(fine.nodeCount), leastActiveSet(fine.controls)];
  const { nodes, ids } = to.controls;
  for (let k = 0; k < fine.model.steps.count; k++) {
    state.set(prolong(from, to, stepOf(coarse.state, from.nodeCount, k)), k * to.nodeCount);
    if (!to.traits.bounded) continue;
    const sides = stepOf(active, from.controls.nodes.length, k);
    const field = ids ? undefined : prolongControls(from, to, sides);
    nodes.forEach((node, i) => {
      // A fine control is held only if the coarse ones around it all are, up to rounding.
      const side = field ? Math.trunc(1.01 * field[node]) : sides[i];
      const place = k * nodes.length + i;
      if (side && Number.isFinite(boundValue(fine.controls, side, place)))
        controls[place] ||= Math.sign(side);
    });
  }
  return { controls, states: fine.penalty!.sidesOf(state) };
}
