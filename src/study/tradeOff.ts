import { discretise } from '../discretise/discreteProblem.ts';
import { compile } from '../formulation/compile.ts';
import { isUncontrolled } from '../formulation/formulation.ts';
import { largestSize } from '../linalg/operator.ts';
import { ProblemError } from '../problem/errors.ts';
import type { Report } from '../optimise/report.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { LiveSolver } from './liveSolver.ts';

/** The sparsity falls through so many decades, from where it switches every control off. */
const DECADES = 3;
const POINTS_A_DECADE = 8;

export interface TradeOffPoint extends Pick<
  Report,
  'misfit' | 'controlNorm' | 'objective' | 'converged' | 'controlsInUse'
> {
  /** Of beta, or of the sparsity. */
  value: number;
  /** The cost without the sparsity's own term. */
  smoothCost: number;
}

/** The optimum for each of some betas, or else over the sparsity, by the fastest method. Its set-up is kept if it can be. */
export async function tradeOff(
  problem: Problem,
  geometry: Geometry,
  over: number[] | 'sparsity',
  onPoint: (point: TradeOffPoint) => void,
): Promise<void> {
  if (isUncontrolled(compile(problem)))
    throw new ProblemError('control.kind', 'there is no control to trade against the misfit.');
  const live = new LiveSolver();
  const plain = { ...problem, solver: {} };
  for (const value of over === 'sparsity' ? await sparsities(plain, geometry, live) : over) {
    await live.update(
      over === 'sparsity' ? withSparsity(plain, value) : { ...plain, beta: value },
      geometry,
    );
    const { misfit, controlNorm, objective, converged, controlsInUse, terms } = await live.finish();
    const smoothCost = objective - (terms['control.sparsity'] ?? 0);
    onPoint({ value, misfit, controlNorm, objective, converged, controlsInUse, smoothCost });
  }
}

function withSparsity(problem: Problem, sparsity: number): Problem {
  return { ...problem, control: { ...problem.control, sparsity } };
}

/** A control stays at zero while its threshold is above the cost's slope there. */
async function sparsities(
  problem: Problem,
  geometry: Geometry,
  live: LiveSolver,
): Promise<number[]> {
  const { space } = discretise(problem, geometry);
  // Where K is singular the controls cannot all be zero. A large beta makes them nearly so.
  const mustAct = space.singularPart !== undefined || space.isHeldByLaw;
  const idle = mustAct
    ? withSparsity({ ...problem, beta: 1e6 * problem.beta }, 0)
    : {
        ...problem,
        control: { ...problem.control, sparsity: 1, lower: 0, upper: 0, bounds: undefined },
      };
  const {
    prepared: { system },
    search,
  } = await live.update(idle, geometry);
  const slopes = mustAct
    ? system.controlValues().map((u) => u * idle.beta)
    : system.controlCost.thresholds!.map(
        (measure, k) => measure && search.multipliers[k] / measure,
      );
  const largest = largestSize(slopes);
  if (!(largest > 0))
    throw new ProblemError('', 'no control would lower the cost, so there is nothing to trade.');
  return Array.from({ length: DECADES * POINTS_A_DECADE + 1 }, (_, k) =>
    Number((1.01 * largest * 10 ** (-k / POINTS_A_DECADE)).toPrecision(3)),
  );
}
