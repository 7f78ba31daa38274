// Semismooth Newton for the penalised state bounds (Ito and Kunisch, 2003). A step solves the problem
// in which the nodes beyond their bound are penalised and the active controls are at their bounds; both sets are
// then read off the answer.
//
// Full steps can cycle. When they stop gaining, epsilon is raised and led back down, and wherever they
// fail again the steps are damped: each keeps to the controls' bounds and ends at the lowest cost on
// its line. The cost is convex and differentiable, so that converges.
import { boundValue, type ActiveSet } from '../solvers/activeSet.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { roundingOf } from '../solvers/verdict.ts';
import type { Branches } from './branches.ts';
import { nextActiveSet, onceForEach, solveWithBounds, type BoundedProblem } from './primalDual.ts';

/** Full steps that may pass without a new low in either the cost or the number of changes. */
const PATIENCE = 5;
/** Continuation starts from this epsilon, in its natural unit, and divides it by this ratio at a time. */
const FIRST_EPSILON = 0.1;
const EPSILON_RATIO = 10;
const BISECTIONS = 60;

export interface Sets {
  controls: Branches;
  states: ActiveSet;
}

/** After each `solve` the system's state is up to date. */
export interface PenalisedProblem extends BoundedProblem {
  system: OptimalitySystem;
  /** The controls that were active in the last solve; null once one has failed. */
  lastActive(): Branches | null;
  /** The cost after the last solve. */
  lastCost(): number;
  /** A residual this small may be left in the adjoint equation, after the last solve. */
  negligibleResidual(): number;
}

export function solveWithStateBounds(
  problem: PenalisedProblem,
  start: Sets,
  continuation: boolean,
): void {
  const penalty = problem.system.penalty!;
  const { finalEpsilon } = penalty;
  penalty.linearise(start.states, finalEpsilon);
  if (!continuation && fullSteps(problem, start.controls, false)) return;

  for (
    let sets = start, epsilon = FIRST_EPSILON * penalty.unitEpsilon;
    ;
    epsilon /= EPSILON_RATIO
  ) {
    const last = epsilon < 2 * finalEpsilon;
    penalty.linearise(sets.states, last ? finalEpsilon : epsilon);
    if (!fullSteps(problem, sets.controls, !continuation)) dampedSteps(problem);
    const controls = problem.lastActive();
    if (last || !controls) return;
    sets = { controls, states: penalty.sides };
  }
}

/** The nodes whose side has changed; none, if all that they leave in the residual is negligible. */
function stateChanges({ system, negligibleResidual }: PenalisedProblem, next: ActiveSet): number {
  const { state } = system;
  const penalty = system.penalty!;
  const { sides, weights, epsilon } = penalty;
  const rounding = roundingOf(system, state);
  let changes = 0;
  let squares = 0;
  for (let i = 0; i < sides.length; i++) {
    if (next[i] === sides[i]) continue;
    changes++;
    const assumed = sides[i] && state[i] - boundValue(penalty, sides[i], i);
    const error = Math.max(0, Math.abs(penalty.excess(i, state[i]) - assumed) - rounding);
    squares += ((error * weights[i]) / epsilon) ** 2;
  }
  return Math.sqrt(squares) <= negligibleResidual() ? 0 : changes;
}

/** False if they stopped gaining before the sets settled. */
function fullSteps(problem: PenalisedProblem, active: ActiveSet, safeguarded: boolean): boolean {
  const penalty = problem.system.penalty!;
  let fewestChanges = Infinity;
  let lowestCost = Infinity;
  for (let patience = PATIENCE; patience > 0; patience--) {
    const update = onceForEach((solution) => {
      const controls = nextActiveSet(problem, { ...solution, active });
      const states = penalty.sidesOf();
      return { controls, states, changes: controls.changes + stateChanges(problem, states) };
    });
    const solution = problem.solve(active, safeguarded, (rough) => update(rough).changes);
    if (!solution) return true;
    const { controls, states, changes } = update(solution);
    if (changes === 0) return true;
    const cost = problem.lastCost();
    if (changes < fewestChanges || cost + 1e-9 * Math.abs(cost) < lowestCost)
      patience = PATIENCE + 1;
    fewestChanges = Math.min(fewestChanges, changes);
    lowestCost = Math.min(lowestCost, cost);
    active = controls.active;
    penalty.linearise(states);
  }
  return false;
}

function dampedSteps(problem: PenalisedProblem): void {
  const { system } = problem;
  const penalty = system.penalty!;
  const [z] = system.split(system.x);
  let point: Float64Array | undefined;
  for (let active = problem.lastActive(); active; active = problem.lastActive()) {
    solveWithBounds(problem, active, true);
    if (!problem.lastActive() || stateChanges(problem, penalty.sidesOf()) === 0) return;
    const share = point ? bestShare(system, point, z) : 1;
    point = point?.map((value, i) => value + share * (z[i] - value)) ?? z.slice();
    const sides = penalty.sidesOf(point);
    // The same set would give the same step: only rounding is left to gain.
    if (sides.every((side, i) => side === penalty.sides[i])) point = undefined;
    penalty.linearise(point ? sides : penalty.sidesOf());
  }
}

/** The share of the way between two admissible points at which the cost is lowest. */
function bestShare(system: OptimalitySystem, from: Float64Array, to: Float64Array): number {
  const { workspace, matrices, places, nodeCount, scratch, beta, controlCost } = system;
  const { thresholds } = controlCost;
  const penalty = system.penalty!;
  const smoothSlope = (z: Float64Array): number =>
    workspace.scoped(() => {
      const y = workspace.copyOf(z.subarray(0, nodeCount));
      const u = workspace.vector(places.length);
      const descent = workspace.vector(places.length);
      places.forEach((place, k) => (u[k] = z[place]));
      matrices.adjointResidual(y, null, scratch);
      controlCost.addDescent(u, descent, beta);
      const gradient = controlCost.withoutSigns(descent.map((value) => -value));
      const ofControls = places.reduce(
        (sum, place, k) => sum + gradient[k] * (to[place] - from[place]),
        0,
      );
      return scratch.reduce((sum, pull, i) => sum - pull * (to[i] - from[i]), ofControls);
    });
  const first = smoothSlope(from);
  const last = smoothSlope(to);
  const slope = (share: number): number => {
    let sum = 0;
    for (let i = 0; i < nodeCount; i++) {
      const change = to[i] - from[i];
      sum += penalty.weights[i] * change * penalty.excess(i, from[i] + share * change);
    }
    const ofSparsity = thresholds?.reduce((total, threshold, k) => {
      const change = to[places[k]] - from[places[k]];
      return total + threshold * change * Math.sign(from[places[k]] + share * change || -change);
    }, 0);
    return first + share * (last - first) + sum / penalty.epsilon + (ofSparsity ?? 0);
  };
  if (slope(1) <= 0) return 1;
  let low = 0;
  let high = 1;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (slope(middle) > 0) high = middle;
    else low = middle;
  }
  return high;
}
