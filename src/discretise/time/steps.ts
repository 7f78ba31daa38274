import { ProblemError } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Scales } from '../scales.ts';

/** The time steps and their weights in the cost. A steady problem is one step, and all is 1. */
export interface Steps {
  count: number;
  tau: number;
  times: Float64Array;
  stateWeights: Float64Array;
  /** Also those of the state bounds' penalty. */
  controlWeights: Float64Array;
  /** The state's, with gamma in place of zero: what a preconditioner can invert. */
  perturbedWeights: Float64Array;
}

export function steadySteps(): Steps {
  const one = Float64Array.of(1);
  return {
    count: 1,
    tau: 1,
    times: Float64Array.of(0),
    stateWeights: one,
    controlWeights: one,
    perturbedWeights: one,
  };
}

export function timeSteps({ time, beta, solver }: Problem, { curvature }: Scales): Steps {
  const { end, steps: count, rule = 'rectangle', observe = 'all' } = time!;
  const tau = end / count;
  const last = count - 1;
  const controlWeights = new Float64Array(count).fill(tau);
  if (rule !== 'rectangle') controlWeights[0] = controlWeights[last] = tau / 2;

  let stateWeights = controlWeights;
  if (observe === 'final') stateWeights = new Float64Array(count).fill(1, last);
  else if (rule === 'optimize-first') stateWeights = new Float64Array(count).fill(tau, 0, last);
  // The paper's tau beta, in natural units: together the steps that are not observed then weigh no more
  // than the control that moves the state there.
  const gamma = solver?.gamma ?? Math.min(1, beta / curvature) / count;
  const perturbation = gamma * (observe === 'final' ? 1 : tau);
  return {
    count,
    tau,
    times: Float64Array.from({ length: count }, (_, k) => (end * (k + 1)) / count),
    stateWeights,
    controlWeights,
    perturbedWeights: stateWeights.map((weight) => weight || perturbation),
  };
}

/** Step k of a vector with `size` values a step. */
export function stepOf<Vector extends Float64Array | Int8Array | Uint8Array>(
  vector: Vector,
  size: number,
  k: number,
): Vector {
  return vector.subarray(k * size, (k + 1) * size) as Vector;
}

/** One step's values at every step, times that step's weight. */
export function weightedBySteps(
  values: Float64Array,
  weights: Float64Array,
  out: Float64Array = new Float64Array(weights.length * values.length),
): Float64Array {
  for (let k = 0, at = 0; k < weights.length; k++)
    for (let i = 0; i < values.length; i++) out[at++] = weights[k] * values[i];
  return out;
}

/** What `make` gives for each step. Steps with the same key share it; a key of undefined is no other's. */
export function sharedBySteps<T>(
  count: number,
  keyOf: (step: number) => unknown,
  make: (step: number) => T,
): T[] {
  const made = new Map<unknown, T>();
  return Array.from({ length: count }, (_, k) => {
    const key = keyOf(k) ?? Symbol();
    if (!made.has(key)) made.set(key, make(k));
    return made.get(key)!;
  });
}

/** Evaluates once if nothing varies. A complaint about data that do is told the time. */
export function atEachStep<T>(
  { count, times }: Steps,
  varies: boolean,
  evaluate: (t: number, step: number) => T,
): T[] {
  return sharedBySteps(
    count,
    (k) => (varies ? k : 0),
    (k) => {
      try {
        return evaluate(times[k], k);
      } catch (error) {
        if (!varies || times[k] === 0 || !(error instanceof ProblemError)) throw error;
        throw new ProblemError(
          error.field,
          `at t = ${Number(times[k].toPrecision(4))}, ${error.reason}`,
        );
      }
    },
  );
}
