import { solveProblem, type Solved } from '../control/solve.ts';
import type { Graph } from '../domain/graph.ts';
import { stateErrors } from '../fem/graph/sampling.ts';
import { ProblemError } from '../problem/errors.ts';
import type { Problem } from '../problem/problem.ts';

export interface ConvergenceLevel {
  nodes: number;
  /** The longest interval. */
  h: number;
  control: number;
  l2: number;
  h1: number;
}

/** The reference is up to 2^6 times finer than the last level, as in the paper, and at least 2^2. */
const [FEWEST_EXTRA, MOST_EXTRA] = [2, 6];
const COMFORTABLE_NODES = 8e6;

/** Errors with 2, 4, ..., 2^levels intervals an edge. Returns the reference's number of nodes. */
export async function convergence(
  problem: Problem,
  graph: Graph,
  levels: number,
  onLevel: (level: ConvergenceLevel) => void,
): Promise<number> {
  const solveAt = async (level: number): Promise<Solved> => {
    const solved = await solveProblem(
      { ...problem, mesh: { intervals: 2 ** level }, solver: {} },
      graph,
    );
    if (!solved.report.converged) throw new ProblemError('', solved.report.warnings.join(' '));
    return solved;
  };
  const affordable = Math.floor(Math.log2(COMFORTABLE_NODES / graph.from.length)) - levels;
  const fine = await solveAt(levels + Math.min(Math.max(affordable, FEWEST_EXTRA), MOST_EXTRA));
  const exact = fine.prepared.system.state;
  const longest = graph.length.reduce((a, b) => Math.max(a, b));

  for (let level = 1; level <= levels; level++) {
    const { model, prepared } = await solveAt(level);
    const { state } = prepared.system;
    const control = Math.sqrt(
      model.controls.nodes.reduce((sum, v) => sum + (state[v] - exact[v]) ** 2, 0),
    );
    const errors = stateErrors(model.mesh, state, fine.model.mesh, exact);
    prepared.release();
    onLevel({ nodes: model.nodeCount, h: longest / 2 ** level, control, ...errors });
  }
  fine.prepared.release();
  return fine.report.nodes;
}
