// Chebyshev semi-iteration on inv(D) A. With a fixed number of steps it is a linear operator, and
// symmetric if A is, so it may stand inside MINRES: as a mass matrix's inverse, or as a smoother.
import type { Workspace } from '../kernels/workspace.ts';
import type { Operator } from './operator.ts';

export interface ChebyshevPlan {
  /** r -= A d */
  subtract: Operator;
  /** inv(D), with zeros for the rows to be left alone. */
  weights: Float64Array;
  /** The part of the spectrum to be damped. */
  interval: [low: number, high: number];
  steps: number;
  /** For vectors of pairs: the weights are complex numbers, or 2 x 2 blocks. */
  pairs?: 'complexChebyshevStep' | 'coupledChebyshevStep';
}

/** Improves x, given its residual r. r is left as the residual before the last update, d. */
export function chebyshev(
  workspace: Workspace,
  { subtract, weights, interval: [low, high], steps, pairs }: ChebyshevPlan,
  x: Float64Array,
  r: Float64Array,
  d: Float64Array,
): void {
  const [centre, radius] = [(high + low) / 2, (high - low) / 2];
  const [atX, atD, atW, atR] = [x, d, weights, r].map((vector) => workspace.address(vector));
  let rho = radius / centre;
  const kernel = pairs ?? 'chebyshevStep';
  const count = pairs ? x.length / 2 : x.length;
  workspace.run(kernel, count, x.length, atX, atD, 0, 1 / centre, atW, atR);
  for (let step = 1; step < steps; step++) {
    subtract(d, r);
    const scale = 2 / (2 * centre - radius * rho);
    const rhoNext = (scale * radius) / 2;
    workspace.run(kernel, count, x.length, atX, atD, rho * rhoNext, scale, atW, atR);
    rho = rhoNext;
  }
}

/** The steps that leave at most this relative error over the interval. */
export function chebyshevSteps([low, high]: [number, number], error: number): number {
  const root = Math.sqrt(high / low);
  return Math.max(1, Math.ceil(Math.log(error / 2) / Math.log((root - 1) / (root + 1))));
}
