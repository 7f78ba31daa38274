import { isCrankNicolson, type Formulation } from '../../formulation/formulation.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Scales } from '../scales.ts';

/** A time for each step. */
export interface Instants {
  count: number;
  times: Float64Array;
}

/** The time steps, at whose ends the states are, and their weights in the cost. A steady problem is one step, and all is 1. */
export interface Steps extends Instants {
  tau: number;
  /** θ, the share of a step's operator that acts on its own state. The rest acts on the state before. */
  implicit: Float64Array;
  /** When the coefficients and the loads are taken, and when the controls' data are. */
  ofLoads: Instants;
  ofControls: Instants;
  /** The times at which the controls are closest to those of the equation itself. */
  controlTimes: Float64Array;
  /** Of the problem's own target, and of any observation that runs over all steps. */
  stateWeights: Float64Array;
  runningWeights: Float64Array;
  controlWeights: Float64Array;
  penaltyWeights: Float64Array;
  /** The state's, with gamma in place of zero: what a preconditioner can invert. */
  perturbedWeights: Float64Array;
}

export function steadySteps({ problem, observation }: Formulation, scales: Scales): Steps {
  const one = Float64Array.of(1);
  const once = { count: 1, times: Float64Array.of(0) };
  return {
    ...once,
    tau: 1,
    implicit: one,
    ofLoads: once,
    ofControls: once,
    controlTimes: once.times,
    penaltyWeights: one,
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

export function timeSteps(formulation: Formulation, scales: Scales): Steps {
  const { problem, observation, control } = formulation;
  const { time, beta, solver } = problem;
  const { end, steps: count, rule = 'rectangle', observe = 'all' } = time!;
  const tau = end / count;
  const last = count - 1;
  // Crank–Nicolson starts with a step of backward Euler, which damps a rough initial state (Rannacher, 1984).
  const implicit = new Float64Array(count)
    .fill(isCrankNicolson(formulation) ? 0.5 : 1)
    .fill(1, 0, 1);
  const ofStates = { count, times: implicit.map((_, k) => (end * (k + 1)) / count) };
  const ofLoads = { count, times: implicit.map((theta, k) => (end * (k + theta)) / count) };
  // A state weighs as much as the operator acts on it.
  const penaltyWeights = implicit.map((theta, k) => tau * (theta + 1 - (implicit[k + 1] ?? 1)));
  if (rule !== 'rectangle') penaltyWeights[0] = penaltyWeights[last] = tau / 2;
  // A Dirichlet control is a value of the state. Any other is a load.
  const isLoad = isCrankNicolson(formulation) && control.kind !== 'dirichlet';
  const controlWeights = isLoad ? new Float64Array(count).fill(tau) : penaltyWeights;

  const runningWeights =
    rule === 'optimize-first' ? new Float64Array(count).fill(tau, 0, last) : penaltyWeights;
  let stateWeights = observe === 'final' ? finalWeights(count) : runningWeights;
  if (!observation.tracked) stateWeights = new Float64Array(count);
  // The paper's tau beta, in natural units: together the steps that are not observed then weigh no more
  // than the control that moves the state there.
  const gamma = solver?.gamma ?? Math.min(1, beta / scales.curvature) / count;
  const perturbation = observation.tracked
    ? gamma * (observe === 'final' ? 1 : tau)
    : tau * standInWeight(problem, scales);
  return {
    ...ofStates,
    tau,
    implicit,
    ofLoads,
    ofControls: isLoad ? ofLoads : ofStates,
    // The adjoint crosses the first step and half of the second at once.
    controlTimes: isLoad ? ofLoads.times.with(0, 0) : ofStates.times,
    penaltyWeights,
    stateWeights,
    runningWeights,
    controlWeights,
    perturbedWeights: stateWeights.map((weight) => weight || perturbation),
  };
}

/** By how much a state's part of the operator in the next step exceeds that in its own step k. */
export function carriedShare({ implicit }: Steps, k: number): number {
  return (1 - (implicit[k + 1] ?? 1)) / implicit[k];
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
  { count, times }: Instants,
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
