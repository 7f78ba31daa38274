import type { Model } from '../fem/model.ts';
import { explainingBreakdown } from './breakdown.ts';
import { reserve } from './memory.ts';
import type { HeldSolver, Settings } from './methods/method.ts';
import { OptimalitySystem } from './optimalitySystem.ts';
import type { Observer } from './progress.ts';
import type { Report } from './report.ts';
import { searchActiveSets, type Search } from './search.ts';
import { summarise } from './summary.ts';

/** A problem that is assembled and factored. An adjustable method may search again and again. */
export class PreparedSolve {
  readonly system: OptimalitySystem;
  private readonly solver: HeldSolver;

  constructor(
    kernels: WebAssembly.Module,
    model: Model,
    beta: number,
    readonly settings: Settings,
    observer: Observer = {},
  ) {
    const { method } = settings;
    observer.onPhase?.('ordering');
    const { plan, workspace } = reserve(kernels, model, method, () => method.plan(model, settings));
    observer.onPhase?.('assembling');
    this.system = new OptimalitySystem(workspace, model, model.assemble(workspace), beta);
    observer.onPhase?.('factoring');
    this.solver = explainingBreakdown(model, () => plan.start(this.system));
  }

  /** Finds the controls and the state. */
  search(observer: Observer = {}): Search {
    const { system, solver } = this;
    observer.onPhase?.('solving');
    const search = explainingBreakdown(system.model, () =>
      searchActiveSets(system, solver, this.settings, observer),
    );
    solver.updateState?.();
    return search;
  }

  /** Finds the adjoint, and judges the answer by its true residual. */
  finish(search: Search): Omit<Report, 'seconds'> {
    this.solver.updateAdjoint?.();
    this.system.activate(search.active);
    return summarise(this.system, this.settings, search);
  }

  release(): void {
    this.system.workspace.release();
  }
}
