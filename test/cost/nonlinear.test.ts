import { describe, expect, test } from 'vitest';
import { scopeOf } from '../../src/formulation/scope.ts';
import { solve } from '../../src/index.ts';
import { oneEdge } from '../support/problems.ts';
import { solveProblem } from '../../src/optimise/solve.ts';
import { FUNCTION_NAMES } from '../../src/problem/formula.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { compileLaw } from '../../src/problem/law.ts';
import { poisson } from '../support/meshes.ts';

const square = (cells) => ({ kind: 'box', cells: [cells, cells], element: 'P1' });
const rod = (changes) => ({
  version: 1,
  domain: oneEdge(),
  control: { kind: 'none' },
  beta: 1,
  ...changes,
});
const GROUNDED = [{ on: ['a', 'b'], dirichlet: 0 }];

describe('a law’s derivatives', () => {
  const { resolve } = scopeOf({ domain: square(1) });
  const jetOf = (text, state) => {
    const law = compileLaw(text, 'law', resolve);
    const data = law.data.map((formula) => formula.evaluate({ x: 0.7, y: 0, z: 0, s: 0, t: 0 }));
    const { value, slope, curvature } = law.evaluate({
      state: Float64Array.of(state),
      data,
      first: 0,
      count: 1,
    });
    return [value[0], slope[0], curvature[0]];
  };
  const OF_TWO = ['atan2', 'pow', 'min', 'max', 'hypot', 'mod'];
  const calls = FUNCTION_NAMES.filter((name) => !['if', 'data'].includes(name)).map((name) =>
    OF_TWO.includes(name)
      ? `${name}(2*state^2, cos(state)/3)`
      : `${name}(state^2 + ${name === 'acosh' ? 1 : 0.1})`,
  );
  const others = [
    '-state^3*x',
    'x/(1 + state^2)',
    '2^state',
    'state^state',
    '(state > x)*state',
    'if(x > 1, log(-x), state^4)',
    'min(1, x, state^2)',
    '+(state - x)^-2',
  ];
  test.each([...calls, ...others])('of %s match its differences', (text) => {
    const step = 1e-5;
    const [before, at, after] = [-step, 0, step].map((shift) => jetOf(text, 0.6 + shift));
    for (const order of [1, 2])
      expect((after[order - 1] - before[order - 1]) / (2 * step) - at[order]).toBeLessThan(
        1e-6 * (1 + Math.abs(at[order])),
      );
    for (const order of [1, 2])
      expect(at[order] - (after[order - 1] - before[order - 1]) / (2 * step)).toBeLessThan(
        1e-6 * (1 + Math.abs(at[order])),
      );
  });
  test('are finite at zero where the law is smooth enough', () => {
    expect(jetOf('state*sqrt(abs(state))', 0).slice(0, 2)).toEqual([0, 0]);
    expect(jetOf('state^1 + state^2', 0)).toEqual([0, 1, 2]);
    expect(jetOf('-state^2', 3)[0]).toBe(-9);
  });
});

test.each([1e-2, 1e-4, 1e-6])(
  'Newton’s steps do not grow with the mesh for beta = %s, and are streamed',
  async (beta) => {
    for (const cells of [32, 64]) {
      const problem = poisson(square(cells), {
        equation: { nonlinear: '100*state^3' },
        target: 'sin(2*pi*x)*sin(2*pi*y)',
        beta,
        mass: 'lumped',
        solver: { method: 'minres' },
      });
      const events = [];
      const { report, prepared } = await solveProblem(
        problem,
        await buildGeometry(problem.domain),
        { onNewtonStep: (event) => events.push(event) },
      );
      prepared.release();
      expect(report.converged).toBe(true);
      expect(report.newtonSteps).toBeLessThanOrEqual(6);
      expect(events).toHaveLength(report.newtonSteps);
      expect(events.at(-1)).toMatchObject({
        objective: report.objective,
        residual: report.residual,
        share: 1,
      });
      if (cells === 64 && beta === 1e-6) expect(report.objective).toBeCloseTo(0.00218256, 8);
    }
  },
);

test('without a control, Bratu’s equation has its known solution', async () => {
  const answer = await solve(
    rod({
      equation: { nonlinear: '-3*exp(state)' },
      boundary: GROUNDED,
      mesh: { intervals: 2000 },
    }),
  );
  let theta = 1;
  for (let k = 0; k < 200; k++) theta = Math.sqrt(6) * Math.cosh(theta / 4);
  expect(answer).toMatchObject({ converged: true, objective: 0, controlNorm: 0 });
  expect(answer.stateMax).toBeCloseTo(2 * Math.log(Math.cosh(theta / 4)), 6);
});

test('a body that only radiates settles at the temperature of Stefan and Boltzmann', async () => {
  const radiating = rod({
    equation: { diffusion: 400, source: 2000 },
    boundary: [{ on: ['a', 'b'], nonlinear: '5.67e-8*(state^4 - 293^4)' }],
  });
  const surface = (293 ** 4 + 1000 / 5.67e-8) ** 0.25;
  expect((await solve(radiating)).stateMin).toBeCloseTo(surface, 7);
  const heated = await solve({
    ...radiating,
    control: { kind: 'actuators', shapes: [1], lower: 0 },
    target: 800,
    beta: 1e-14,
  });
  expect(heated.converged).toBe(true);
  expect(heated.actuators[0] + 2000).toBeCloseTo(
    2 * 5.67e-8 * (heated.stateMin ** 4 - 293 ** 4),
    4,
  );
  expect(heated.stateMin).toBeGreaterThan(785);
});

