import type { AnyModel } from '../fem/buildModel.ts';
import { wholeModel } from '../fem/time/timeModel.ts';
import { compileKernels } from '../kernels/kernels.ts';
import { explainingBreakdown } from './breakdown.ts';
import { reserve } from './memory.ts';
import type { HeldSolver, Plan, RemoteSolver, Settings } from './methods/method.ts';
import { chooseSettings } from './methods/settings.ts';
import { meshToStartFrom, prolongSets } from './nesting.ts';
import type { Sets } from './newton.ts';
import { OptimalitySystem } from './optimalitySystem.ts';
import type { Observer } from './progress.ts';
import type { Level, Report } from './report.ts';
import { searchActiveSets, searchRemotely, type Search } from './search.ts';
import { summarise } from './summary.ts';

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
      return new PreparedSolve(space, settings, system, solver);
    } catch (error) {
      abandon?.();
      throw error;
    }
  }

  private constructor(
    private readonly space: AnyModel,
    readonly settings: Settings,
    readonly system: OptimalitySystem,
    private readonly solver: HeldSolver | RemoteSolver,
  ) {}

  get peakBytes(): number {
    return this.system.workspace.peakBytes + ('run' in this.solver ? this.solver.workerBytes : 0);
  }

  /** Finds the controls and the state. */
  async search(observer: Observer = {}): Promise<Search> {
    const { system, solver } = this;
    if ('run' in solver) return searchRemotely(system, solver, observer);
    observer.onPhase?.('solving');
    await system.workspace.started;
    const { sets, levels } = await this.startFromCoarser();
    const search = explainingBreakdown(system.model, () =>
      searchActiveSets(system, solver, this.settings, observer, sets),
    );
    if (!search.complete) solver.updateState?.();
    return { ...search, levels };
  }

  /** Finds the adjoint, and judges the answer by its true residual. */
  finish(search: Search): Omit<Report, 'seconds'> {
    if (!search.complete) (this.solver as HeldSolver).updateAdjoint?.();
    this.system.activate(search.active);
    return summarise(this.system, this.settings, search);
  }

  release(): void {
    this.system.workspace.release();
  }

  private async startFromCoarser(): Promise<{ sets?: Sets; levels?: Level[] }> {
    const { space, system, settings } = this;
    const { nested } = settings;
    const model = meshToStartFrom(space, nested);
    if (!model) return {};
    const choice = {
      ...space.problem.solver,
      nested: typeof nested === 'number' ? nested - 1 : nested,
    };
    const coarse = await PreparedSolve.prepare(model, system.beta, chooseSettings(choice, model));
    const { active, levels = [], steps, iterations } = await coarse.search();
    const sets = prolongSets(coarse.system, active, system);
    coarse.release();
    return {
      sets,
      levels: [
        ...levels,
        { nodes: model.nodeCount / model.components, outerIterations: steps, iterations },
      ],
    };
  }
}
