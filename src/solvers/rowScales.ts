// The optimality system has three blocks of rows: the state equation, the adjoint equation and the gradient.
// Each has its own unit, so each block's residual is measured against the terms of that block alone.
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { isWhollyObserved } from '../formulation/formulation.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

/**
 * Where a block's own terms vanish, as when every control is zero, it is measured against this share of the
 * terms that would change the state by its own size. Below that, digits would only be those of rounding.
 */
const FLOOR = 1e-4;
/**
 * K y is a difference of far larger terms, which leave rounding in it. They count by this share, so that
 * the default tolerance can be met on an ordinary mesh, but raise the scale by no more than this factor.
 */
const CANCELLING_SHARE = 2e-5;
const MOST_RAISE = 1e3;

/** A control at a vertex acts on about so many edges at most. */
const MOST_DEGREE = 5;

export interface RowScales {
  state: number;
  adjoint: number;
  gradient: number;
}

/** The adjoint equation's terms: M target, M y, and the penalty's force. */
export function misfitScale(system: OptimalitySystem): number {
  const { workspace, discrete, matrices, state, head, targetNorm, penalty } = system;
  const { stateWeights } = discrete.steps;
  const size = discrete.space.nodeCount;
  let squares = 0;
  stateWeights.forEach((weight, k) => {
    const step = stepOf(state, size, k);
    squares += weight && weight ** 2 * workspace.dot(step, step);
  });
  // M y is about as large as M target, as a rule. Only if it may be larger is it worth a product.
  const mayBeLarger =
    matrices.plain || discrete.scales.measure * Math.sqrt(squares) > 2 * targetNorm;
  const misfit = mayBeLarger ? system.normOfRows(matrices.adjointResidual(state, null, head)) : 0;
  // Where little or nothing is observed, those terms may all vanish, and the adjoint with them.
  const { misfitWeight, measure } = discrete.scales;
  const floor =
    matrices.plain || squares === 0
      ? FLOOR * misfitWeight * measure * discrete.steps.tau * workspace.norm(state)
      : 0;
  return Math.max(targetNorm, misfit, penalty?.force() ?? 0, floor);
}

/**
 * A gradient of this size, times N, stands for a change of 1 in a control. Beta alone would be the strict
 * bound, for the roughest controls; a small beta is met halfway, as in the norm that MINRES minimises.
 */
export function effectiveCurvature({ beta, discrete }: OptimalitySystem): number {
  return beta + Math.sqrt(beta * discrete.scales.curvature);
}

/** The gradient that a misfit as large as the state would cause. `misfit` is the `misfitScale`. */
export function gradientOfMisfit({ discrete }: OptimalitySystem, misfit: number): number {
  const { curvature, misfitWeight, measure } = discrete.scales;
  return misfit * Math.sqrt((curvature * controlMeasure(discrete)) / (misfitWeight * measure));
}

/** `weightedControl` is the norm of N u. */
export function gradientScale(
  system: OptimalitySystem,
  weightedControl: number,
  misfit: number,
): number {
  const { formulation, scales } = system.discrete;
  const own =
    effectiveCurvature(system) * weightedControl +
    system.controlCost.loadNorm(system.beta) +
    FLOOR * gradientOfMisfit(system, misfit);
  if (formulation.control.kind !== 'dirichlet' || !isWhollyObserved(formulation)) return own;
  // A Dirichlet control's row is a row of the adjoint equation, and even a rough one is seen by the misfit.
  // So it shares that equation's scale, up to the gradient that controls of this size cause.
  return Math.max(own, Math.min(misfit, MOST_DEGREE * scales.curvature * weightedControl));
}

/** A control's share of the domain or of the boundary, at one time step. */
export function controlMeasure({ formulation, scales, space }: DiscreteProblem): number {
  if (space.controls.actuators) return 1;
  return formulation.control.kind === 'distributed'
    ? scales.measure
    : scales.measure / space.meshSize;
}

/** The size of the terms whose differences the gradient of the smoothness is made of. */
export function smoothingTerms(system: OptimalitySystem): number {
  const { smoothing } = system.controlCost;
  return smoothing
    ? smoothing.largestEntry * system.workspace.norm(system.controlsOf(system.x))
    : 0;
}

/** For the system as it stands. The state's residual must have been computed last, for its reactions. */
export function rowScales(system: OptimalitySystem, misfit: number): RowScales {
  const { workspace, discrete, matrices, penalty, state, adjoint } = system;
  const { diagonal, adjoint: adjointUnit } = discrete.scales;
  const raised = (scale: number, cancelling: number): number =>
    scale + Math.min(CANCELLING_SHARE * cancelling, MOST_RAISE * scale);

  const weightedControl = system.weightedControlNorm(system.controlsOf(system.x));
  const forces = system.loadNorm + system.reactionNorm + system.controlForce(weightedControl);
  const stateTerms = diagonal * workspace.norm(state);
  const adjointTerms = diagonal * workspace.norm(adjoint) + (penalty?.stiffenedNorm() ?? 0);
  // A Dirichlet control's row is a row of the adjoint equation.
  const shareOfRows = matrices.coupling ? 0 : Math.sqrt(system.places.length / system.nodeCount);
  return {
    state: raised(forces + (FLOOR * misfit) / adjointUnit, stateTerms),
    adjoint: raised(misfit, adjointTerms),
    gradient: raised(
      gradientScale(system, weightedControl, misfit),
      shareOfRows * adjointTerms + smoothingTerms(system),
    ),
  };
}

/** A residual over its scale. Where there are no terms at all, a residual of zero is right. */
export function relative(residual: number, scale: number): number {
  return residual === 0 ? 0 : residual / (scale || residual);
}
