import { execFileSync } from 'node:child_process';

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The peak resident memory of a fresh process that solves the problem once. */
export function peakMegabytes(problem) {
  const program = `
    import { readFileSync } from 'node:fs';
    import { solve } from './dist/lib/node.js';
    await solve(JSON.parse(readFileSync(0, 'utf8')));
    const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
    console.log(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));`;
  const options = { input: JSON.stringify(problem), encoding: 'utf8' };
  return Math.round(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], options) / 1024,
  );
}
