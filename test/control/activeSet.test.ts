import { expect, test } from 'vitest';
import { solveWithBounds } from '../../src/optimise/primalDual.ts';
import { boundValue } from '../../src/solvers/activeSet.ts';
import {
  diagonalMatrix,
  dot,
  expectClose,
  part,
  plus,
  product,
  solveDense,
  times,
  transpose,
  zeros,
} from '../support/dense.ts';
import { forSeeds } from '../support/problems.ts';
import { minimiseByEnumeration } from '../support/twin.ts';

/** Nearly singular and far from an M-matrix: where the plain update cycles. */
function hardProblem(random, size) {
  const A = zeros(size, Math.ceil(size / 2)).map((row) => row.map(() => random() - 0.5));
  const H = plus(product(A, transpose(A)), diagonalMatrix(A.map(() => 1e-5)));
  const g = times(
    H,
    A.map(() => 6 * (random() - 0.5)),
  );
  return { H, g, lower: new Float64Array(size).fill(-1), upper: new Float64Array(size).fill(1) };
}

function search({ H, g, lower, upper }, noise = () => 0) {
  const log = { steps: 0, safeguarded: false };
  const solve = (active, safeguarded) => {
    const u = Float64Array.from(active, (side, k) => side && boundValue({ lower, upper }, side, k));
    const free = [...g.keys()].filter((k) => !active[k]);
    solveDense(
      part(H, free),
      free.map((k) => -g[k] - dot(H[k], u)),
    ).forEach((value, i) => (u[free[i]] = value));
    const gradient = Float64Array.from(times(H, u), (value, k) => value + g[k] + noise());
    Object.assign(log, {
      u,
      gradient,
      steps: log.steps + 1,
      safeguarded: log.safeguarded || safeguarded,
    });
    return { u, gradient };
  };
  solveWithBounds({ lower, upper, negligibleGradient: () => 0, solve });
  return log;
}

test('finds the minimum that enumeration finds, also where the safeguard has to step in', async () => {
  let safeguarded = 0;
  await forSeeds(150, (random) => {
    const problem = hardProblem(random, 6);
    const log = search(problem);
    expectClose(
      log.u,
      minimiseByEnumeration(problem.H, problem.g, problem.lower, problem.upper),
      1e-7,
    );
    safeguarded += Number(log.safeguarded);
  });
  expect(safeguarded).toBeGreaterThan(3);
});

test('meets the optimality conditions on larger problems', () =>
  forSeeds(20, (random) => {
    const { u, gradient } = search(hardProblem(random, 40));
    const projected = u.map((value, k) => Math.max(-1, Math.min(1, value - gradient[k])));
    expectClose(u, projected, 1e-10);
  }));

test('ends within the bounds even when the multipliers are noise', () =>
  forSeeds(30, (random) => {
    const { u, steps } = search(hardProblem(random, 10), () => 1e-4 * (random() - 0.5));
    expect(steps).toBeLessThan(500);
    expect(Math.max(...u.map(Math.abs))).toBeLessThanOrEqual(1);
  }));
