// Newton's method on the optimality system, which is sequential quadratic programming. A step solves the linearised
// problem with all its bounds, by the problem's own method and only as accurately as the residual deserves. Where the
// Hessian turns out to be indefinite, the step is taken again without the law's negative curvature, as Gauss–Newton's is.
import { hasActiveSets, isUncontrolled } from '../../formulation/formulation.ts';
import { ProblemError } from '../../problem/errors.ts';
import { Breakdown, explainingBreakdown } from '../../solvers/breakdown.ts';
import type { Settings } from '../../solvers/methods/method.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import type { Observer } from '../../solvers/progress.ts';
import { judgeAnswer, type Verdict } from '../../solvers/verdict.ts';
import { costOf } from '../cost.ts';
import { momentOf, startSearch, type Search } from '../search.ts';
import type { Sets } from '../stateBounds.ts';
import { leastCurvature, leaveSaddle, pointwiseCurvature } from './curvature.ts';
import type { LinearSteps } from './linearSteps.ts';
import { LineSearch, relinearise, SMALL_STEP, stateChange } from './lineSearch.ts';
import { startNewton, stateError } from './start.ts';
import { solveState, type StateFault } from './stateSolver.ts';

const MOST_STEPS = 100;
/** If there is no state without control, the search for one with it gives up after so many short steps. */
const MOST_SHORT_STEPS = 4;
const SHORT = 0.1;
/** A linear solve cuts the residual by this factor at least. Active sets need more digits. */
const LOOSEST_GAIN = 1e-2;
const LOOSEST_GAIN_WITH_SETS = 1e-5;
/** The last step aims at this share of the tolerance, so that small values get their digits too. */
const FINAL_SHARE = 0.01;
/** A small residual is believed once the step before it has changed the state by less than this share. */
const SETTLED = 1e-3;
/** Without convexity the active sets need not settle. They get so many steps, or twice what a convex problem took. */
const SETS_WITHOUT_CONVEXITY = 20;
/** Along a step the Hessian must keep this share of its Gauss–Newton part. */
const LEAST_CURVATURE = 1e-3;
const MOST_WAIT = 4;
const MOST_SADDLES = 5;
/** Small steps in a row that do not lower the residual. */
const MOST_IDLE = 4;
/** If a search fails after its cost has fallen by this factor, ever further below zero, there is taken to be no minimum. */
const RUNAWAY = 1000;

export class NewtonSearch {
  private search: Search;
  private guess: Partial<Sets> = {};
  private readonly lineSearch: LineSearch;
  private steps = 0;
  private readonly costs: number[] = [];
  private mostSets = SETS_WITHOUT_CONVEXITY;
  /** After an indefinite Hessian, so many steps are Gauss–Newton's; and so many after the next. */
  private wait = 0;
  private nextWait = 0;

  constructor(
    private readonly system: OptimalitySystem,
    private readonly linear: LinearSteps,
    private readonly settings: Settings,
    private readonly observer: Observer,
  ) {
    this.search = startSearch(system);
    this.lineSearch = new LineSearch(system);
  }

  run(guess: Partial<Sets> = {}): Search {
    const { system } = this;
    const { discrete } = system;
    this.guess = guess;
    const fault = startNewton(system);
    const isHopeless = (found?: StateFault): found is StateFault =>
      found !== undefined && found.cause !== 'indefinite';
    if (isHopeless(fault) && isUncontrolled(discrete.formulation))
      throw stateError(discrete, fault);
    relinearise(system);

    let failure: string | Breakdown | undefined;
    try {
      failure = this.minimise(isHopeless(fault) || discrete.space.isHeldByLaw);
    } catch (error) {
      if (!(error instanceof Breakdown)) throw error;
      failure = error;
    }
    if (failure) this.requireBoundedCost();
    if (failure && this.search.curvature === undefined) {
      // The cause may be that these controls have no state, as those at the start had none.
      const point = system.x.slice();
      const last = solveState(system, true);
      system.x.set(point);
      if (isHopeless(last) && (fault || discrete.space.isHeldByLaw))
        throw stateError(discrete, last);
    }
    if (failure instanceof Breakdown) throw failure;
    return {
      ...this.search,
      complete: true,
      failure,
      newtonSteps: this.steps,
      verdict: this.judge(),
    };
  }

  private judge(): Verdict {
    this.system.measureData();
    return judgeAnswer(this.system, this.settings.tolerance);
  }

  /** Returns the reason if it fails. */
  private minimise(mayHaveNoState: boolean): string | undefined {
    for (let saddles = 0; ; saddles++) {
      const failure = this.findStationaryPoint(mayHaveNoState);
      if (failure || this.system.places.length === 0) return failure;
      const { system, linear, search } = this;
      const { least, direction } = explainingBreakdown(system.discrete, () =>
        leastCurvature(system, linear, search.active),
      );
      search.curvature = least;
      if (!direction) return undefined;
      if (saddles >= MOST_SADDLES || !leaveSaddle(system, direction))
        return 'the answer is a saddle point rather than a minimum, since the cost curves down along some change of the controls';
      search.curvature = undefined;
    }
  }

