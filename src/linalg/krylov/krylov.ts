import type { Workspace } from '../../kernels/workspace.ts';
import type { Operator } from '../operator.ts';

export type InnerProduct = (a: Float64Array, b: Float64Array) => number;

/** Improve x in A x = b, where r = b - A x on entry. A method may overwrite r. */
export interface KrylovTask {
  workspace: Workspace;
  apply: Operator;
  precondition: Operator;
  x: Float64Array;
  r: Float64Array;
  /** For the methods that measure inv(P) r, whose entries have the units of x. By default it is Euclidean. */
  product?: InnerProduct;
  /**
   * Hears the method's own residual norm, first before any iteration, and returns true to stop.
   * x is only sure to be up to date after a call of `updateX`, and when the method has returned.
   */
  monitor(iteration: number, residual: number, updateX: () => void): boolean;
}

/**
 * One run, until the monitor stops it or it can go no further. The caller judges and restarts. If the
 * method's assumptions turn out to be false, it returns a sentence that says so.
 */
export type KrylovMethod = (task: KrylovTask) => string | void;

/** The `updateX` of methods that keep x up to date anyway. */
export function alwaysCurrent(): void {}
