// Is a stationary point a minimum? On the free controls the cost's Hessian is R − Z' D Z, where R is its Gauss–Newton
// part, which is definite, and D is the size of the law's negative curvature. So it is definite just if the largest
// eigenvalue of Z inv(R) Z' D is below 1. That operator is one linear solve, and being compact it needs few of Lanczos's steps.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { seededRandom } from '../../domain/random.ts';
import { largestSize } from '../../linalg/operator.ts';
import type { ActiveSet } from '../../solvers/activeSet.ts';
import { Breakdown } from '../../solvers/breakdown.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { misfitScale } from '../../solvers/rowScales.ts';
import { uncheckedCost } from '../cost.ts';
import type { LinearSteps } from './linearSteps.ts';
import { askedSize, relinearise, SMALL_STEP } from './lineSearch.ts';
import { solveState } from './stateSolver.ts';

const MOST_STEPS = 15;
const FEWEST_STEPS = 2;
const PROBE_TOLERANCE = 1e-5;

export interface Curvature {
  /** 1 less that eigenvalue, or a lower bound on this. */
  least: number;
  /** If it is not positive: a change of the unknowns along which the cost curves down. */
  direction?: Float64Array;
}

/** A lower bound that needs no solve: the misfit may outweigh the negative curvature node by node. */
export function pointwiseCurvature({
  matrices,
  discrete,
  scratch,
  nodeCount,
}: OptimalitySystem): number {
  const { formulation, steps, space } = discrete;
  const linearisation = matrices.linearisation!;
  const sizes = new Float64Array(nodeCount);
  linearisation.entries(linearisation.negative, (row, _, value) => (sizes[row] += Math.abs(value)));
  const diagonal = scratch.subarray(0, space.nodeCount);
  matrices.space.observed.diagonal(diagonal);
  const low = formulation.lumped ? 1 : space.massSpectrum[0];
  let largest = 0;
  for (let i = 0; i < nodeCount; i++) {
    if (sizes[i] > 0)
      largest = Math.max(
        largest,
        sizes[i] /
          (low *
            steps.stateWeights[Math.floor(i / space.nodeCount)] *
            diagonal[i % space.nodeCount]),
      );
  }
  return 1 - largest;
}

/** The system holds the point, linearised there, and keeps it. */
export function leastCurvature(
  system: OptimalitySystem,
  steps: LinearSteps,
  active: ActiveSet,
): Curvature {
  if (!active.includes(0)) return { least: 1 };
  const bound = pointwiseCurvature(system);
  if (bound > 0) return { least: bound };

  const { x, workspace, state } = system;
  const linearisation = system.matrices.linearisation!;
  const { probe } = linearisation;
  const point = x.slice();
  const force = misfitScale(system);
  linearisation.gaussNewton = true;
  steps.aimAt(PROBE_TOLERANCE, PROBE_TOLERANCE);
  const weigh = (change: Float64Array): Float64Array => {
    const out = new Float64Array(state.length);
    linearisation.entries(linearisation.negative, (i, j, value) => (out[i] -= value * change[j]));
    return out;
  };
  try {
    const solver = steps.restart();
    const respond = (load: Float64Array): Float64Array => {
      probe.set(load);
      const factor = force / workspace.norm(probe) || 1;
      workspace.combine(probe, factor, probe);
      solver.takeNewData?.();
      const { failure } = solver.solve(active, () => {});
      if (failure)
        throw new Breakdown('solver', `the answer’s curvature could not be checked: ${failure}.`);
      solver.updateState?.();
      const response = x.map((value, i) => (value - point[i]) / factor);
      x.set(point);
      return response;
    };
    const random = seededRandom(1);
    return lanczos(respond(weigh(state.map(random))), weigh, respond);
  } finally {
    probe.fill(0);
    linearisation.gaussNewton = false;
    x.set(point);
  }
}

type Mapping = (vector: Float64Array) => Float64Array;

/** In the inner product of D, which `weigh` applies. */
function lanczos(start: Float64Array, weigh: Mapping, respond: Mapping): Curvature {
  const dot = (load: Float64Array, change: Float64Array): number =>
    load.reduce((sum, value, i) => sum + value * change[i], 0);
  const sizeOf = (change: Float64Array): number =>
    Math.sqrt(Math.max(0, dot(weigh(change), change)));
  const basis: Float64Array[] = [];
  const columns: number[][] = [];
  let next = start;
  let size = sizeOf(next);
  if (size === 0) return { least: 1 };
  for (;;) {
    basis.push(next.map((value) => value / size));
    next = respond(weigh(basis.at(-1)!));
    const load = weigh(next);
    const column = basis.map((vector) => dot(load, vector));
    columns.push(column);
    basis.forEach((vector, j) => vector.forEach((value, i) => (next[i] -= column[j] * value)));
    size = sizeOf(next);

    const projected = new Matrix(
      columns.map((row, i) => columns.map((other, j) => row[j] ?? other[i])),
    );
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, {
      assumeSymmetric: true,
    });
    const largest = Math.max(...realEigenvalues);
    const shares = eigenvectorMatrix.getColumn(realEigenvalues.indexOf(largest));
    const error = size * Math.abs(shares.at(-1)!);
    if (largest >= 1)
      return {
        least: 1 - largest,
        direction: start.map((_, i) =>
          basis.reduce((sum, vector, j) => sum + shares[j] * vector[i], 0),
        ),
      };
    const isClear = basis.length >= FEWEST_STEPS && error <= (1 - largest) / 10;
    if (isClear || basis.length >= MOST_STEPS || !(size > 10 * PROBE_TOLERANCE * largest))
      return { least: 1 - largest };
  }
}

/** Moves along a direction of negative curvature for as long as the cost falls. False if it does not. */
export function leaveSaddle(system: OptimalitySystem, direction: Float64Array): boolean {
  const { x, state, places, controls } = system;
  const saddle = x.slice();
  let best = { x: saddle, cost: uncheckedCost(system).objective };
  const gainsAt = (step: number): boolean => {
    for (let i = 0; i < x.length - state.length; i++) x[i] = saddle[i] + step * direction[i];
    places.forEach(
      (place, k) => (x[place] = Math.min(Math.max(x[place], controls.lower[k]), controls.upper[k])),
    );
    const cost = solveState(system) ? Infinity : uncheckedCost(system).objective;
    if (!(cost < best.cost)) return false;
    best = { x: x.slice(), cost };
    return true;
  };
  const first =
    (Math.max(largestSize(state), askedSize(system)) || 1) /
    largestSize(direction.subarray(0, state.length));
  let step = first;
  while (Math.abs(step) > SMALL_STEP ** 2 * first && !gainsAt(step)) step /= -2;
  for (
    let longer = 2 * step;
    best.x !== saddle && Math.abs(longer) < first / SMALL_STEP ** 2 && gainsAt(longer);
  )
    longer *= 2;
  x.set(best.x);
  relinearise(system);
  return best.x !== saddle;
}
