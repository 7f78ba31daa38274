import { buildModel, type AnyModel } from '../fem/buildModel.ts';
import type { Geometry } from '../problem/geometry.ts';
import { compileKernels } from '../kernels/kernels.ts';
import type { Problem } from '../problem/problem.ts';
import { chooseSettings } from './methods/settings.ts';
import { PreparedSolve } from './preparedSolve.ts';
import type { Observer } from './progress.ts';
import type { Report } from './report.ts';

export interface Solved {
  report: Report;
  model: AnyModel;
  /** Holds the fields, until it is released. */
  prepared: PreparedSolve;
}

/** Solves a parsed problem on its built geometry. */
export async function solveProblem(
  problem: Problem,
  geometry: Geometry,
  observer?: Observer,
): Promise<Solved> {
  // Compiling is no part of the time that is reported.
  await compileKernels();
  const started = performance.now();
  const model = buildModel(problem, geometry);
  const settings = chooseSettings(problem.solver, model);
  const prepared = await PreparedSolve.prepare(model, problem.beta, settings, observer);
  const report = prepared.finish(await prepared.search(observer));
  return { report: { ...report, seconds: (performance.now() - started) / 1000 }, model, prepared };
}

export async function solveForReport(problem: Problem, geometry: Geometry): Promise<Report> {
  const { report, prepared } = await solveProblem(problem, geometry);
  prepared.release();
  return report;
}
