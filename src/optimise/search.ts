import type { Limits } from '../discretise/discretiser.ts';
import { hasActiveSets } from '../formulation/formulation.ts';
import { multipliersOf, type ActiveSet, type StepSolution } from '../solvers/activeSet.ts';
import { findBalance } from '../solvers/balance.ts';
import type {
  ActiveSetSolver,
  IterationListener,
  RemoteSolver,
  SetsCheck,
  Settings,
} from '../solvers/methods/method.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Moment, Observer } from '../solvers/progress.ts';
import { gradientScale, misfitScale, relative } from '../solvers/rowScales.ts';
import { judgeStep, projectedRows, type Verdict } from '../solvers/verdict.ts';
import { activeSetOf, signsOf, type Branches } from './branches.ts';
import { costOf } from './cost.ts';
import { unmetBounds } from './feasibility.ts';
import { firstBranches, solveWithBounds } from './primalDual.ts';
import type { Abandoned, Level } from './report.ts';
import { RoughSteps } from './roughSteps.ts';
import { solveWithStateBounds, type PenalisedProblem, type Sets } from './stateBounds.ts';

/** A limit on the steps makes the end certain even when inner solves are inexact. */
const MAX_STEPS = 2000;
/** Each damped Newton step holds a whole search for the active controls, so it takes many more steps. */
const MAX_STEPS_WITH_STATE_BOUNDS = 10_000;

/** What the sets may leave unsettled, as a share of the tolerance. */
const NEGLIGIBLE_SHARE = 0.01;

export interface Search {
  iterations: number;
  corrections: number;
  steps: number;
  active: ActiveSet;
  /** The same, with the signs of the free controls if there is sparsity. */
  branches: Branches;
  /** See `multipliersOf`. */
  multipliers: Float64Array;
  failure?: string;
  /** Why the state bounds cannot be met. */
  unmet?: string;
  /** The system already holds all of the answer, which need not be the solver's last. */
  complete?: boolean;
  levels?: Level[];
  abandoned?: Abandoned[];
  /** Set once the answer has been judged. */
  verdict?: Verdict;
  /** Only with nonlinear terms; see `Report`. */
  newtonSteps?: number;
  curvature?: number;
}

export interface SearchStart {
  guess?: Partial<Sets>;
  /** An earlier search, from which this one counts on. */
  after?: Search;
  mostSteps?: number;
}

export function startSearch(system: OptimalitySystem): Search {
  const count = system.places.length;
  return {
    iterations: 0,
    corrections: 0,
    steps: 0,
    active: new Int8Array(count),
    branches: new Int8Array(count),
    multipliers: new Float64Array(count),
  };
}

/** `updateState` and `updateAdjoint` bring the system up to date for an observer who looks. */
export function momentOf(
  system: OptimalitySystem,
  search: Search,
  updateState?: () => void,
  updateAdjoint?: () => void,
): Moment {
  return {
    step: search.steps,
    iteration: search.iterations,
    active: search.active,
    system() {
      updateState?.();
      return system;
    },
    trueResidual() {
      updateState?.();
      updateAdjoint?.();
      system.activate(search.active);
      return judgeStep(system).residual;
    },
  };
}

/** A method that works through other threads takes no bounds, so it has one step. */
export async function searchRemotely(
  system: OptimalitySystem,
  solver: RemoteSolver,
  observer: Observer,
): Promise<Search> {
  const search = { ...startSearch(system), steps: 1, complete: true };
  const failure = await solver.run((residual, updateState) => {
    search.iterations++;
    observer.onIteration?.({ ...momentOf(system, search, updateState), residual });
  }, observer);
  observer.onStep?.({ ...momentOf(system, search), violation: 0, safeguarded: false });
  return { ...search, failure };
}

