// The methods for large everyday problems, against the direct one and against their promised counts.

import { describe, expect, test } from 'vitest';
import { bounded, distributed, inTime, jittered, neumann } from '../support/everyday.js';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';

const square = jittered(49, 2);
const by = (method, problem, more = {}) => solve({ ...problem, solver: { method, ...more } });

async function expectLikeDirect(method, problem, mostIterations) {
  const [ours, direct] = [await by(method, problem), await by('direct', problem)];
  expect(ours).toMatchObject({ converged: true, method });
  expect(ours.iterations).toBeLessThanOrEqual(mostIterations);
  for (const key of ['objective', 'controlNorm', 'misfit'])
    expect(ours[key] / direct[key], key).toBeCloseTo(1, 8);
}

describe('coupled multigrid', () => {
  test.each([
    ['bounds', bounded(square), 35],
    ['bounds on a box', bounded({ kind: 'box', cells: [48, 40] }), 30],
    ['bounds in a solid', bounded(jittered(13, 3)), 40],
    ['quadratic elements', { ...bounded(jittered(25, 2)), mesh: { degree: 2 } }, 40],
    ['a cellwise control', distributed(square, { space: 'cellwise', upper: 30 }), 35],
    [
      'two regions apart',
      { ...distributed(square, { region: 'x < 0.4' }), observation: 'x > 0.6' },
      20,
    ],
    ['Neumann control', neumann(square), 22],
    ['a singular K', { ...neumann(square), boundary: [] }, 22],
    ['state bounds', { ...distributed(square), stateBounds: { upper: 0.1, epsilon: 1e-3 } }, 90],
    [
      'a contrast of 1e4',
      { ...bounded(square), equation: { diffusion: 'if(x > 0.3 && x < 0.6, 1000, 0.1)' } },
      60,
    ],
  ])('agrees with a factor for %s', (_, problem, most) =>
    expectLikeDirect('coupled-mg', problem, most),
  );

  test.each([1, 1e-4, 1e-8])(
    'takes about as many iterations on any mesh, at beta = %d',
    async (beta) => {
      for (const side of [33, 129])
        expect(
          (await by('coupled-mg', { ...distributed(jittered(side, 2)), beta })).iterations,
        ).toBeLessThanOrEqual(30);
    },
  );
});

describe('Schur complement CG', () => {
  const small = jittered(13, 2);
  const over = (time) => ({ ...inTime(small), time: { end: 1, steps: 6, ...time } });

  // Eigenvalues in [½, 1] gain a factor of 5.8 in each iteration, so 17 give thirteen digits.
  test.each([
    ['advection', { ...distributed(small), equation: { advection: [3, 1] } }],
    [
      'elasticity',
      {
        ...distributed(small),
        equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
        boundary: [{ on: ['left'], dirichlet: [0, 0.1] }],
        target: ['x*y', 'x'],
      },
    ],
    ['time', over({ initial: 'x*(1 - x)*y*(1 - y)' })],
    ['the trapezoidal rule', over({ rule: 'trapezoid' })],
    ['Crank–Nicolson', over({ scheme: 'crank-nicolson' })],
  ])('agrees with a factor for %s, whatever beta is', async (_, problem) => {
    for (const beta of [1e-1, 1e-5, 1e-9])
      await expectLikeDirect('schur-cg', { ...problem, beta }, 20);
  });
});

test('rough active-set steps save iterations, and change no digit', async () => {
  const problem = {
    ...inTime(jittered(31, 2), { lower: -15, upper: 20 }),
    time: { end: 1, steps: 12 },
  };
  const [auto, named] = [await solve(problem), await by('cg', problem)];
  expect(auto).toMatchObject({ method: 'cg', converged: true });
  expect(auto.iterations).toBeLessThan(named.iterations / 2);
  expect(auto.controlNorm / named.controlNorm).toBeCloseTo(1, 10);
});

test.each([
  ['complex-mg', distributed],
  ['schur-cg', distributed],
  ['coupled-mg', bounded],
])('%s keeps its set-up through a change of beta', async (method, pose) => {
  const problem = { ...pose(square), solver: { method } };
  const geometry = await buildGeometry(square);
  const live = new LiveSolver();
  await live.update(problem, geometry);
  for (const beta of [1e-2, 1e-6]) {
    expect((await live.update({ ...problem, beta }, geometry)).adjusted).toBe(true);
    const { converged, objective } = await live.finish();
    expect(converged).toBe(true);
    expect(objective / (await by('direct', { ...problem, beta })).objective).toBeCloseTo(1, 9);
  }
});