  private findStationaryPoint(mayHaveNoState: boolean): string | undefined {
    const { system } = this;

    let verdict = this.judge();
    let lowest = Infinity;
    let idle = 0;
    let short = 0;
    while (this.steps < MOST_STEPS) {
      const from = system.x.slice();
      const step = this.takeStep(from, verdict.residual);
      if (typeof step === 'string') return step;
      this.steps++;
      verdict = this.judge();
      const { residual, met } = verdict;
      const { objective } = costOf(system);
      this.costs.push(objective);
      this.observer.onNewtonStep?.({
        ...momentOf(system, this.search),
        ...step,
        newtonStep: this.steps,
        objective,
        residual,
      });

      const change = stateChange(system, from);
      if (met && step.share === 1 && (change <= SETTLED || residual === 0)) return undefined;

      idle = change <= SMALL_STEP && residual >= lowest ? idle + 1 : 0;
      lowest = Math.min(lowest, residual);
      short = step.share < SHORT ? short + 1 : 0;
      if (idle >= MOST_IDLE || (mayHaveNoState && short >= MOST_SHORT_STEPS))
        return `Newton’s method stalled after ${this.steps} steps`;
    }
    return `Newton’s method reached its limit of ${MOST_STEPS} steps`;
  }

  /** With a nonlinear law, a price on the state may gain more from a larger control than that control costs. */
  private requireBoundedCost(): void {
    const { costs } = this;
    const priced = this.system.discrete.formulation.observations.find(({ price }) => price);
    const last = costs.at(-1)!;
    if (priced && last < -RUNAWAY * Math.abs(costs[0]) && last < (1 + SHORT) * costs.at(-3)!)
      throw new ProblemError(
        `${priced.field}.price`,
        `the cost is unbounded below, as far as can be told: it has fallen to ${last.toPrecision(3)} and goes on falling, since this price gains more than the control costs. Bound the control, or give the state a target.`,
      );
  }

  /** Returns the reason if there is no step to take. */
  private takeStep(
    from: Float64Array,
    residual: number,
  ): { share: number; gaussNewton: boolean } | string {
    const { system, settings } = this;
    const { formulation } = system.discrete;
    const loosest =
      hasActiveSets(formulation) || formulation.stateBounds ? LOOSEST_GAIN_WITH_SETS : LOOSEST_GAIN;
    const gain = Math.min(
      loosest,
      Math.max(residual, (FINAL_SHARE * settings.tolerance) / residual),
    );
    const aim = (factor: number): void =>
      this.linear.aimAt(factor, Math.max(settings.tolerance / 2, factor * Math.min(1, residual)));
    aim(gain);

    const isConvex = pointwiseCurvature(system) > 0;
    if (isConvex || this.wait-- <= 0) {
      const share = this.solveStep(from, isConvex ? 'convex' : 'newton')
        ? 0
        : this.lineSearch.search(from, true);
      if (share > 0) {
        this.nextWait = 0;
        return { share, gaussNewton: false };
      }
      this.wait = this.nextWait;
      this.nextWait = Math.min(MOST_WAIT, 2 * this.nextWait || 1);
      // An inexact step need not lead downhill either.
      aim(Math.min(gain, LOOSEST_GAIN_WITH_SETS));
    }
    const failure = this.solveStep(from, 'gauss-newton');
    const share = failure ? 0 : this.lineSearch.search(from, false);
    return share > 0
      ? { share, gaussNewton: true }
      : (failure ?? `the line search found no lower cost in Newton’s step ${this.steps + 1}`);
  }

  /** Leaves the step's end in the system; or else `from`, and returns why. */
  private solveStep(
    from: Float64Array,
    kind: 'convex' | 'newton' | 'gauss-newton',
  ): string | undefined {
    const { system, search: after } = this;
    const linearisation = system.matrices.linearisation!;
    const isRisky = kind === 'newton';
    let failure: string | undefined = 'the Hessian is indefinite';
    linearisation.gaussNewton = kind === 'gauss-newton';
    try {
      system.measureData();
      const search = this.linear.solve(this.observer, {
        guess: this.guess,
        after,
        mostSteps: isRisky ? this.mostSets : undefined,
      });
      const { steps, iterations, corrections } = search;
      this.search = { ...after, steps, iterations, corrections };
      if (!isRisky) this.mostSets = Math.max(this.mostSets, 2 * (steps - after.steps));
      if (search.failure || !isRisky || this.curvesUp(from)) failure = search.failure;
      if (!failure) {
        this.search = search;
        this.guess = { controls: search.branches, states: system.penalty?.sides };
      }
    } catch (error) {
      if (!isRisky || !(error instanceof Breakdown)) throw error;
    } finally {
      linearisation.gaussNewton = false;
      system.beta = system.discrete.formulation.problem.beta;
      if (failure) {
        system.x.set(from);
        relinearise(system);
      }
    }
    return failure;
  }

  /** Whether the Hessian is positive along the step that the system holds the end of. */
  private curvesUp(from: Float64Array): boolean {
    const { workspace, x, matrices, applyCost } = this.system;
    return workspace.scoped(() => {
      const step = workspace.copyOf(this.system.split(x)[0]);
      const curved = workspace.vector(step.length);
      for (let i = 0; i < step.length; i++) step[i] -= from[i];
      const [whole, convex] = [false, true].map((gaussNewton) => {
        matrices.linearisation!.gaussNewton = gaussNewton;
        applyCost(step, curved);
        return workspace.dot(step, curved);
      });
      return whole >= LEAST_CURVATURE * convex;
    });
  }
}
