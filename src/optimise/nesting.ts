// The nested approach: with state bounds or sparsity, the search starts from the sets of the answer on a coarser mesh.
import { atNodes } from '../discretise/controlMatrices.ts';
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { Discretiser } from '../discretise/discretiser.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { coarserProblem, prolong } from '../discretise/twoMeshes.ts';
import { hasActiveSets } from '../formulation/formulation.ts';
import { boundValue, leastActiveSet } from '../solvers/activeSet.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { branchOfRank, rankOf, type Branches } from './branches.ts';
import type { Sets } from './stateBounds.ts';

/** Up to so many nodes in space, a start from nothing is as quick. */
const SMALL_MESH = 1200;

/** As the solver's setting `nested` asks, which counts down from one mesh to the next. */
export function problemToStartFrom({
  formulation,
  space,
}: DiscreteProblem): DiscreteProblem | undefined {
  const { problem, stateBounds, control } = formulation;
  const isSparseField = control.sparsity && !space.controls.ids && !control.actuators;
  const { nested = true } = problem.solver ?? {};
  if (!(stateBounds || isSparseField) || !(nested === true ? space.nodeCount > SMALL_MESH : nested))
    return undefined;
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
  branches: Branches,
  fine: OptimalitySystem,
): Partial<Sets> {
  const [from, to] = [coarse, fine].map(({ discrete }) => discrete.space);
  const controls = prolongBranches(from, branches, fine);
  if (!fine.penalty) return { controls };
  const state = new Float64Array(fine.nodeCount);
  for (let k = 0; k < fine.discrete.steps.count; k++)
    state.set(prolong(from, to, stepOf(coarse.state, from.nodeCount, k)), k * to.nodeCount);
  return { controls, states: fine.penalty.sidesOf(state) };
}

function prolongBranches(from: Discretiser, branches: Branches, fine: OptimalitySystem): Branches {
  const { space, steps, formulation } = fine.discrete;
  const limits = { ...fine.controls, thresholds: fine.controlCost.thresholds };
  const controls = leastActiveSet(limits);
  const { nodes, ids, actuators } = space.controls;
  if (!hasActiveSets(formulation)) return controls;
  for (let k = 0; k < steps.count; k++) {
    const own = stepOf(branches, from.controls.nodes.length, k);
    const ranks = limits.thresholds ? own.map(rankOf) : own;
    const field = ids || actuators ? undefined : prolongControls(from, space, ranks);
    nodes.forEach((node, i) => {
      const place = k * nodes.length + i;
      const rank = field ? field[node] : ranks[i];
      // A fine control is at a bound only if the coarse ones around it all are, up to rounding.
      const side = Math.trunc(1.01 * rank);
      if (limits.thresholds)
        controls[place] = branchOfRank(limits, place, side || Math.sign(Math.trunc(2.01 * rank)));
      else if (side && Number.isFinite(boundValue(limits, side, place)))
        controls[place] ||= Math.sign(side);
    });
  }
  return controls;
}
