// What "auto" tries first, and what it changes to if that fails.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { MeshDiscretiser } from '../../discretise/mesh/meshDiscretiser.ts';
import { hasActiveSets, isSymmetric, termOf } from '../../formulation/formulation.ts';
import { MAX_WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import { FORMS } from '../../physics/term.ts';
import type { SolverChoice } from '../../problem/problem.ts';
import { transformWork } from '../boxModes.ts';
import { commonBytes } from '../memory.ts';
import { zulehner } from '../preconditioners/forFlow.ts';
import { defaultPreconditioner } from '../preconditioners/index.ts';
import { refusalOf } from '../refusals.ts';
import { minres } from './allAtOnce.ts';
import { complexMultigrid } from './complexMultigrid.ts';
import { directCost, likelyIterations, operatorFactorCost } from './costs.ts';
import { coupledMultigrid } from './coupledMultigrid.ts';
import { direct } from './direct.ts';
import type { Method, Settings } from './method.ts';
import { cg, condensed } from './reduced.ts';
import { schurCg } from './schurCg.ts';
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
/** Up to this curvature of the misfit over beta, CG on the controls takes fewer sweeps through time than MINRES. */
const MILD_CURVATURE = 2e5;
const FEW_SENSORS = 30;
/** What a second iterative method is expected to take. */
const SECOND_ITERATIONS = 150;

/** The methods that solve with K alone need it to be positive definite, and far from singular. */
function isHardToInvert({ formulation, space, fixed }: DiscreteProblem): boolean {
  const { growth, reaction, boundaryReaction, diffusion, capacity, length } = space.magnitudes;
  if (space.isHeldByLaw) return true;
  if (formulation.time) return growth * formulation.time.end > MOST_GROWTH * capacity;
  const anchored = formulation.control.kind === 'dirichlet' || fixed.nodes.length > 0;
  const leak = reaction * length ** 2 + boundaryReaction * length;
  const isWeak = leak > 0 && leak < WEAK_REACTION * diffusion;
  return growth * length ** 2 > diffusion || (!anchored && (isWeak || growth > 0));
}

/** CG on the controls then takes one step for each. */
function hasFewSensorsOnly({ formulation, observed }: DiscreteProblem): boolean {
  const { observation, time, stateBounds, singular, nonlinear } = formulation;
  if (
    observation.tracked ||
    time ||
    stateBounds ||
    singular ||
    nonlinear.length > 0 ||
    hasActiveSets(formulation)
  )
    return false;
  return observed.reduce((count, { trace }) => count + trace.map.rows, 0) <= FEW_SENSORS;
}

function directWork(discrete: DiscreteProblem): number {
  return directCost(discrete) * discrete.nodeCount;
}

function isDirectBearable(discrete: DiscreteProblem): boolean {
  const { nodeCount, dimension } = discrete.space;
  if (discrete.formulation.time)
    return directWork(discrete) <= BEARABLE && !discrete.space.fillsIn();
  return nodeCount <= MODERATE_DIRECT[dimension] && !discrete.space.fillsIn();
}

function fitsMemory(discrete: DiscreteProblem, method: Method): boolean {
  const { bytes } = method.plan(discrete, { method, tolerance: 0, maxIterations: 0 });
  return commonBytes(discrete) + bytes <= MAX_WORKSPACE_BYTES;
}

/** A factor of K serves a flow's other methods for every step and every set, and costs a twelfth of the whole system's. */
function choiceForFlow(discrete: DiscreteProblem): Method {
  const { formulation, space, scales } = discrete;
  const bearable = isDirectBearable(discrete);
  if (formulation.singular || (bearable && directWork(discrete) <= INSTANT)) return direct;
  if (space.nodeCount > AFFORDABLE_FACTOR[2] && !refusalOf(zulehner, formulation)) return minres;
  if (!refusalOf(schurCg, formulation)) return schurCg;
  // Incompressibility makes a flow some fifty times harder to move than the natural units say.
  const isMild =
    !formulation.stateBounds && scales.curvature <= 50 * MILD_CURVATURE * formulation.problem.beta;
  return isMild || space.controls.actuators || !bearable ? cg : direct;
}

export function firstChoice(discrete: DiscreteProblem): Method {
  const { formulation, space } = discrete;
  const { nodeCount, dimension, controls } = space;
  if (space.flow) return choiceForFlow(discrete);
  if (isHardToInvert(discrete) && isDirectBearable(discrete)) return direct;
  if (!refusalOf(condensed, formulation)) return condensed;
  // A few actuators, or none, leave little but solves with K.
  if (
    controls.actuators &&
    !formulation.stateBounds &&
    !formulation.singular &&
    !space.isHeldByLaw &&
    nodeCount <= AFFORDABLE_FACTOR[dimension]
  )
    return cg;
  const bearable = isDirectBearable(discrete);
  if (bearable && directWork(discrete) <= INSTANT) return direct;
  if (hasFewSensorsOnly(discrete) && nodeCount <= AFFORDABLE_FACTOR[dimension]) return cg;
  if (
    !refusalOf(separable, formulation) &&
    transformWork((space as MeshDiscretiser).mesh.box!) <= QUICK_TRANSFORM
  )
    return separable;
  // Multigrid's smoother misses an oblique anisotropy and a nearly incompressible body.
  if (
    !refusalOf(complexMultigrid, formulation) &&
    !termOf(formulation, FORMS.tensor) &&
    !termOf(formulation, FORMS.strain)
  )
    return complexMultigrid;

  const hasFactor = nodeCount <= AFFORDABLE_FACTOR[dimension];
  if (!refusalOf(schurCg, formulation) && hasFactor) return schurCg;
  if (
    !refusalOf(coupledMultigrid, formulation) &&
    !termOf(formulation, FORMS.tensor) &&
    fitsMemory(discrete, coupledMultigrid)
  )
    return coupledMultigrid;
  // For these the block preconditioners are not robust.
  const blocksAreWeak =
    formulation.control.kind === 'dirichlet' ||
    formulation.observation.region ||
    !formulation.observation.tracked;
  if (formulation.time) {
    if (controls.ids && !formulation.stateBounds) return cg;
    if (bearable && directCost(discrete) <= likelyIterations(discrete)) return direct;
    // With bounds, the block preconditioners need a factor for each time step of each active set.
    const suitsCg =
      blocksAreWeak ||
      (hasActiveSets(formulation) &&
        !formulation.stateBounds &&
        discrete.scales.curvature <= MILD_CURVATURE * formulation.problem.beta);
    return controls.ids || (suitsCg && hasFactor) ? cg : minres;
  }
  if (discrete.space.fillsIn()) return controls.ids && !formulation.singular ? cg : minres;
  if (
    bearable &&
    (blocksAreWeak ||
      !isSymmetric(formulation) ||
      directCost(discrete) <= likelyIterations(discrete))
  )
    return direct;
  return blocksAreWeak && !formulation.singular && isSymmetric(formulation) ? cg : minres;
}

export interface Fallback {
  choice: SolverChoice;
  /** For one active-set step, in iterations. */
  cost: number;
}

/** The sturdier methods to change to, in turn. The direct one is the sturdiest, and so the last. */
export function fallbacks(discrete: DiscreteProblem, { method, parts }: Settings): Fallback[] {
  if (method === direct) return [];
  const last = discrete.space.fillsIn()
    ? []
    : [{ choice: { method: direct.id }, cost: directCost(discrete) }];
  if (isDirectBearable(discrete)) return last;
  const cost = SECOND_ITERATIONS + operatorFactorCost(discrete);
  const iterative: SolverChoice[] = [];
  const hasBlocks = !refusalOf(
    defaultPreconditioner(discrete.formulation, minres),
    discrete.formulation,
  );
  if (hasBlocks && (method !== minres || parts?.inner !== 'exact'))
    iterative.push({ method: minres.id, inner: 'exact' });
  if (method !== cg && !refusalOf(cg, discrete.formulation)) iterative.push({ method: cg.id });
  return [...iterative.map((choice) => ({ choice, cost })), ...last];
}
