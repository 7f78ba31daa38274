import { solveProblem } from '../control/solve.ts';
import type { Graph } from '../domain/graph.ts';
import type { Problem } from '../problem/problem.ts';

export interface TradeOffPoint {
  beta: number;
  misfit: number;
  controlNorm: number;
  objective: number;
  converged: boolean;
}

/** The optimum for each beta, by the fast path, which is set up only once. */
export async function tradeOff(
  problem: Problem,
  graph: Graph,
  betas: number[],
  onPoint: (point: TradeOffPoint) => void,
): Promise<void> {
  const { model, prepared } = await solveProblem({ ...problem, solver: {} }, graph);
  for (const beta of betas) {
    prepared.system.adjust(beta, model.controls);
    const { misfit, controlNorm, objective, converged } = prepared.finish(prepared.search());
    onPoint({ beta, misfit, controlNorm, objective, converged });
  }
  prepared.release();
}
