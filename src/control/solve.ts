import type { Graph } from '../domain/graph.ts';
import { GraphModel } from '../fem/graph/graphModel.ts';
import { compileKernels } from '../kernels/kernels.ts';
import type { Problem } from '../problem/problem.ts';
import { chooseSettings } from './methods/index.ts';
import type { Observer } from './progress.ts';
import type { Report } from './report.ts';
import { solveModel, type Solved } from './solveModel.ts';

export interface GraphSolution extends Solved {
  report: Report;
  model: GraphModel;
}

/** Solves a parsed problem on its built graph. `observe` gets the model first, to read states by. */
export async function solveOnGraph(
  problem: Problem,
  graph: Graph,
  observe?: (model: GraphModel) => Observer,
): Promise<GraphSolution> {
  const kernels = await compileKernels();
  const started = performance.now();
  const model = new GraphModel(problem, graph);
  const settings = chooseSettings(problem.solver, model.warnings);
  const solved = solveModel(kernels, model, problem.beta, settings, observe?.(model));
  const seconds = (performance.now() - started) / 1000;
  return { ...solved, report: { ...solved.report, seconds }, model };
}
