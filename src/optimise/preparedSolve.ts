import { assemble, type DiscreteProblem } from '../discretise/discreteProblem.ts';
import { compileKernels } from '../kernels/kernels.ts';
import { ProblemError } from '../problem/errors.ts';
import { explainingBreakdown } from '../solvers/breakdown.ts';
import { planWithinMemory, reserve } from '../solvers/memory.ts';
import type { ActiveSetSolver, Plan, RemoteSolver, Settings } from '../solvers/methods/method.ts';
import { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Observer } from '../solvers/progress.ts';
import { judgeAnswer, type Verdict } from '../solvers/verdict.ts';
import { LinearSteps } from './nonlinear/linearSteps.ts';
import { NewtonSearch } from './nonlinear/newton.ts';
import { stateSolverBytes } from './nonlinear/stateSolver.ts';
import type { Report } from './report.ts';
import { searchActiveSets, searchRemotely, type Search } from './search.ts';
import type { Sets } from './stateBounds.ts';
import { summarise } from './summary.ts';

function planOf(discrete: DiscreteProblem, settings: Settings): Plan {
  const plan = settings.method.plan(discrete, settings);
  return discrete.nonlinear ? { ...plan, bytes: plan.bytes + stateSolverBytes(discrete) } : plan;
}

/** A problem that is assembled and factored. It may be adjusted, and search again. */
export class PreparedSolve {
  static async prepare(
    discrete: DiscreteProblem,
    settings: Settings,
    observer: Observer = {},
  ): Promise<PreparedSolve> {
    const { method, workers } = settings;
    const kernels = await compileKernels();
    observer.onPhase?.('ordering');
    // Newton's method sets the tolerances of each of its steps.
    const ofSteps = discrete.nonlinear ? { ...settings } : settings;
    const makePlan = (): Plan => planOf(discrete, ofSteps);
    const { plan, workspace, bytes } = reserve(kernels, discrete, method, makePlan, workers);
    const abandon = await plan.launch?.(bytes);
    try {
      observer.onPhase?.('assembling');
      const system = new OptimalitySystem(workspace, discrete, assemble(discrete, workspace));
      observer.onPhase?.('factoring');
      const solver = discrete.nonlinear
        ? new LinearSteps(system, plan, ofSteps)
        : explainingBreakdown(discrete, () => plan.start(system));
      return new PreparedSolve(settings, system, solver);
    } catch (error) {
      abandon?.();
      throw error;
    }
  }

  /** Whether a method's memory is within the limit. Nothing is reserved. */
  static fits(discrete: DiscreteProblem, settings: Settings): boolean {
    try {
      planWithinMemory(discrete, settings.method, () => planOf(discrete, settings));
      return true;
    } catch (error) {
      if (error instanceof ProblemError) return false;
      throw error;
    }
  }

  private constructor(
    readonly settings: Settings,
    readonly system: OptimalitySystem,
    private readonly solver: ActiveSetSolver | RemoteSolver | LinearSteps,
  ) {}

  get peakBytes(): number {
    return this.system.workspace.peakBytes + ('run' in this.solver ? this.solver.workerBytes : 0);
  }

  /** A method on other threads has ended them after its one search. */
  get isReusable(): boolean {
    return !('run' in this.solver);
  }

  /** See `OptimalitySystem.adjust`. Only an adjustable method may be given another beta. */
  adjust(discrete: DiscreteProblem, newData: boolean): void {
    this.system.adjust(discrete, newData);
    if (newData) (this.solver as ActiveSetSolver).takeNewData?.();
  }

  /** Finds the controls and the state. */
  async search(observer: Observer = {}, guess?: Partial<Sets>): Promise<Search> {
    const { system, solver } = this;
    if ('run' in solver) return searchRemotely(system, solver, observer);
    observer.onPhase?.('solving');
    await system.workspace.started;

    if (solver instanceof LinearSteps)
      return new NewtonSearch(system, solver, this.settings, observer).run(guess);
    const search = explainingBreakdown(system.discrete, () =>
      searchActiveSets(system, solver, this.settings, observer, { guess }),
    );
    if (!search.complete) solver.updateState?.();
    return search;
  }

  /** Finds the adjoint, and judges the answer by its true residual. */
  judge(search: Search): Verdict {
    if (search.verdict) return search.verdict;
    if (!search.complete) (this.solver as ActiveSetSolver).updateAdjoint?.();
    this.system.activate(search.active);
    search.verdict = judgeAnswer(this.system, this.settings.tolerance);
    return search.verdict;
  }

  finish(search: Search): Omit<Report, 'seconds'> {
    return summarise(this.system, this.settings, search, this.judge(search));
  }

  release(): void {
    this.system.workspace.release();
  }
}
