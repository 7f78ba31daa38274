import { execFileSync } from 'node:child_process';

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A warm process solves so often at least, and for so long, before the solves that count. */
const WARM_UP = { solves: 1, seconds: 1 };
const TIMED = { solves: 2, seconds: 0.5 };

/** One solve in a fresh process: its seconds, with nothing compiled yet, and the peak memory. */
export const firstSolve = (problem) => inFreshProcess(problem, []);

/** Likewise, but the seconds are the median of later solves. The memory is still that of the first. */
export const warmSolve = (problem) => inFreshProcess(problem, [WARM_UP, TIMED]);

function inFreshProcess(problem, stages) {
  const options = { input: JSON.stringify({ problem, stages }), encoding: 'utf8' };
  return JSON.parse(execFileSync(process.execPath, ['bench/freshProcess.js'], options));
}

export const digits = (value, count = 3) => +value.toPrecision(count);

/** The largest relative difference in the figures that both answers have. */
export function gapBetween(ours, theirs) {
  const keys = ['objective', 'controlMin', 'controlMax'];
  return Math.max(
    ...keys.map((key) => Math.abs(ours[key] - theirs[key]) / Math.max(Math.abs(theirs[key]), 0.01)),
  );
}

export const withWorkers = (problem, workers) => ({
  ...problem,
  solver: { ...problem.solver, workers },
});
