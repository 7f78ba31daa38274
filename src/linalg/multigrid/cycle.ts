// Multigrid cycles with Chebyshev smoothing, as a linear operator.
import type { Workspace } from '../../kernels/workspace.ts';
import { chebyshev, type ChebyshevPlan } from '../chebyshev.ts';
import type { Operator } from '../operator.ts';
import type { Level } from './levels.ts';

/** The smoother takes so many steps, and damps the eigenvalues down to a share of the largest. */
export interface Effort {
  steps: number;
  share: number;
  cycles: number;
}

export interface CycleLevel extends Omit<Level, 'A'>, Pick<ChebyshevPlan, 'pairs'> {
  /** r -= A d */
  subtract: Operator;
  /** The next level is visited twice. */
  twice: boolean;
}

/** Aggregates interpolate less well than meshes, and need a W-cycle to stay mesh independent. It must not cost too much. */
export function visitsTwice(levels: Level[], depth: number, geometricLevels: number): boolean {
  const entriesAt = (k: number): number => levels[k]?.A.data.index.length ?? Infinity;
  return depth >= geometricLevels && 3 * entriesAt(depth + 1) < 1.2 * entriesAt(depth);
}

/** Without a solver for the `coarsest` level, that too is only smoothed. */
export function cycling(
  workspace: Workspace,
  levels: CycleLevel[],
  coarsest: Operator | undefined,
  { steps, share, cycles }: Effort,
): Operator {
  /** Improves a level's x. Its r is the residual before, and also afterwards if `again`. */
  const cycle = (depth: number, x: Float64Array, again: boolean): void => {
    const { P, R, subtract, weights, largest, pairs, twice, r, d } = levels[depth];
    if (!P && coarsest) {
      coarsest(r, d);
      workspace.axpy(1, d, x);
      return void r.fill(0);
    }
    const smoother: ChebyshevPlan = {
      subtract,
      weights,
      interval: [share * largest, largest],
      steps,
      pairs,
    };
    chebyshev(workspace, smoother, x, r, d);
    subtract(d, r);
    if (P && R) {
      const coarse = levels[depth + 1];
      R.multiply(r, coarse.r);
      workspace.zero(coarse.x);
      if (twice && (coarse.P || !coarsest)) cycle(depth + 1, coarse.x, true);
      cycle(depth + 1, coarse.x, false);
      P.multiply(coarse.x, d);
      workspace.axpy(1, d, x);
      subtract(d, r);
    }
    chebyshev(workspace, smoother, x, r, d);
    if (again) subtract(d, r);
  };
  return (b, x) => {
    workspace.assign(levels[0].r, b);
    workspace.zero(x);
    for (let k = 1; k <= cycles; k++) cycle(0, x, k < cycles);
  };
}
