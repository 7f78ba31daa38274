// What nonlinear terms and sparsity cost, as ratios to the same problem without them.
import { solve } from '../dist/lib/index.js';

const MOST_NEWTON_STEPS = 8;
const MOST_LINEAR_SOLVES = 6;
const MOST_OVER_BOUNDS = 2;
const BETAS = [1e-2, 1e-4, 1e-6];

const onSquare = (cells, changes) => ({
  version: 1,
  domain: { kind: 'box', cells: [cells, cells], element: 'P1' },
  boundary: [{ on: 'all', dirichlet: 0 }],
  control: { kind: 'distributed' },
  target: 'sin(2*pi*x)*sin(2*pi*y)',
  ...changes,
});
const CUBIC = { equation: { nonlinear: '100*state^3' } };

/** The quicker of two solves of each, taken in turn. */
async function compared(plain, other) {
  const runs = [];
  for (const problem of [plain, other, plain, other]) runs.push(await solve(problem));
  const [first, second] = [0, 1].map((k) => Math.min(runs[k].seconds, runs[k + 2].seconds));
  return {
    report: runs[1],
    seconds: +second.toFixed(2),
    ratio: +(second / first).toFixed(2),
    converged: runs.every(({ converged }) => converged),
  };
}

export async function newton() {
  const rows = [];
  for (const beta of BETAS) {
    const steps = {};
    let met = true;
    for (const cells of [32, 64, 128, 256, 512]) {
      const { newtonSteps, converged } = await solve(onSquare(cells, { ...CUBIC, beta }));
      steps[`${cells + 1}²`] = newtonSteps;
      met &&= converged && newtonSteps <= MOST_NEWTON_STEPS;
    }
    const ratios = {};
    for (const method of ['minres', 'direct']) {
      const plain = onSquare(256, { beta, solver: { method } });
      const { ratio, converged } = await compared(plain, { ...plain, ...CUBIC });
      ratios[`${method} ×`] = ratio;
      met &&= converged && ratio <= MOST_LINEAR_SOLVES;
    }
    rows.push({ beta, ...steps, ...ratios, met });
  }
  return rows;
}

/** Stadler's example. Without the start from coarser meshes, it stands for an imported mesh. */
export async function sparsity() {
  const rows = [];
  for (const beta of [1e-3, 1e-5, 1e-7]) {
    for (const nested of [true, false]) {
      // At the largest beta the control stays below 30, so there the bounds are tighter.
      const bound = beta > 1e-4 ? 3 : 30;
      const control = { kind: 'distributed', lower: -bound, upper: bound };
      const bounded = onSquare(128, {
        target: 'sin(2*pi*x)*sin(2*pi*y)*exp(2*x)/6',
        beta,
        control,
        solver: { nested },
      });
      const { report, seconds, ratio, converged } = await compared(bounded, {
        ...bounded,
        control: { ...control, sparsity: 1e-3 },
      });
      rows.push({
        beta,
        nested,
        steps: report.outerIterations,
        seconds,
        '× bounds': ratio,
        met: converged && ratio <= MOST_OVER_BOUNDS,
      });
    }
  }
  return rows;
}
