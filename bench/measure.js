import { execFileSync } from 'node:child_process';

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** One solve in a fresh process: its seconds, with nothing compiled yet, and the peak memory. */
export function firstSolve(problem) {
  const program = `
    import { readFileSync } from 'node:fs';
    import { solve } from './dist/lib/node.js';
    const before = process.memoryUsage().rss / 1024;
    const { seconds, nodes, iterations, converged, objective, controlNorm, error } = await solve(JSON.parse(readFileSync(0, 'utf8')));
    const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
    const kilobytes = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
    const memory = { megabytes: Math.round(kilobytes / 1024), grownMegabytes: (kilobytes - before) / 1024 };
    console.log(JSON.stringify({ seconds, nodes, iterations, converged, objective, controlNorm, error, ...memory }));`;
  const options = { input: JSON.stringify(problem), encoding: 'utf8' };
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], options),
  );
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
