import { buildGraph, type DatasetLoader } from '../problem/buildGraph.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import type { Report } from './report.ts';
import { solveProblem } from './solve.ts';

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
  const { report, prepared, model } = await solveProblem(problem, whole, {
    onIteration: ({ step, iteration, residual }) => onIteration?.({ step, iteration, residual }),
  });
  const { system } = prepared;
  const { graph, intervals } = model.mesh;
  // Copies, so that the answer is the caller's alone and the workspace can go.
  const [state, adjoint] = [system.state.slice(), system.adjoint.slice()];
  const edges = {
    from: graph.from.slice(),
    to: graph.to.slice(),
    intervals: new Int32Array(intervals),
  };
  prepared.release();
  return { ...report, state, adjoint, graph: { vertices: [...graph.ids], ...edges } };
}
