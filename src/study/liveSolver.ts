import { buildModel, type AnyModel } from '../discretise/discreteProblem.ts';
import { compileKernels } from '../kernels/kernels.ts';
import type { Answer } from '../optimise/answer.ts';
import { searchModel } from '../optimise/attempts.ts';
import type { Report } from '../optimise/report.ts';
import { solveForReport } from '../optimise/solve.ts';
import { costOf, type Cost } from '../optimise/summary.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { traitsOf } from '../problem/traits.ts';
import { AUTO, isAuto } from '../solvers/methods/index.ts';
import type { Observer } from '../solvers/progress.ts';

/** All of a problem that a prepared solve depends on. */
function setUpKey(problem: Problem): string {
  // Left out rather than blanked, since adding a key would change the order of the others.
  const control = { ...problem.control, lower: undefined, upper: undefined, bounds: undefined };
  // Except at the vertices of a steady graph, bounds need another set-up than none do.
  const { bounded: hasBounds, onGraph } = traitsOf(problem);
  const bounded = hasBounds && (!onGraph || problem.time !== undefined);
  return JSON.stringify({ ...problem, title: undefined, beta: undefined, control, bounded });
}

/** Solves a problem that keeps changing, and keeps the last answer to be asked about. */
export class LiveSolver {
  private latest?: Answer;
  private key = '';
  private uncontrolled?: number;

  get answer(): Answer {
    if (!this.latest) throw new Error('There is no answer yet: solve the problem first.');
    return this.latest;
  }

  /** Makes the next update start from nothing. */
  forget(): void {
    this.key = '';
  }

  /** Finds the controls and the state. `observe` is handed the model, to read states by. */
  async update(
    problem: Problem,
    geometry: Geometry,
    observe?: (model: AnyModel) => Observer,
  ): Promise<Answer> {
    await compileKernels();
    const started = performance.now();
    const [previous, key] = [this.latest, setUpKey(problem)];
    const { method } = previous?.prepared.settings ?? {};
    const kept =
      key === this.key && method?.adjustable && !method.obstacle?.(traitsOf(problem))
        ? previous
        : undefined;
    if (key !== this.key) this.uncontrolled = undefined;
    [this.latest, this.key] = [undefined, key];
    if (!kept) previous?.prepared.release();

    const model = kept?.model ?? buildModel(problem, geometry);
    const observer = observe?.(model);
    if (kept) {
      const { system } = kept.prepared;
      system.adjust(problem.beta, system.model.boundsOf(problem.control));
    }
    const { prepared, search } = await searchModel(
      model,
      problem.beta,
      problem.solver,
      observer,
      kept?.prepared,
    );
    const seconds = (performance.now() - started) / 1000;
    this.latest = {
      problem,
      geometry,
      model,
      prepared,
      search,
      adjusted: prepared === kept?.prepared,
      seconds,
    };
    return this.latest;
  }

  /** Completes the last answer with its adjoint and its true residual. */
  async finish(): Promise<Report> {
    const { problem, geometry, prepared, search, seconds, adjusted } = this.answer;
    const started = performance.now();
    // A kept set-up may not reach this far. Solving afresh lets "auto" change to a sturdier method.
    if (adjusted && isAuto(problem.solver) && !prepared.judge(search).met) {
      this.forget();
      await this.update(problem, geometry);
      return this.finish();
    }
    return { ...prepared.finish(search), seconds: seconds + (performance.now() - started) / 1000 };
  }

  cost(): Cost {
    return costOf(this.answer.prepared.system);
  }

  /** The cost when every control is held at zero; null if the state is then not determined. */
  async uncontrolledCost(): Promise<number | null> {
    const { problem, geometry, model } = this.answer;
    if (model.traits.floating) return null;
    const control = { ...problem.control, lower: 0, upper: 0, bounds: undefined };
    // Nothing is left to optimise, so in time one pass through the steps is all that it takes.
    const stepsThrough = problem.time && model.dimension < 3 && model.magnitudes.growth === 0;
    const solver = { method: stepsThrough ? 'cg' : AUTO, nested: false };
    const held = { ...problem, control, solver };
    this.uncontrolled ??= (await solveForReport(held, geometry)).objective;
    return this.uncontrolled;
  }
}
