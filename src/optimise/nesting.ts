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

/** The coarse step that a fine step's middle lies in. */
function coarseStep(coarse: OptimalitySystem, fine: OptimalitySystem, k: number): number {
  return Math.floor(((k + 0.5) * coarse.discrete.steps.count) / fine.discrete.steps.count);
}

function prolongField(
  coarse: OptimalitySystem,
  fine: OptimalitySystem,
  field: 'state' | 'adjoint',
): Float64Array {
  const [from, to] = [coarse, fine].map(({ discrete }) => discrete.space);
  const out = new Float64Array(fine.nodeCount);
  for (let k = 0; k < fine.discrete.steps.count; k++)
    out.set(
      prolong(from, to, stepOf(coarse[field], from.nodeCount, coarseStep(coarse, fine, k))),
      k * to.nodeCount,
    );
  return out;
}

export function prolongSets(
  coarse: OptimalitySystem,
  branches: Branches,
  fine: OptimalitySystem,
): Partial<Sets> {
  const controls = prolongBranches(coarse, branches, fine);
  return fine.penalty
    ? { controls, states: fine.penalty.sidesOf(prolongField(coarse, fine, 'state')) }
    : { controls };
}

/** A coarse answer as a vector of the fine system. */
export function prolongAnswer(coarse: OptimalitySystem, fine: OptimalitySystem): Float64Array {
  const [from, to] = [coarse, fine].map(({ discrete }) => discrete.space);
  const x = new Float64Array(fine.x.length);
  x.set(prolongField(coarse, fine, 'state'));
  x.set(prolongField(coarse, fine, 'adjoint'), x.length - fine.nodeCount);
  const u = coarse.controlValues();
  const { nodes, ids, actuators } = to.controls;
  for (let k = 0; k < fine.discrete.steps.count; k++) {
    const own = stepOf(u, from.controls.nodes.length, coarseStep(coarse, fine, k));
    const field = ids || actuators ? undefined : prolongControls(from, to, own);
    nodes.forEach(
      (node, i) => (x[fine.places[k * nodes.length + i]] = field ? field[node] : own[i]),
    );
  }
  return x;
}

function prolongBranches(
  coarse: OptimalitySystem,
  branches: Branches,
  fine: OptimalitySystem,
): Branches {
  const from = coarse.discrete.space;
  const { space, steps, formulation } = fine.discrete;
  const limits = { ...fine.controls, thresholds: fine.controlCost.thresholds };
  const controls = leastActiveSet(limits);
  const { nodes, ids, actuators } = space.controls;
  if (!hasActiveSets(formulation)) return controls;
  for (let k = 0; k < steps.count; k++) {
    const own = stepOf(branches, from.controls.nodes.length, coarseStep(coarse, fine, k));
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
