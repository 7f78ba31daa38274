// Primal-dual active sets (Hintermüller, Ito and Kunisch, 2002) for a strictly convex quadratic
// cost with bounds, around any solver of the problem in which the active controls are at their bounds. With sparsity
// (Stadler, 2009) a control may be active at zero too, and a free one has a sign; see `branches.ts`.
//
// The plain update can cycle, or wander when beta is small. When it stops gaining, it is run on a
// more strongly regularised problem and led back from there. If that fails too, a descent phase takes
// over, in which every accepted set has a lower cost than the one before. No set can come twice, so
// it ends.
import {
  boundValue,
  leastActiveSet,
  type Balance,
  type StepSolution,
} from '../solvers/activeSet.ts';
import {
  activateViolated,
  activeSetOf,
  freeBranch,
  isCheaper,
  isFree,
  releaseWrongSigns,
  sparsestBranches,
  type Iterate,
  type KinkedLimits,
  type Branches,
} from './branches.ts';

export interface BoundedProblem extends KinkedLimits {
  /** Null if the solver failed, which ends the search. The answer may be a rough one, if `changes` counts any for it. */
  solve(
    active: Branches,
    safeguarded: boolean,
    changes?: (rough: StepSolution) => number,
  ): StepSolution | null;
  balance?: Balance;
  /** Multiplies the problem's own beta by a factor, for the solves that follow. */
  scaleBeta?(factor: number): void;
  /** Beside these controls, a multiplier this small counts as zero, whatever its sign. */
  negligibleGradient(u: Float64Array): number;
}

interface Run {
  active: Branches;
  settled: boolean;
}

/** Steps that the plain update may take without bringing the number of changes down to this share of its low. */
const PATIENCE = 3;
const CLEAR_GAIN = 0.9;
/** Continuation goes up by this factor at a time, and down by ratios between these two. */
const RISE = 100;
const MOST_RISES = 8;
const LARGEST_RATIO = 10;
const SMALLEST_RATIO = 1.1;
/** The balance allows none of the violated controls to be active. */
const STUCK = 'stuck';

/** The plain update: the next set, and how many controls ask to change. */
export function nextActiveSet(
  problem: BoundedProblem,
  current: Iterate,
): { active: Branches; changes: number } {
  const next = activateViolated(problem, current);
  const released = release(problem, current);
  for (let k = 0; k < next.length; k++) if (!isFree(current.active[k])) next[k] = released[k];
  const changes = countChanges(current.active, next);
  return { active: changes ? allowedPart(problem, current, next) : current.active, changes };
}

export function firstBranches(problem: BoundedProblem): Branches {
  return problem.thresholds && !problem.balance
    ? sparsestBranches(problem)
    : leastActiveSet(problem);
}

/** Unless the solver fails, its last solve is the answer. */
export function solveWithBounds(
  problem: BoundedProblem,
  guess?: Branches,
  safeguarded = false,
): void {
  const start = firstBranches(problem);
  let run = plainUpdates(problem, guess ?? start, safeguarded);
  if (run?.settled === false && problem.scaleBeta) {
    run = continuation(problem, problem.scaleBeta, start) ?? run;
    problem.scaleBeta(1);
  }
  if (!run || run.settled) return;
  const feasible = activateUntilFeasible(problem, run.active);
  const known = problem.balance?.feasible;
  if (feasible !== STUCK) descend(problem, feasible);
  else if (known)
    descend(
      problem,
      walk(
        problem,
        known,
        start.map((side, k) => side || freeBranch(problem, k, known[k])),
      ),
    );
  else problem.balance!.requireRoom((active) => problem.solve(active, true));
}

/** A rough answer is looked at by the solver, and again by its caller. */
export function onceForEach<T>(find: (solution: StepSolution) => T): (solution: StepSolution) => T {
  let last: { solution: StepSolution; found: T } | undefined;
  return (solution) => {
    if (last?.solution !== solution) last = { solution, found: find(solution) };
    return last.found;
  };
}

/** The plain update, for as long as it gains. Null if the solver failed. */
function plainUpdates(problem: BoundedProblem, active: Branches, safeguarded: boolean): Run | null {
  let fewestChanges = Infinity;
  for (let patience = PATIENCE; patience > 0; patience--) {
    const update = onceForEach((solution) => nextActiveSet(problem, { ...solution, active }));
    const solution = problem.solve(active, safeguarded, (rough) => update(rough).changes);
    if (!solution) return null;
    const { active: next, changes } = update(solution);
    if (changes === 0) return { active, settled: true };
    if (changes <= CLEAR_GAIN * fewestChanges) {
      fewestChanges = changes;
      patience = PATIENCE + 1;
    }
    active = next;
  }
  return { active, settled: false };
}

