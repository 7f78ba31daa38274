// What "auto" tries first, and what it changes to if that fails.
import { transformWork } from '../boxModes.ts';
import type { MeshModel } from '../../discretise/mesh/meshDiscretiser.ts';
import type { SpaceModel } from '../../discretise/matrices.ts';
import type { SolverChoice } from '../../problem/problem.ts';
import { minres } from './allAtOnce.ts';
import { complexMultigrid } from './complexMultigrid.ts';
import { directCost, likelyIterations, operatorFactorCost } from './costs.ts';
import { direct } from './direct.ts';
import type { Method, Settings } from './method.ts';
import { cg, condensed } from './reduced.ts';
import { separable } from './separable.ts';

/** Nodes times iterations. A direct solve within the first is over at once, and within the second in about 10 s. */
const INSTANT = 1.2e5;
const BEARABLE = 2e7;
/** By dimension: the nodes, over all time steps, up to which a direct solve's memory is moderate. */
const MODERATE_DIRECT = [0, 3e6, 150_000, 12_000];
/** By dimension: the nodes up to which a factor of K is affordable. */
const AFFORDABLE_FACTOR = [0, Infinity, 600_000, 40_000];
/** From so many multiplications a node on, multigrid overtakes the transforms of a box. */
const QUICK_TRANSFORM = 2100;
/** A reaction below this share of the diffusion leaves K nearly singular, unless a value is fixed. */
const WEAK_REACTION = 1e-5;
/** A state may grow by e to this power in time before the methods that step through it lose their digits. */
const MOST_GROWTH = 5;
/** What a second iterative method is expected to take. */
const SECOND_ITERATIONS = 150;

/** The methods that solve with K alone need it to be positive definite, and far from singular. */
function isHardToInvert({ problem, traits, magnitudes, fixed }: SpaceModel): boolean {
  const { growth, reaction, diffusion, length } = magnitudes;
  if (problem.time) return growth * problem.time.end > MOST_GROWTH;
  const anchored = traits.control === 'dirichlet' || fixed.nodes.length > 0;
  const isWeak = reaction > 0 && reaction * length ** 2 < WEAK_REACTION * diffusion;
  return growth * length ** 2 > diffusion || (!anchored && (isWeak || growth > 0));
}

function directWork(model: SpaceModel): number {
  return directCost(model) * model.nodeCount * (model.problem.time?.steps ?? 1);
}

function isDirectBearable(model: SpaceModel): boolean {
  const { nodeCount, dimension, problem } = model;
  if (problem.time) return directWork(model) <= BEARABLE && !model.fillsIn?.();
  return nodeCount <= MODERATE_DIRECT[dimension] && !model.fillsIn?.();
}

export function firstChoice(model: SpaceModel): Method {
  const { traits, nodeCount, dimension, controls } = model;
  if (isHardToInvert(model) && isDirectBearable(model)) return direct;
  if (!condensed.obstacle?.(traits)) return condensed;
  const bearable = isDirectBearable(model);
  if (bearable && directWork(model) <= INSTANT) return direct;
  if (
    !separable.obstacle?.(traits) &&
    transformWork((model as MeshModel).mesh.box!) <= QUICK_TRANSFORM
  )
    return separable;
  // Multigrid's smoother misses an oblique anisotropy and a nearly incompressible body.
  if (!complexMultigrid.obstacle?.(traits) && !traits.anisotropic && !traits.elastic)
    return complexMultigrid;

  // For these the block preconditioners are not robust.
  const blocksAreWeak = traits.control === 'dirichlet' || traits.partlyObserved;
  if (traits.unsteady) {
    if (controls.ids && !traits.stateBounded) return cg;
    if (bearable && directCost(model) <= likelyIterations(model)) return direct;
    return controls.ids || (blocksAreWeak && nodeCount <= AFFORDABLE_FACTOR[dimension])
      ? cg
      : minres;
  }
  if (model.fillsIn?.()) return controls.ids && !traits.floating ? cg : minres;
  if (
    bearable &&
    (blocksAreWeak || traits.advection || directCost(model) <= likelyIterations(model))
  )
    return direct;
  return blocksAreWeak && !traits.floating && !traits.advection ? cg : minres;
}

export interface Fallback {
  choice: SolverChoice;
  /** For one active-set step, in iterations. */
  cost: number;
}

/** The sturdier methods to change to, in turn. The direct one is the sturdiest, and so the last. */
export function fallbacks(model: SpaceModel, { method, parts }: Settings): Fallback[] {
  if (method === direct) return [];
  const last = model.fillsIn?.()
    ? []
    : [{ choice: { method: direct.id }, cost: directCost(model) }];
  if (isDirectBearable(model)) return last;
  const cost = SECOND_ITERATIONS + operatorFactorCost(model);
  const iterative: SolverChoice[] = [];
  if (method !== minres || parts?.inner !== 'exact')
    iterative.push({ method: minres.id, inner: 'exact' });
  if (method !== cg && !cg.obstacle?.(model.traits)) iterative.push({ method: cg.id });
  return [...iterative.map((choice) => ({ choice, cost })), ...last];
}
