import type { Report } from '../optimise/report.ts';
import { settleMesh, solveProblem } from '../optimise/solve.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import type { Moment } from '../solvers/progress.ts';

export interface RacePoint {
  /** The active-set step, from 1. */
  step: number;
  iteration: number;
  seconds: number;
  /** In the norm that the method minimises; null for a step without iterations. */
  own: number | null;
  true: number;
}

export interface RaceResult {
  report: Report;
  setUpSeconds: number;
  solveSeconds: number;
  bytes: number;
  controls: Float64Array;
}

/** One timed solve, on the last mesh if there is an accuracy. The clock stops while true residuals are computed for the onlooker. */
export async function race(
  given: Problem,
  domain: Geometry,
  onPoint?: (point: RacePoint) => void,
): Promise<RaceResult> {
  const { problem, geometry } = await settleMesh(given, domain);
  let [started, ready, paused] = [0, 0, 0];
  const record = ({ step, iteration, trueResidual }: Moment, own: number | null): void => {
    if (!onPoint) return;
    const now = performance.now();
    onPoint({
      step,
      iteration,
      seconds: (now - started - paused) / 1000,
      own,
      true: trueResidual(),
    });
    paused += performance.now() - now;
  };
  const { report, prepared } = await solveProblem(problem, geometry, {
    onPhase(phase) {
      if (phase === 'ordering') started ||= performance.now();
      if (phase === 'solving') ready = performance.now();
    },
    async beforeIteration(update) {
      const now = performance.now();
      if (onPoint) await update();
      paused += performance.now() - now;
    },
    onIteration: (event) => record(event, event.residual),
    onStep: (event) => record(event, null),
  });
  const solveSeconds = (performance.now() - ready - paused) / 1000;
  const { system } = prepared;
  const result = {
    report: { ...report, seconds: report.seconds - paused / 1000 },
    setUpSeconds: (ready - started) / 1000,
    solveSeconds,
    bytes: prepared.peakBytes,
    controls: system.controlValues(),
  };
  prepared.release();
  return result;
}
