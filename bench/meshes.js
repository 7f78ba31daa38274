// Iteration counts at full size, and the growth of time and memory, for MINRES with multigrid.
import { solve } from '../dist/lib/node.js';
import { firstSolve, median } from './measure.js';

const box = (...cells) => ({ kind: 'box', cells });
const plate = (size) => ({
  kind: 'drawn',
  size,
  figures: [
    { kind: 'rectangle', from: [0, 0], to: [1, 1] },
    { kind: 'circle', centre: [0.4, 0.5], radius: 0.2 },
  ],
});

function distributed(domain, inner, beta) {
  return {
    ...{
      version: 1,
      domain,
      beta,
      boundary: [{ on: 'all', dirichlet: 0 }],
      control: { kind: 'distributed' },
    },
    target: 'if(x < 0.5 && y < 0.5, 1, 0) + sin(2*pi*x*y)',
    solver: { method: 'minres', inner, tolerance: 1e-6 },
  };
}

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

/** Tables 4.4 and 4.5 of Pearson, Stoll and Wathen, by cells along an edge. */
const PRINTED = {
  S1: { 16: [26, 28, 22], 32: [30, 38, 30], 64: [34, 48, 46] },
  S2: { 16: [36, 38, 30], 32: [44, 54, 44], 64: [50, 74, 70] },
};

export async function neumann() {
  const rows = [];
  for (const [preconditioner, table] of Object.entries(PRINTED)) {
    for (const [cells, printed] of Object.entries(table)) {
      const problemFor = (beta) => ({
        ...{
          version: 1,
          domain: box(+cells, +cells, +cells),
          beta,
          mass: 'lumped',
          control: { kind: 'neumann', on: 'all' },
        },
        target: 'if(x > 0.5 && y < 0.5, sin(y) + z*x, 1)',
        solver: { method: 'minres', preconditioner, inner: 'amg', tolerance: 1e-4 },
      });
      rows.push(
        await counts(
          preconditioner,
          [1e-2, 1e-4, 1e-6],
          problemFor,
          printed.map((count) => 1.25 * count),
        ),
      );
    }
  }
  return rows;
}

/** Growth counts as in step up to this factor over the nodes'. */
const IN_STEP = 1.3;

export function scaling() {
  const pairs = [
    ['square, gmg', 'gmg', box(162, 162), box(512, 512)],
    ['cube, gmg', 'gmg', box(29, 29, 29), box(64, 64, 64)],
    ['plate, amg', 'amg', plate(0.0064), plate(0.002)],
  ];
  return pairs.map(([name, inner, ...domains]) => {
    const [small, large] = domains.map((domain) =>
      [0, 1, 2].map(() => firstSolve(distributed(domain, inner, 1e-4))),
    );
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
