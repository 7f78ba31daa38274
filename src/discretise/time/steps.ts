import type { Formulation } from '../../formulation/formulation.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Scales } from '../scales.ts';

/** The time steps and their weights in the cost. A steady problem is one step, and all is 1. */
export interface Steps {
  count: number;
  tau: number;
  times: Float64Array;
  /** Of the problem's own target, and of any observation that runs over all steps. */
  stateWeights: Float64Array;
  runningWeights: Float64Array;
  /** Also those of the state bounds' penalty. */
  controlWeights: Float64Array;
  /** The state's, with gamma in place of zero: what a preconditioner can invert. */
  perturbedWeights: Float64Array;
}

export function steadySteps({ problem, observation }: Formulation, scales: Scales): Steps {
  const one = Float64Array.of(1);
  return {
    count: 1,
    tau: 1,
    times: Float64Array.of(0),
    stateWeights: observation.tracked ? one : Float64Array.of(0),
    runningWeights: one,
    controlWeights: one,
    perturbedWeights: observation.tracked ? one : Float64Array.of(standInWeight(problem, scales)),
  };
}

/** Where there is no target, a preconditioner weighs the state as much as the control that moves it. */
function standInWeight({ beta, solver }: Problem, { curvature, misfitWeight }: Scales): number {
  return solver?.gamma ?? misfitWeight * Math.min(1, beta / curvature);
}

export function timeSteps({ problem, observation }: Formulation, scales: Scales): Steps {
  const { time, beta, solver } = problem;
  const { end, steps: count, rule = 'rectangle', observe = 'all' } = time!;
  const tau = end / count;
  const last = count - 1;
  const controlWeights = new Float64Array(count).fill(tau);
  if (rule !== 'rectangle') controlWeights[0] = controlWeights[last] = tau / 2;

  const runningWeights =
    rule === 'optimize-first' ? new Float64Array(count).fill(tau, 0, last) : controlWeights;
  let stateWeights = observe === 'final' ? finalWeights(count) : runningWeights;
  if (!observation.tracked) stateWeights = new Float64Array(count);
  // The paper's tau beta, in natural units: together the steps that are not observed then weigh no more
  // than the control that moves the state there.
  const gamma = solver?.gamma ?? Math.min(1, beta / scales.curvature) / count;
  const perturbation = observation.tracked
    ? gamma * (observe === 'final' ? 1 : tau)
    : tau * standInWeight(problem, scales);
  return {
    count,
    tau,
    times: Float64Array.from({ length: count }, (_, k) => (end * (k + 1)) / count),
    stateWeights,
    runningWeights,
    controlWeights,
    perturbedWeights: stateWeights.map((weight) => weight || perturbation),
  };
}

export function finalWeights(count: number): Float64Array {
  return new Float64Array(count).fill(1, count - 1);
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
