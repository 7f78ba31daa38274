// The controls' block N + S / beta, when smoothness is asked for. Over the time steps it is taken as T ⊗ B:
// B = N + (space / beta) A is factored, and T is tridiagonal, with the steps' weights and the differences in time.
// That is exact if there is one kind of smoothness, and either N is diagonal or no control is active.
import { stepOf } from '../../discretise/time/steps.ts';
import type { Operator } from '../../linalg/operator.ts';
import { collectRows, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';

/** B */
export function smoothedMass({ space, controlCost, beta }: OptimalitySystem): SparseRows {
  const { rows } = space.controlMass.data;
  return collectRows(rows, rows, (visit) => {
    space.controlMass.entries(visit);
    controlCost.smoothing!.inSpace!.entries((k, l, value) => visit(k, l, value / beta));
  });
}

/** With T = L L' for each control, on its free steps, it solves with L, with B at each step, and with L'. */
export function acrossSteps(
  system: OptimalitySystem,
  solvers: Operator[],
  isFree: Uint8Array,
): Operator {
  const { workspace, discrete, controlCost, beta } = system;
  const { controlWeights, count } = discrete.steps;
  const size = isFree.length / count;
  const link = controlCost.smoothing!.inTime / beta;
  const roots = new Float64Array(isFree.length);
  const below = new Float64Array(isFree.length);
  for (let at = 0; at < isFree.length; at++) {
    if (!isFree[at]) continue;
    const k = Math.floor(at / size);
    if (k > 0) below[at] = -link * roots[at - size];
    roots[at] =
      (controlWeights[k] + link * (Number(k > 0) + Number(k < count - 1)) - below[at] ** 2) ** -0.5;
  }
  const inner = workspace.vector(isFree.length);
  return (b, x) => {
    for (let at = 0; at < inner.length; at++)
      inner[at] = roots[at] * (b[at] - (at < size ? 0 : below[at] * inner[at - size]));
    solvers.forEach((solve, k) => solve(stepOf(inner, size, k), stepOf(x, size, k)));
    for (let at = inner.length - 1; at >= 0; at--)
      x[at] =
        roots[at] * (x[at] - (at + size < inner.length ? below[at + size] * x[at + size] : 0));
  };
}

/**
 * The beta that a shift of K should match. Smoothness makes the waves that a small beta would reach dearer: the
 * shortest that a control still moves have the price space × λ in space, or time × ω² in time. The geometric mean of
 * that and of the longest waves' price halves the error on either side.
 */
export function matchingBeta({ beta, discrete }: OptimalitySystem): number {
  const { formulation, space, scales } = discrete;
  const { smoothness } = formulation.control;
  const { curvature } = scales;
  const inSpace = smoothness.space / space.magnitudes.length ** 2;
  const inTime = formulation.time ? smoothness.time / formulation.time.end ** 2 : 0;
  const shortest = beta + Math.cbrt(inSpace ** 2 * curvature) + Math.sqrt(inTime * curvature);
  return shortest === beta ? beta : Math.sqrt(beta * shortest);
}
