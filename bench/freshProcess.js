// Solves the problem on its input once, and then again in stages. Prints the last stage's median time.

import { readFileSync } from 'node:fs';
import { solve } from '../dist/lib/node.js';
import { median } from './measure.js';

const before = process.memoryUsage().rss / 1024;
const { problem, stages } = JSON.parse(readFileSync(0, 'utf8'));
const { seconds, method, nodes, iterations, converged, objective, controlNorm, error } =
  await solve(problem);
const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
const kilobytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;

let times = [seconds];
for (const least of stages) {
  times = [];
  while (times.length < least.solves || times.reduce((a, b) => a + b) < least.seconds)
    times.push((await solve(problem)).seconds);
}
const memory = {
  megabytes: Math.round(kilobytes / 1024),
  grownMegabytes: (kilobytes - before) / 1024,
};
const answer = { method, nodes, iterations, converged, objective, controlNorm, error };
console.log(JSON.stringify({ seconds: median(times), ...answer, ...memory }));
