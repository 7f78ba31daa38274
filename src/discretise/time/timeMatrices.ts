// A problem in time is a steady one on many copies of the domain. With the capacity's mass matrix Q, its state equation is
//   (Q + θ tau K) y_k - (Q - (1 - θ) tau K) y_(k-1) = tau (f_k + C u_k),
// and its mass matrices carry the weights of the steps.
import {
  coefficientsOf,
  hasActiveSets,
  hasPlainMisfit,
  isCrankNicolson,
  operatorUsesTime,
  type Formulation,
} from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { usesTime } from '../../physics/term.ts';
import type { DiscreteProblem } from '../discreteProblem.ts';
import type { Discretiser, Footprint } from '../discretiser.ts';
import { sumOf, type SpaceMatrices, type SystemMatrices } from '../matrices.ts';
import { BlockDiagonal, WeightedMass } from './blockDiagonal.ts';
import { SteppingMatrix } from './steppingMatrix.ts';
import { atEachStep, sharedBySteps, stepOf } from './steps.ts';

/** Without bounds a shift differs only at the first step, the last, and those between. */
const KINDS_OF_STEP = 3;
/** What an array may lose to alignment, times the arrays of one step. */
const STEP_SLACK = 2048;

/** Which parts must be evaluated anew at each time step. */
function variation(formulation: Formulation): Record<'operator' | 'load' | 'target', boolean> {
  return {
    operator: operatorUsesTime(formulation),
    load: usesTime(coefficientsOf(formulation.loads)),
    target: usesTime(formulation.observation.target),
  };
}

export function footprintInTime(
  formulation: Formulation,
  { footprint, nodeCount, controls: { actuators } }: Discretiser,
): Footprint {
  const { time } = formulation;
  const varies = variation(formulation);
  const each = (differs: boolean, bytes: number): number =>
    (differs ? time!.steps : 1) * (bytes + STEP_SLACK);
  // The first step of Crank–Nicolson has a matrix of its own.
  const ofOperator = (bytes: number): number =>
    each(varies.operator, bytes) + (isCrankNicolson(formulation) ? each(false, bytes) : 0);
  const vector = 8 * nodeCount;
  return {
    assembly:
      footprint.assembly +
      vector +
      ofOperator(footprint.stepMatrix) +
      each(varies.load, vector) +
      (actuators?.usesTime
        ? each(true, SparseMatrix.bytes(actuators.first.rows, actuators.support.members.length))
        : 0) +
      each(varies.target, vector + footprint.target),
    keptRows: time!.steps * nodeCount,
    massInverse: footprint.massInverse,
    inverse: (inner) => ofOperator(footprint.inverse(inner)),
    shiftedInverse: (inner) =>
      varies.operator ||
      hasActiveSets(formulation) ||
      formulation.stateBounds ||
      !hasPlainMisfit(formulation)
        ? each(true, footprint.shiftedInverse(inner))
        : KINDS_OF_STEP * footprint.shiftedInverse(inner),
  };
}

export function matricesInTime(
  discrete: DiscreteProblem,
  space: SpaceMatrices,
  workspace: Workspace,
): SystemMatrices {
  const { steps, nodeCount } = discrete;
  const { count, tau, implicit, ofLoads, stateWeights, controlWeights, perturbedWeights } = steps;
  const varies = variation(discrete.formulation);
  const nodes = space.nodeCount;
  const controls = discrete.space.controls.nodes.length;
  const blocks = varies.operator
    ? atEachStep(ofLoads, true, (t, k) => space.stepMatrix(t, implicit[k] * tau))
    : sharedBySteps(
        count,
        (k) => implicit[k],
        (k) => space.stepMatrix(ofLoads.times[k], implicit[k] * tau),
      );
  // Q - (1 - θ) tau K is a sum of Q and the block.
  const below = blocks.map((block, k) =>
    implicit[k] === 1
      ? space.capacity
      : sumOf(nodes, [
          [space.capacity, 1 / implicit[k]],
          [block, 1 - 1 / implicit[k]],
        ]),
  );
  const loads = atEachStep(steps, varies.load, () => workspace.vector(nodes));
  const targets = atEachStep(steps, varies.target, () => space.newTarget());
  const targetLoads = atEachStep(steps, varies.target, () => workspace.vector(nodes));
  const initial = workspace.vector(nodes);

  const { actuators } = discrete.space.controls;
  const coupling = actuators?.usesTime
    ? atEachStep(ofLoads, true, (t) => SparseMatrix.copyOf(workspace, actuators.at(t)))
    : space.coupling;
  const stiffness = new SteppingMatrix(workspace, blocks, below, nodes);
  const observed = new WeightedMass(workspace, space.observed, stateWeights, nodes);
  return {
    nodeCount,
    space,
    stiffness,
    observed,
    mass: new WeightedMass(workspace, space.mass, perturbedWeights, nodes),
    controlMass: new BlockDiagonal(space.controlMass, controlWeights, controls),
    coupling:
      coupling && new BlockDiagonal(coupling, new Float64Array(count).fill(tau), controls, nodes),
    setData(formulation) {
      atEachStep(ofLoads, varies.load, (t, k) => space.writeLoad(formulation.loads, t, loads[k]));
      atEachStep(steps, varies.target, (t, k) => {
        targets[k].set(formulation.observation.target, t);
        targets[k].load(targetLoads[k]);
      });
      space.writeInitialLoad(formulation.time!.initial, initial);
    },
    stateResidual(state, out) {
      loads.forEach((load, k) => workspace.combine(stepOf(out, nodes, k), tau, load));
      workspace.axpy(1, initial, out);
      if (state) stiffness.multiplyAdd(state, out, -1);
      return 0;
    },
    adjointResidual(state, adjoint, out) {
      targetLoads.forEach((load, k) =>
        workspace.combine(stepOf(out, nodes, k), stateWeights[k], load),
      );
      if (state) observed.multiplyAdd(state, out, -1);
      if (adjoint) stiffness.transposedAdd(adjoint, out, -1);
      return 0;
    },
    misfit(state) {
      const squareAt = (k: number): number => targets[k].misfit(stepOf(state, nodes, k)) ** 2;
      return Math.sqrt(
        stateWeights.reduce((sum, weight, k) => sum + (weight && weight * squareAt(k)), 0),
      );
    },
  };
}
