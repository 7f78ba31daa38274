import { execFileSync } from 'node:child_process';

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** One solve in a fresh process: its seconds, with nothing compiled yet, and the peak memory. */
export function firstSolve(problem) {
  const program = `
    import { readFileSync } from 'node:fs';
    import { solve } from './dist/lib/node.js';
    const { seconds } = await solve(JSON.parse(readFileSync(0, 'utf8')));
    const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
    const kilobytes = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
    console.log(JSON.stringify({ seconds, megabytes: Math.round(kilobytes / 1024) }));`;
  const options = { input: JSON.stringify(problem), encoding: 'utf8' };
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], options),
  );
}
