// Iteration counts at full size, and the growth of time and memory, with multigrid and on graphs.
import { solve } from '../dist/lib/node.js';
import { box, datasetProblem, plate, poissonControl } from './cases.js';
import {
  bounded,
  distributed as everydayControl,
  inTime,
  jittered,
} from '../test/support/everyday.js';
import { median, warmSolve } from './measure.js';

const distributed = (domain, inner, beta) =>
  poissonControl(domain, beta, { method: 'minres', inner, tolerance: 1e-6 });

async function counts(name, betas, problemFor, limits) {
  const answers = [];
  for (const beta of betas) {
    const { nodes, iterations, seconds, converged } = await solve(problemFor(beta));
    answers.push({ nodes, iterations, seconds, converged });
  }
  return {
    case: name,
    nodes: answers[0].nodes,
    iterations: answers.map(({ iterations }) => iterations).join(', '),
    goal: limits.map(Math.floor).join(', '),
    seconds: +median(answers.map(({ seconds }) => seconds)).toPrecision(2),
    met: answers.every(({ converged, iterations }, k) => converged && iterations <= limits[k]),
  };
}

export async function poisson() {
  const cases = [
    ['square', box(512, 512), 'gmg'],
    ['square', box(512, 512), 'amg'],
    ['cube', box(64, 64, 64), 'gmg'],
    ['cube', box(64, 64, 64), 'amg'],
    ['plate', plate(0.002), 'amg'],
  ];
  const rows = [];
  for (const [name, domain, inner] of cases) {
    rows.push(
      await counts(
        `${name}, ${inner}`,
        [1e-2, 1e-4, 1e-6, 1e-8],
        (beta) => distributed(domain, inner, beta),
        [30, 30, 30, 30],
      ),
    );
  }
  return rows;
}

/** Ten times the size may cost twelve times as much. */
const IN_STEP = 1.2;

export function scaling() {
  const minres = (inner) => (domain) => distributed(domain, inner, 1e-4);
  const roads = (columns) => ({
    ...datasetProblem('minnesota', 32),
    domain: { kind: 'roads', columns, rows: 100 },
    control: { kind: 'dirichlet', on: { rule: 'random', count: 12 } },
  });
  const pairs = [
    ['Facebook, intervals', (intervals) => datasetProblem('facebook', intervals), 30, 300],
    ['roads, edges', roads, 200, 2000],
    [
      'square, complex-mg',
      (domain) => poissonControl(domain, 1e-4, { method: 'complex-mg' }),
      box(324, 324),
      box(1024, 1024),
    ],
    ['triangles', (side) => everydayControl(jittered(side, 2)), 221, 699],
    ['triangles, bounds', (side) => bounded(jittered(side, 2)), 221, 699],
    ['tetrahedra, bounds', (side) => bounded(jittered(side, 3)), 30, 65],
    ['time, bounds', (side) => inTime(jittered(side, 2), { lower: -15, upper: 20 }), 41, 130],
    ['square, separable', (domain) => poissonControl(domain, 1e-4), box(324, 324), box(1024, 1024)],
    ['square, gmg', minres('gmg'), box(162, 162), box(512, 512)],
    ['cube, gmg', minres('gmg'), box(29, 29, 29), box(64, 64, 64)],
    ['plate, amg', minres('amg'), plate(0.0064), plate(0.002)],
  ];
  const chosen = pairs.filter(([name]) => RegExp(process.env.CASE ?? '').test(name));
  return chosen.map(([name, problemFor, ...sizes]) => {
    const [small, large] = sizes.map((size) => [0, 1, 2].map(() => warmSolve(problemFor(size))));
    const growth = (key) =>
      +(median(large.map((run) => run[key])) / median(small.map((run) => run[key]))).toPrecision(3);
    const [nodes, time, memory] = ['nodes', 'seconds', 'grownMegabytes'].map(growth);
    const met = large[0].converged && Math.max(time, memory) <= IN_STEP * nodes;
    return {
      case: name,
      'nodes ×': nodes,
      'time ×': time,
      'memory ×': memory,
      'large s': +large[0].seconds.toPrecision(2),
      'large MB': large[0].megabytes,
      met,
    };
  });
}