/** The active-set loop around a method, with its progress told to the observer. */
export function searchActiveSets(
  system: OptimalitySystem,
  solver: ActiveSetSolver,
  { tolerance, method, continuation = false }: Settings,
  observer: Observer,
  { guess = {}, after = startSearch(system), mostSteps }: SearchStart = {},
): Search {
  const { beta, penalty, controls, controlCost } = system;
  const { thresholds } = controlCost;
  const { lower, upper } = controls;
  const search: Search = {
    ...startSearch(system),
    steps: after.steps,
    iterations: after.iterations,
  };
  const best = penalty && new BestIterate(system);
  const maxSteps = mostSteps ?? (penalty ? MAX_STEPS_WITH_STATE_BOUNDS : MAX_STEPS);
  // A balance's equations must hold exactly for its choice of sets.
  const balance = findBalance(system);
  const hasSets = penalty !== undefined || hasActiveSets(system.discrete.formulation);
  const roughSteps = new RoughSteps(penalty !== undefined);
  let gradient: Float64Array;
  let cost: number | undefined;

  const negligible = NEGLIGIBLE_SHARE * tolerance;
  const scaleOfGradient = (u: Float64Array): number => {
    system.spareControls.set(u);
    const weightedControl = system.weightedControlNorm(system.spareControls);
    return gradientScale(system, weightedControl, system.targetNorm);
  };
  const problem: PenalisedProblem = {
    system,
    lower,
    upper,
    thresholds,
    negligibleResidual: () => negligible * misfitScale(system),
    balance,
    scaleBeta: (factor) => (system.beta = beta * factor),
    negligibleGradient: (u) => (negligible * scaleOfGradient(u)) / Math.sqrt(u.length),
    lastActive: () => (search.failure ? null : search.branches),
    lastCost: () =>
      (cost ??=
        costOf(system).objective + (system.matrices.linearisation?.modelCost(system.state) ?? 0)),
    solve(branches, safeguarded, changes) {
      if (search.failure) return null;
      search.steps++;
      search.branches = branches;
      let active = (search.active = thresholds ? activeSetOf(branches) : branches);
      if (thresholds) controlCost.assumeSigns(signsOf(branches));
      const smooth = ({ u, gradient }: StepSolution): StepSolution => ({
        u,
        gradient: controlCost.withoutSigns(gradient),
      });
      let rough: StepSolution | undefined;
      roughSteps.startStep();
      const onIteration: IterationListener = (residual, updateState) => {
        search.iterations++;
        observer.onIteration?.({
          ...momentOf(system, search, updateState, solver.updateAdjoint),
          residual,
        });
      };
      const setsChange: SetsCheck = (solution) => {
        rough = smooth(solution);
        if (!roughSteps.accepts(changes!(rough))) rough = undefined;
        return rough !== undefined;
      };
      const solution = solver.solve(
        active,
        onIteration,
        changes && !balance ? setsChange : undefined,
      );
      ({ gradient, failure: search.failure } = solution);
      if (method.keepsToBounds)
        active = search.active = Int8Array.from(
          solution.u,
          (u, k) => Number(u >= upper[k]) || -Number(u <= lower[k]),
        );
      search.multipliers = multipliersOf(active, gradient);
      cost = undefined;
      if (best) {
        solver.updateState?.();
        solver.updateAdjoint?.();
        if (!search.failure && !rough && system.beta === beta && isWithin(controls, solution.u))
          best.offer(search, problem.lastCost());
      }
      // With state bounds the system is up to date already.
      const updates = best ? [] : [solver.updateState, solver.updateAdjoint];
      observer.onStep?.({
        ...momentOf(system, search, ...updates),
        violation: hasSets
          ? relative(optimalityGap(system, solution), scaleOfGradient(solution.u))
          : 0,
        safeguarded,
        ...(penalty && { epsilon: penalty.epsilon, stateViolation: penalty.violation() }),
      });
      if (search.steps - after.steps >= maxSteps)
        search.failure ??= `the active set did not settle in ${maxSteps} steps`;
      return search.failure ? null : (rough ?? smooth(solution));
    },
  };

  const isAllowed =
    guess.controls && problem.balance?.allows(activeSetOf(guess.controls)) !== false;
  const branches = isAllowed ? guess.controls : undefined;
  if (method.keepsToBounds || !hasSets) problem.solve(search.active, false);
  else if (!penalty) solveWithBounds(problem, branches);
  else {
    const start = {
      controls: branches ?? firstBranches(problem),
      states: guess.states ?? new Int8Array(system.nodeCount),
    };
    solveWithStateBounds(problem, start, continuation);
    if (search.failure) best!.restore(search);
    else search.unmet = unmetBounds(system, solver, gradient!);
    // The answer is judged by the nodes that truly are beyond their bounds.
    penalty.linearise(penalty.sidesOf(), penalty.finalEpsilon);
    search.complete = true;
  }
  search.corrections = after.corrections + (solver.corrections ?? 0);
  return search;
}

/** Of the steps that were solved and keep to the controls' bounds, the one of lowest cost. */
class BestIterate {
  private cost = Infinity;
  private kept?: Pick<Search, 'active' | 'branches' | 'multipliers'> & { x: Float64Array };

  constructor(private readonly system: OptimalitySystem) {}

  offer({ active, branches, multipliers }: Search, cost: number): void {
    if (cost < this.cost) {
      this.cost = cost;
      this.kept = { active, branches, multipliers, x: this.system.x.slice() };
    }
  }

  restore(search: Search): void {
    if (!this.kept) return;
    this.system.x.set(this.kept.x);
    search.active = this.kept.active;
    search.branches = this.kept.branches;
    search.multipliers = this.kept.multipliers;
  }
}

function isWithin({ lower, upper }: Limits, u: Float64Array): boolean {
  return !u.some((value, k) => value < lower[k] || value > upper[k]);
}

function optimalityGap(system: OptimalitySystem, { u, gradient }: StepSolution): number {
  const row = projectedRows(system);
  let squares = 0;
  for (let k = 0; k < u.length; k++) squares += row(k, u[k], -gradient[k]) ** 2;
  return Math.sqrt(squares);
}
