import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { LiveSolver } from './liveSolver.ts';

export interface TradeOffPoint {
  beta: number;
  misfit: number;
  controlNorm: number;
  objective: number;
  converged: boolean;
}

/** The optimum for each beta, by the fastest method. Its set-up is kept if it can be. */
export async function tradeOff(
  problem: Problem,
  geometry: Geometry,
  betas: number[],
  onPoint: (point: TradeOffPoint) => void,
): Promise<void> {
  const live = new LiveSolver();
  for (const beta of betas) {
    await live.update({ ...problem, beta, solver: {} }, geometry);
    const { misfit, controlNorm, objective, converged } = await live.finish();
    onPoint({ beta, misfit, controlNorm, objective, converged });
  }
}
