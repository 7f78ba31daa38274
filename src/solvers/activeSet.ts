// Sets of controls that are at their bounds.
import type { Limits } from '../discretise/discretiser.ts';

/** For each control: -1 at its lower bound, 1 at its upper bound, 0 free; and with sparsity also `AT_ZERO`. */
export type ActiveSet = Int8Array;

export const AT_ZERO = 2;

export interface StepSolution {
  u: Float64Array;
  gradient: Float64Array;
}

/** Linear equations on the controls that `solve` keeps, which it can only while some are free. */
export interface Balance {
  allows(active: ActiveSet): boolean;
  /** A point that meets them and the bounds, if one is known. */
  feasible?: Float64Array;
  /** Where no such point is known: finds out by solves whether the bounds leave room, and throws if not. */
  requireRoom(solve: (active: ActiveSet) => StepSolution | null): void;
}

export function boundValue({ lower, upper }: Limits, side: number, k: number): number {
  return side < 0 ? lower[k] : side === AT_ZERO ? 0 : upper[k];
}

/** The step from u to the projection of u + descent: zero just where control k is optimal. */
export function projectedStep(
  { lower, upper }: Limits,
  k: number,
  u: number,
  descent: number,
): number {
  return Math.min(Math.max(descent, lower[k] - u), upper[k] - u);
}

export function freeControls(active: ActiveSet): Int32Array {
  const free = new Int32Array(active.length);
  let count = 0;
  for (let k = 0; k < active.length; k++) if (!active[k]) free[count++] = k;
  return free.subarray(0, count);
}

/** Only controls that have no room are active. */
export function leastActiveSet({ lower, upper }: Limits): ActiveSet {
  const active = new Int8Array(lower.length);
  for (let k = 0; k < active.length; k++) if (lower[k] === upper[k]) active[k] = 1;
  return active;
}

/** Minus the gradient at the active controls: positive at an upper bound, negative at a lower. */
export function multipliersOf(active: ActiveSet, gradient: Float64Array): Float64Array {
  const multipliers = new Float64Array(active.length);
  for (let k = 0; k < active.length; k++) if (active[k]) multipliers[k] = -gradient[k];
  return multipliers;
}
