// A control's own cost is linear between its bounds, but with sparsity it has a kink at zero. Each control is taken to
// be on one branch of it, or at one of the branches' ends. An active set with two more values says which.
import type { Limits } from '../discretise/discretiser.ts';
import {
  AT_ZERO,
  boundValue,
  leastActiveSet,
  type ActiveSet,
  type StepSolution,
} from '../solvers/activeSet.ts';

/** An active set, in which a free control may also be `POSITIVE` or `NEGATIVE`. 0 leaves its sign open, and its threshold out. */
export type Branches = Int8Array;

const POSITIVE = 3;
const NEGATIVE = -3;

export interface KinkedLimits extends Limits {
  /** With sparsity: what a unit of each control's absolute value costs. */
  thresholds?: Float64Array;
}

/** Its gradient is that of the smooth terms. */
export interface Iterate extends StepSolution {
  active: Branches;
}

export function isFree(branch: number): boolean {
  return branch === 0 || branch === POSITIVE || branch === NEGATIVE;
}

export function activeSetOf(branches: Branches): ActiveSet {
  return branches.map((branch) => (isFree(branch) ? 0 : branch));
}

export function signsOf(branches: Branches): Int8Array {
  return branches.map((branch) => (isFree(branch) ? Math.sign(branch) : 0));
}

/** The branch on which control k is free at a value. */
export function freeBranch({ thresholds, upper }: KinkedLimits, k: number, value: number): number {
  if (!thresholds?.[k]) return 0;
  return value > 0 || (value === 0 && upper[k] > 0) ? POSITIVE : NEGATIVE;
}

/** The end at which a control is as near to zero as its bounds allow. */
function nearestToZero({ lower, upper }: Limits, k: number): number {
  return lower[k] > 0 ? -1 : upper[k] < 0 ? 1 : AT_ZERO;
}

/** Every control that has a threshold is unused. Of the others, only those without any room are active. */
export function sparsestBranches(limits: KinkedLimits): Branches {
  return leastActiveSet(limits).map((side, k) =>
    limits.thresholds?.[k] ? nearestToZero(limits, k) : side,
  );
}

/** Free controls that have left their branch are stopped at its end. One whose sign was open gets it. */
export function activateViolated(limits: KinkedLimits, { u, active }: Iterate): Branches {
  const { lower, upper, thresholds } = limits;
  const next = active.slice();
  for (let k = 0; k < next.length; k++) {
    const branch = active[k];
    if (!isFree(branch)) continue;
    const side = u[k] > upper[k] ? 1 : u[k] < lower[k] ? -1 : 0;
    if (!thresholds?.[k]) next[k] = side;
    else if (branch * u[k] < 0 || (side && boundValue(limits, side, k) === 0))
      next[k] = nearestToZero(limits, k);
    else next[k] = side || branch || freeBranch(limits, k, u[k]);
  }
  return next;
}

/** Active controls are freed towards the side on which the cost falls by more than a `negligible` slope. */
export function releaseWrongSigns(
  limits: KinkedLimits,
  { gradient, active }: Iterate,
  negligible: number,
): Branches {
  const { lower, upper, thresholds } = limits;
  const kept = active.slice();
  for (let k = 0; k < kept.length; k++) {
    if (isFree(kept[k])) continue;
    const value = boundValue(limits, kept[k], k);
    const threshold = thresholds ? thresholds[k] : 0;
    if (value < upper[k] && gradient[k] + (value >= 0 ? threshold : -threshold) < -negligible)
      kept[k] = threshold && (value >= 0 ? POSITIVE : NEGATIVE);
    else if (value > lower[k] && gradient[k] + (value > 0 ? threshold : -threshold) > negligible)
      kept[k] = threshold && (value > 0 ? POSITIVE : NEGATIVE);
  }
  return kept;
}

/** For a quadratic, the change of cost is the mean gradient times the step. */
export function isCheaper({ thresholds }: KinkedLimits, a: Iterate, b: Iterate): boolean {
  const change = (u: number, k: number): number =>
    ((a.gradient[k] + b.gradient[k]) / 2) * (u - b.u[k]) +
    (thresholds ? thresholds[k] * (Math.abs(u) - Math.abs(b.u[k])) : 0);
  return a.u.reduce((sum, u, k) => sum + change(u, k), 0) < 0;
}

/** The branches in their order along the axis, from -2 to 2, so that they can be interpolated. */
export function rankOf(branch: number): number {
  return branch === AT_ZERO ? 0 : isFree(branch) ? Math.sign(branch) : 2 * branch;
}

/** The branch of a rank, or the nearest one that control k has. */
export function branchOfRank(limits: KinkedLimits, k: number, rank: number): number {
  const side = Math.sign(rank);
  if (!limits.thresholds![k]) return Number(limits.lower[k] === limits.upper[k]);
  const bound = boundValue(limits, side, k);
  if (side * bound <= 0 || side === 0 || limits.lower[k] === limits.upper[k])
    return nearestToZero(limits, k);
  return Math.abs(rank) === 2 && Number.isFinite(bound) ? side : side * POSITIVE;
}
