import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { spectrum } from '../../src/study/spectrum.ts';
import { dot, expectClose, part, solveDense, times } from '../support/dense.ts';
import { forSeeds, paperProblem, randomProblem } from '../support/problems.ts';
import { assembleTwin } from '../support/twin.ts';

const heat = (cells, changes) => ({
  version: 1,
  domain: { kind: 'box', cells },
  boundary: [{ on: 'all', dirichlet: 0 }],
  control: { kind: 'distributed' },
  target: 'sin(3*t + 4*x*y)',
  beta: 0.01,
  time: { end: 1, steps: 5 },
  ...changes,
});

/** The cost of given controls, by dense backward Euler on the twin's matrices at each time. */
function costByStepping(problem, u) {
  const { end, steps, initial, rule } = problem.time;
  const tau = end / steps;
  const frozenAt = (t, changes) =>
    assembleTwin(
      JSON.parse(JSON.stringify({ ...problem, ...changes }).replace(/\bt\b/g, `(${t})`)),
    );
  const twins = Array.from({ length: steps }, (_, k) => frozenAt((k + 1) * tau));
  const edges = problem.domain.edges.map((edge) => ({ ...edge, target: initial }));
  const start = frozenAt(0, { domain: { ...problem.domain, edges } }).targetLoad;
  return (change = () => 0) => {
    let [carried, cost] = [start, 0];
    twins.forEach(({ M, K, load, targetLoad, targetSquare, fixed, controls, free }, k) => {
      const own = controls.map(
        (_, i) => u[k * controls.length + i] + change(k * controls.length + i),
      );
      const y = load.map((_, i) => fixed.get(i) ?? own[controls.indexOf(i)] ?? 0);
      const A = M.map((row, i) => row.map((value, j) => value + tau * K[i][j]));
      solveDense(
        part(A, free),
        free.map((i) => carried[i] + tau * load[i] - dot(A[i], y)),
      ).forEach((value, i) => (y[free[i]] = value));
      carried = times(M, y);
      const weight = rule === 'trapezoid' && (k === 0 || k === steps - 1) ? tau / 2 : tau;
      cost +=
        (weight *
          (dot(y, carried) -
            2 * dot(y, targetLoad) +
            targetSquare +
            problem.beta * dot(own, own))) /
        2;
    });
    return cost;
  };
}

test('with every datum varying in time, the controls minimise a cost that is stepped by hand', () =>
  forSeeds(6, async (random) => {
    const steady = randomProblem(random);
    const problem = {
      ...steady,
      equation: { diffusion: '1 + t*x', reaction: 't', source: 'cos(x + 3*t)' },
      boundary: [
        { on: ['v0'], dirichlet: 'x*t' },
        { on: ['v1'], neumann: '1/t' },
      ],
      control: { kind: 'dirichlet', on: steady.control.on },
      target: 'sin(2*x + t)',
      time: {
        end: 0.9,
        steps: 3,
        initial: 'x + s',
        rule: random() < 0.5 ? 'trapezoid' : 'rectangle',
      },
    };
    const { control, objective, converged } = await solve(problem);
    const cost = costByStepping(problem, control);
    expect(converged).toBe(true);
    expect(objective).toBeCloseTo(cost(), 9);
    const direction = Array.from(control, () => random() - 0.5);
    expect(cost((k) => direction[k]) - cost((k) => -direction[k])).toBeCloseTo(0, 8);
  }));

test('the error is of first order in tau', async () => {
  // y = exp(t) and u = 1 - t everywhere solve y' + y = f + u and -p' + p = target - y, with p = beta u.
  const errors = [];
  for (const steps of [80, 160, 320]) {
    const answer = await solve(
      heat([2, 2], {
        boundary: [],
        equation: { reaction: 1, source: '2*exp(t) - 1 + t' },
        target: 'exp(t) + 0.5*(2 - t)',
        beta: 0.5,
        time: { end: 1, steps, initial: 1 },
      }),
    );
    const worst = (field, exact) =>
      Math.max(
        ...field.map((value, i) => Math.abs(value - exact(answer.times[Math.floor(i / 9)]))),
      );
    errors.push([worst(answer.state, Math.exp), worst(answer.control, (t) => 1 - t)]);
  }
  for (const k of [1, 2])
    for (const i of [0, 1]) expect(Math.log2(errors[k - 1][i] / errors[k][i])).toBeCloseTo(1, 1);
});

