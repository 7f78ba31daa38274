import { buildGraph, type DatasetLoader } from '../problem/buildGraph.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import type { Report } from './report.ts';
import { solveOnGraph } from './solve.ts';

export interface SolveOptions {
  /** Called after each Krylov iteration, with the relative residual in the method's own norm. */
  onIteration?(progress: { step: number; iteration: number; residual: number }): void;
}

/** Nodes are numbered as `vertices`, then each edge's interior in turn, from `from` to `to`. */
export interface Solution extends Report {
  state: Float64Array;
  /** Solves the state equation with target - state as its source, and zero Dirichlet values. */
  adjoint: Float64Array;
  graph: { vertices: string[]; from: Int32Array; to: Int32Array; intervals: Int32Array };
}

/** The library's `solve`, given a way to come by the datasets. */
export async function solveWith(
  loadDataset: DatasetLoader,
  input: Problem,
  { onIteration }: SolveOptions = {},
): Promise<Solution> {
  const problem = parseProblem(input);
  const whole = await buildGraph(problem.domain, loadDataset);
  const { report, system, model } = await solveOnGraph(problem, whole, () => ({
    onIteration: ({ step, iteration, residual }) => onIteration?.({ step, iteration, residual }),
  }));
  const { graph, intervals } = model.mesh;
  return {
    ...report,
    // Copies, so that a kept answer does not keep the whole workspace.
    state: system.state.slice(),
    adjoint: system.adjoint.slice(),
    graph: {
      vertices: graph.ids,
      from: graph.from,
      to: graph.to,
      intervals: new Int32Array(intervals),
    },
  };
}
