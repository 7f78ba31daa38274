import type { AnyModel } from '../discretise/discreteProblem.ts';
import { wholeModel } from '../discretise/time/timeMatrices.ts';
import { compileKernels } from '../kernels/kernels.ts';
import { ProblemError } from '../problem/errors.ts';
import { explainingBreakdown } from '../solvers/breakdown.ts';
import { planWithinMemory, reserve } from '../solvers/memory.ts';
import type { ActiveSetSolver, Plan, RemoteSolver, Settings } from '../solvers/methods/method.ts';
import type { Sets } from './newton.ts';
import { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Observer } from '../solvers/progress.ts';
import type { Report } from './report.ts';
import { searchActiveSets, searchRemotely, type Search } from './search.ts';
import { summarise } from './summary.ts';
import { judgeAnswer, type Verdict } from '../solvers/verdict.ts';

/** A problem that is assembled and factored. An adjustable method may search again and again. */
export class PreparedSolve {
  static async prepare(
    space: AnyModel,
    beta: number,
    settings: Settings,
    observer: Observer = {},
  ): Promise<PreparedSolve> {
    const { method, workers } = settings;
    const [kernels, model] = [await compileKernels(), wholeModel(space)];
    observer.onPhase?.('ordering');
    const makePlan = (): Plan => method.plan(model, settings);
    const { plan, workspace, bytes } = reserve(kernels, model, method, makePlan, workers);
    const abandon = await plan.launch?.(beta, bytes);
    try {
      observer.onPhase?.('assembling');
      const system = new OptimalitySystem(workspace, model, model.assemble(workspace), beta);
      observer.onPhase?.('factoring');
      const solver = explainingBreakdown(model, () => plan.start(system));
      return new PreparedSolve(settings, system, solver);
    } catch (error) {
      abandon?.();
      throw error;
    }
  }

  /** Whether a method's memory is within the limit. Nothing is reserved. */
  static fits(space: AnyModel, settings: Settings): boolean {
    const model = wholeModel(space);
    try {
      planWithinMemory(model, settings.method, () => settings.method.plan(model, settings));
      return true;
    } catch (error) {
      if (error instanceof ProblemError) return false;
      throw error;
    }
  }

  private constructor(
    readonly settings: Settings,
    readonly system: OptimalitySystem,
    private readonly solver: ActiveSetSolver | RemoteSolver,
  ) {}

  get peakBytes(): number {
    return this.system.workspace.peakBytes + ('run' in this.solver ? this.solver.workerBytes : 0);
  }

  /** Finds the controls and the state. */
  async search(observer: Observer = {}, guess?: Sets): Promise<Search> {
    const { system, solver } = this;
    if ('run' in solver) return searchRemotely(system, solver, observer);
    observer.onPhase?.('solving');
    await system.workspace.started;

    const search = explainingBreakdown(system.model, () =>
      searchActiveSets(system, solver, this.settings, observer, guess),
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