test('bounds may vary in time, and a long horizon ends at the steady answer', async () => {
  const steady = paperProblem(
    { kind: 'tree', depth: 2 },
    { mesh: { intervals: 4 }, control: { kind: 'dirichlet', on: { rule: 'leaves' }, upper: 1.2 } },
  );
  const control = { ...steady.control, upper: 'if(t < 10, 0.1, 1.2)' };
  const [still, moving] = [
    await solve(steady),
    await solve({ ...steady, control, time: { end: 200, steps: 100 } }),
  ];
  expect([...moving.control.subarray(0, 36)]).toEqual(Array(36).fill(0.1));
  expectClose(moving.state.subarray(50 * still.nodes, 51 * still.nodes), still.state, 1e-8);
  expect(moving.controls).toBeUndefined();
});

test.each([
  {},
  { rule: 'trapezoid' },
  { rule: 'optimize-first' },
  { rule: 'trapezoid', observe: 'final' },
])('the matching Schur complement’s eigenvalues keep their bounds with %o', async (time) => {
  const problem = heat([5, 5], { beta: 1e-4, time: { end: 1, steps: 5, ...time } });
  const { smallest, largest } = await spectrum(
    problem,
    await buildGeometry(problem.domain),
    'matching',
    'schur',
  );
  expect(smallest).toBeGreaterThan(0.5 - 1e-9);
  // The proof of the upper bound needs equal weights; their jump at the final time can lift it a little.
  expect(largest).toBeLessThan(time.observe === 'final' ? 1.1 : 1 + 1e-9);
});

test('gamma changes the iterations, not the answer', async () => {
  const problem = heat([8, 8], { time: { end: 1, steps: 10, observe: 'final' } });
  const [usual, large] = [
    await solve({ ...problem, solver: { method: 'minres' } }),
    await solve({ ...problem, solver: { method: 'minres', gamma: 10 } }),
  ];
  expect(large.iterations).toBeGreaterThan(1.5 * usual.iterations);
  expectClose(large.control, usual.control, 1e-7);
});

describe('heat control of the L graph by 12 vertices', () => {
  const problemWith = (intervals, steps, beta, solver, end = 1) =>
    paperProblem(
      { kind: 'l-shape' },
      { mesh: { intervals }, time: { end, steps }, beta, solver: { tolerance: 1e-8, ...solver } },
    );

  test.each([
    [4, 5, 0.1],
    [32, 5, 1e-5],
    [8, 20, 1e-3],
  ])('GMRES(10) with P1 is robust: %i intervals, %i steps, beta %f', async (...sizes) => {
    const answer = await solve(
      problemWith(...sizes, { method: 'gmres', restart: 10, preconditioner: 'P1' }),
    );
    expect(answer.converged).toBe(true);
    expect(answer.iterations).toBeLessThanOrEqual(30);
  });

  test.each([
    [4, 10, 0.1],
    [8, 20, 1e-3],
    [16, 10, 1e-5],
  ])(
    'so is P2 while tau is of order h²: %i intervals, %i steps, beta %f',
    async (intervals, steps, beta) => {
      const answer = await solve(
        problemWith(
          intervals,
          steps,
          beta,
          { method: 'gmres', restart: 10 },
          steps / (2 * intervals) ** 2,
        ),
      );
      expect(answer.converged).toBe(true);
      expect(answer.iterations).toBeLessThanOrEqual(40);
    },
  );
});

test.each([
  [{ time: { end: 1, steps: 0 } }, /time.steps: must be at least 1/],
  [
    { time: { end: 1, steps: 4 }, target: '1/(t - 0.75)' },
    /target: at t = 0.75, the formula .* is not finite at/,
  ],
  [
    { control: { kind: 'distributed', lower: 't', upper: 0.5 } },
    /control.lower: at t = 0.6, the lower bound/,
  ],
  [{ observation: 'x < t' }, /observation: a region cannot move/],
  [
    { domain: { kind: 'box', cells: [100, 100] }, time: { end: 1, steps: 1e5 } },
    /time.steps: the problem is too large/,
  ],
])('%o is refused', (changes, message) =>
  expect(solve(heat([3, 3], changes))).rejects.toThrow(message),
);
