import { expect, test } from 'vitest';
import { solveProblem } from '../../src/optimise/solve.ts';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { spectrum } from '../../src/study/spectrum.ts';
import { expectClose } from '../support/dense.ts';
import { forSeeds, randomProblem, reference } from '../support/problems.ts';

const square = (cells, epsilon, changes) => ({
  ...reference('state-2d'),
  domain: { kind: 'box', cells: [cells, cells] },
  stateBounds: { upper: 0.1, epsilon },
  ...changes,
});

test('a constant answer is the exact one', async () => {
  // y = u, so (y - 1) + beta y + (y - 0.2) / epsilon = 0.
  const answer = await solve(
    square(3, 1e-3, {
      boundary: [],
      equation: { reaction: 1 },
      target: 1,
      stateBounds: { upper: 0.2, epsilon: 1e-3 },
    }),
  );
  expect(answer.violation).toBeCloseTo(201 / 1001.01 - 0.2, 12);
});

test('Newton’s method converges on hard random problems, where its safeguard is needed', async () => {
  let safeguarded = 0;
  await forSeeds(60, async (random) => {
    const problem = {
      ...randomProblem(random),
      boundary: [],
      equation: { reaction: 0.1 },
      target: '3*sin(5*x)*cos(3*y)',
      stateBounds: { lower: -0.3, upper: '0.4 + 0.1*x', epsilon: 10 ** (-2 - 6 * random()) },
    };
    problem.control = {
      kind: 'dirichlet',
      on: problem.control.on,
      lower: -0.25,
      upper: random() < 0.5 ? 0.35 : 9,
    };
    const onStep = (event) => (safeguarded += Number(event.safeguarded));
    const { report } = await solveProblem(problem, await buildGeometry(problem.domain), { onStep });
    const led = await solve({ ...problem, solver: { continuation: true } });
    expect(report.warnings.join()).not.toMatch(
      /the residual is .*above the tolerance(?<!rounding.*)/,
    );
    expect(report.outerIterations).toBeLessThan(200);
    expect(led.objective / report.objective).toBeCloseTo(1, 8);
  });
  expect(safeguarded).toBeGreaterThan(0);
});

test('nesting and continuation change the steps, not the answer', async () => {
  const problem = square(48, 1e-6);
  const [nested, plain] = [
    await solve(problem),
    await solve({ ...problem, solver: { nested: false } }),
  ];
  const led = await solve({ ...problem, solver: { nested: false, continuation: true } });
  expect(nested.levels.map(({ nodes }) => nodes)).toEqual([625]);
  expect(plain.levels).toBeUndefined();
  expect(2 * nested.outerIterations).toBeLessThan(plain.outerIterations);
  for (const answer of [nested, led]) expectClose(answer.control, plain.control, 1e-8);
});

test.each([
  { ...reference('graph-state-bound'), time: { end: 2, steps: 3 } },
  { ...reference('state-and-control-bounds'), mesh: { refine: 1 } },
  { ...reference('elasticity-square'), stateBounds: { upper: [0.1, 0.2], epsilon: 1e-3 } },
])('nesting works on a $domain.kind', async (problem) => {
  const [nested, plain] = [
    await solve({ ...problem, solver: { nested: 1 } }),
    await solve({ ...problem, solver: { nested: false } }),
  ];
  expect(nested).toMatchObject({ converged: true, levels: [{}] });
  expectClose(nested.state, plain.state, 1e-7);
});

test('S0 declines as epsilon shrinks, and S1 and S2 hardly do', async () => {
  const perStep = async (preconditioner, epsilon) => {
    const answer = await solve(
      square(24, epsilon, { solver: { method: 'bpcg', preconditioner, tolerance: 1e-6 } }),
    );
    expect(answer.converged).toBe(true);
    return answer.iterations / answer.outerIterations;
  };
  expect(await perStep('S0', 1e-7)).toBeGreaterThan(4 * (await perStep('S0', 1e-2)));
  for (const name of ['S1', 'S2']) expect(await perStep(name, 1e-7)).toBeLessThan(22);
});

test('the Schur complement’s eigenvalues keep the paper’s lower bounds, at the answer’s set', async () => {
  const problem = square(16, 1e-6);
  const of = async (name) => spectrum(problem, await buildGeometry(problem.domain), name, 'schur');
  for (const name of ['S1', 'S2']) expect((await of(name)).smallest).toBeGreaterThan(0.5 - 1e-9);
  const { smallest, largest } = await of('S0');
  expect(smallest).toBeGreaterThan(1 - 1e-6);
  expect(largest).toBeGreaterThan(100);
});

test.each([
  [
    { boundary: [{ on: 'all', dirichlet: 1 }] },
    /cannot be met, since a fixed value is 0.9 above the upper one at \(/,
  ],
  [
    { control: { kind: 'distributed', lower: 20 } },
    /cannot be met by any control that is allowed; the state is left .* above/,
  ],
])(
  'bounds that cannot be met are explained, with the best compromise',
  async (changes, message) => {
    for (const method of ['direct', 'minres', 'cg']) {
      const answer = await solve(square(8, 1e-4, { ...changes, solver: { method } }));
      expect(answer.converged).toBe(false);
      expect(answer.warnings.join()).toMatch(message);
      expect(answer.residual).toBeLessThan(1e-9);
    }
  },
);

test('bounds that are only costly to meet are no failure', async () => {
  const answer = await solve(
    square(8, 5e-3, {
      beta: 1,
      target: 0,
      boundary: [{ on: 'all', dirichlet: 0 }],
      stateBounds: { lower: '8*x*(1 - x)*y*(1 - y)', epsilon: 5e-3 },
    }),
  );
  expect(answer.violation).toBeGreaterThan(0.1);
  expect(answer.converged).toBe(true);
});

test('a solve that stalls keeps its best step', async () => {
  const problem = square(16, 1e-8, {
    solver: { method: 'minres', preconditioner: 'S0', maxIterations: 25 },
  });
  const costs = [];
  const onStep = ({ system }) => costs.push(system().controlNorm());
  const { report } = await solveProblem(problem, await buildGeometry(problem.domain), { onStep });
  expect(report.converged).toBe(false);
  expect(report.warnings.join()).toMatch(/MINRES reached its limit of 25/);
  expect(costs.slice(0, -1)).toContain(report.controlNorm);
});

test('crossed state bounds are refused with their place', () =>
  expect(
    solve(square(2, 1, { stateBounds: { lower: 'x', upper: 0.7, epsilon: 1 } })),
  ).rejects.toThrow(
    'stateBounds.lower: the lower bound 1 is above the upper bound 0.7 at (1, 0).',
  ));
