import type { Graph } from '../domain/graph.ts';
import { GraphModel } from '../fem/graph/graphModel.ts';
import { compileKernels } from '../kernels/kernels.ts';
import type { Problem } from '../problem/problem.ts';
import { chooseSettings } from './methods/index.ts';
import { PreparedSolve } from './preparedSolve.ts';
import type { Observer } from './progress.ts';
import type { Report } from './report.ts';

export interface Solved {
  report: Report;
  model: GraphModel;
  /** Holds the fields, until it is released. */
  prepared: PreparedSolve;
}

/** Solves a parsed problem on its built graph. */
export async function solveProblem(
  problem: Problem,
  graph: Graph,
  observer?: Observer,
): Promise<Solved> {
  const kernels = await compileKernels();
  const started = performance.now();
  const model = new GraphModel(problem, graph);
  const settings = chooseSettings(problem.solver, model.warnings);
  const prepared = new PreparedSolve(kernels, model, problem.beta, settings, observer);
  const report = prepared.finish(prepared.search(observer));
  return { report: { ...report, seconds: (performance.now() - started) / 1000 }, model, prepared };
}

export async function solveForReport(problem: Problem, graph: Graph): Promise<Report> {
  const { report, prepared } = await solveProblem(problem, graph);
  prepared.release();
  return report;
}