/** Settled if it got back to the problem itself; otherwise with the last set that settled on the way. */
function continuation(
  problem: BoundedProblem,
  scaleBeta: (factor: number) => void,
  start: Branches,
): Run | null {
  const runAt = (factor: number, from: Branches): Run | null => {
    scaleBeta(factor);
    return plainUpdates(problem, from, true);
  };
  let [factor, run]: [number, Run | null] = [RISE, runAt(RISE, start)];
  while (run?.settled === false && factor < RISE ** MOST_RISES)
    run = runAt((factor *= RISE), start);
  if (!run?.settled) return null;

  let { active } = run;
  for (let ratio = LARGEST_RATIO; run && factor > 1 && ratio > SMALLEST_RATIO;) {
    const lower = factor < 1.01 * ratio ? 1 : factor / ratio;
    run = runAt(lower, active);
    if (run?.settled) {
      factor = lower;
      active = run.active;
    } else ratio = Math.sqrt(ratio);
  }
  return { active, settled: factor === 1 };
}

function descend(problem: BoundedProblem, best: Iterate | null): void {
  while (best) {
    const released = release(problem, best);
    if (countChanges(best.active, released) === 0) return;
    // The bold move nearly always lowers the cost; the walk is slower, but sure to.
    const bold = activateUntilFeasible(problem, released);
    const trial: Iterate | null =
      bold === STUCK || (bold && !isCheaper(problem, bold, best))
        ? walk(problem, best.u, released)
        : bold;
    if (trial && !isCheaper(problem, trial, best)) {
      // Only rounding is left to gain.
      problem.solve(best.active, true);
      return;
    }
    best = trial;
  }
}

function activateUntilFeasible(
  problem: BoundedProblem,
  active: Branches,
): Iterate | null | typeof STUCK {
  for (;;) {
    const solution = problem.solve(active, true);
    if (!solution) return null;
    const iterate = { ...solution, active };
    const next = activateViolated(problem, iterate);
    if (countChanges(active, next) === 0) return iterate;
    active = allowedPart(problem, iterate, next);
    if (countChanges(active, iterate.active) === 0) return STUCK;
  }
}

/** Moves from a feasible point towards each solution, and activates the first bounds in the way. */
function walk(problem: BoundedProblem, u: Float64Array, active: Branches): Iterate | null {
  for (;;) {
    const solution = problem.solve(active, true);
    if (!solution) return null;
    const iterate = { ...solution, active };
    const next = activateViolated(problem, iterate);
    const reach = u.map((from, k) =>
      next[k] === active[k]
        ? Infinity
        : Math.max(0, (boundValue(problem, next[k], k) - from) / (solution.u[k] - from)) || 0,
    );
    const step = reach.reduce((a, b) => Math.min(a, b));
    if (step === Infinity) return iterate;
    u = u.map((from, k) => from + step * (solution.u[k] - from));
    const stopped = active.map((side, k) => (reach[k] === step ? next[k] : side));
    active = allowedPart(problem, iterate, stopped);
    if (countChanges(active, iterate.active) === 0) return iterate;
  }
}

/** Of the controls that `next` activates, leaves the least violated half free until the balance allows it. */
function allowedPart(problem: BoundedProblem, { u, active }: Iterate, next: Branches): Branches {
  const { balance } = problem;
  if (!balance || balance.allows(activeSetOf(next))) return next;
  const violation = (k: number): number => Math.abs(u[k] - boundValue(problem, next[k], k));
  const added = [...next.keys()]
    .filter((k) => !isFree(next[k]) && isFree(active[k]))
    .sort((a, b) => violation(b) - violation(a));
  const allowed = next.slice();
  while (added.length > 0 && !balance.allows(activeSetOf(allowed)))
    for (const k of added.splice(added.length >> 1))
      allowed[k] =
        active[k] ||
        freeBranch(problem, k, Math.min(Math.max(u[k], problem.lower[k]), problem.upper[k]));
  return allowed;
}

function release(problem: BoundedProblem, iterate: Iterate): Branches {
  const negligible = iterate.active.every(isFree) ? 0 : problem.negligibleGradient(iterate.u);
  return releaseWrongSigns(problem, iterate, negligible);
}

function countChanges(a: Branches, b: Branches): number {
  let count = 0;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) count++;
  return count;
}