test.each(['auto', 'direct', 'minres'])(
  '%s leaves a saddle point for a minimum',
  async (method) => {
    // The state’s mean grows as u², and the price rewards it. So u = 0 is stationary, but a maximum.
    const problem = rod({
      equation: { reaction: 1, nonlinear: '-state^2/2 + state^3' },
      control: { kind: 'actuators', shapes: ['cos(pi*x)'] },
      observations: [{ price: -1 }],
      beta: 1e-3,
      solver: { method },
    });
    const answer = await solve(problem);
    expect(answer.converged).toBe(true);
    expect(answer.objective).toBeLessThan(0);
    const [u] = answer.actuators;
    const step = 1e-3 * u;
    const costs = [];
    for (const value of [u - step, u + step])
      costs.push(
        (await solve({ ...problem, control: { ...problem.control, lower: value, upper: value } }))
          .objective,
      );
    const second = (costs[0] - 2 * answer.objective + costs[1]) / step ** 2;
    expect(Math.abs(costs[1] - costs[0])).toBeLessThan(0.01 * second * step ** 2);
    expect(answer.curvature).toBeGreaterThan(0);
    expect(answer.curvature).toBeLessThanOrEqual(second / problem.beta);
  },
);

test('a control holds a state that would blow up without it', async () => {
  const problem = rod({
    equation: { nonlinear: '-state^2' },
    time: { end: 1, steps: 50, initial: 2 },
  });
  await expect(solve(problem)).rejects.toThrow(
    /equation.nonlinear: the state blows up at t = 0.4\d?, first near/,
  );
  const held = { ...problem, control: { kind: 'distributed' }, target: 1, beta: 1e-3 };
  expect(await solve(held)).toMatchObject({ converged: true, stateMin: expect.closeTo(1, 1) });
  await expect(solve({ ...held, control: { kind: 'distributed', lower: -0.5 } })).rejects.toThrow(
    /blows up.*No control/,
  );
});

test.each([
  [rod({ equation: { nonlinear: '-5*exp(state)' }, boundary: GROUNDED }), /has no solution/],
  [
    rod({
      equation: { nonlinear: '-5*exp(state)' },
      boundary: GROUNDED,
      control: { kind: 'distributed', lower: 0 },
      target: 0,
    }),
    /has no solution.*No control/,
  ],
  [rod({ equation: { nonlinear: 'tanh(state)', source: 2 } }), /has no solution/],
  [
    rod({ equation: { nonlinear: 'sqrt(state)', source: -9 }, boundary: GROUNDED }),
    /"sqrt\(state\)" is not finite for the state -/,
  ],
  [
    rod({ equation: { nonlinear: 'log(-1 - state^2)' }, boundary: GROUNDED }),
    /is not finite for the state 0/,
  ],
  [
    rod({
      equation: { nonlinear: 'cbrt(state)' },
      control: { kind: 'actuators', shapes: [1] },
      observations: [{ price: -1 }],
      beta: 0.01,
    }),
    /observations\[0\].price: the cost is unbounded below/,
  ],
  [rod({ equation: { reaction: 'state' } }), /equation.reaction: .* only a nonlinear term may/],
  [rod({ equation: { nonlinear: 'stat^2' } }), /equation.nonlinear: .*unknown name "stat"/],
])('a problem without an answer says why: %#', (problem, message) =>
  expect(solve(problem)).rejects.toThrow(message),
);

test.each([
  [
    'a front of Schlögl’s equation',
    {
      equation: { diffusion: 0.001, nonlinear: '10*state*(state - 0.25)*(state - 1)' },
      time: { end: 3, steps: 60, initial: 'x < 0.3' },
      control: { kind: 'distributed', sparsity: 1e-3 },
      target: 'x < 0.3',
      beta: 1e-3,
    },
  ],
  [
    'Allen and Cahn’s equation',
    {
      equation: { diffusion: 0.002, nonlinear: 'state^3 - state' },
      control: { kind: 'distributed', lower: -0.2, upper: 0.2 },
      target: 'sin(7*x)',
      beta: 1e-2,
    },
  ],
  [
    'an exponential law',
    {
      equation: { nonlinear: 'exp(state) - 1' },
      boundary: GROUNDED,
      control: { kind: 'distributed' },
      target: 30,
      beta: 1e-4,
    },
  ],
  [
    'an oscillating law',
    {
      equation: { nonlinear: '40*sin(state)' },
      boundary: GROUNDED,
      control: { kind: 'distributed' },
      target: '10*x',
      beta: 1e-2,
    },
  ],
  [
    'a law with a kink',
    {
      equation: { nonlinear: '100*max(0, state)' },
      boundary: GROUNDED,
      control: { kind: 'distributed' },
      target: 'sin(7*x)',
      beta: 1e-5,
    },
  ],
  [
    'saturating uptake',
    {
      equation: { diffusion: 0.01, nonlinear: 'state/(0.01 + abs(state))' },
      control: { kind: 'dirichlet', on: ['a'], lower: 0 },
      target: 1,
      beta: 1e-4,
    },
  ],
])('%s is solved to a local minimum', async (_, changes) => {
  const problem = rod({ mesh: { intervals: 64 }, ...changes });
  const answers = [await solve(problem), await solve({ ...problem, solver: { method: 'minres' } })];
  for (const { converged, warnings, curvature } of answers) {
    expect(converged, warnings.join()).toBe(true);
    expect(curvature).toBeGreaterThan(0);
  }
  if (process.env.TELL)
    console.log(
      _,
      answers.map((a) =>
        [a.method, a.newtonSteps, a.outerIterations, a.objective, a.curvature, a.seconds].join(' '),
      ),
    );
});
