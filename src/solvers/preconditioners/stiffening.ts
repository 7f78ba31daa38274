// A preconditioner takes the state's block of the cost as W = M + a diagonal. The diagonal stands for the penalty of
// state bounds, for the observations beside the target, and for the convex part of the nonlinear terms' curvature.
import { hasPlainMisfit, type Formulation } from '../../formulation/formulation.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';

export function hasStiffening(formulation: Formulation): boolean {
  return formulation.stateBounds !== undefined || !hasPlainMisfit(formulation);
}

/** The sums of absolute values in each row, which as a diagonal matrix bound the whole from above. */
function rowSumsOfObservations({ matrices, nodeCount }: OptimalitySystem): Float64Array {
  const sums = new Float64Array(nodeCount);
  for (const observation of matrices.observations!)
    observation.entries((row, _, value) => (sums[row] += Math.abs(value)));
  return sums;
}

const ofObservations = new WeakMap<OptimalitySystem, Float64Array>();

/** As the system stands. It is always the same array, in the workspace. */
export function stiffeningOf(system: OptimalitySystem): Float64Array | undefined {
  const { penalty, stiffening, matrices, workspace } = system;
  if (!stiffening) return penalty?.stiffening;
  if (!ofObservations.has(system)) ofObservations.set(system, rowSumsOfObservations(system));
  stiffening.set(ofObservations.get(system)!);
  if (penalty) workspace.axpy(1, penalty.stiffening, stiffening);
  const { linearisation } = matrices;
  linearisation?.entries(
    linearisation.positive,
    (row, _, value) => (stiffening[row] += Math.abs(value)),
  );
  return stiffening;
}
