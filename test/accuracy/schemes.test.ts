// Exact edges, SUPG and Crank–Nicolson.
import { expect, test } from 'vitest';
import { ExactElements } from '../../src/discretise/graph/exactElement.ts';
import { solve } from '../../src/index.ts';
import { expectDirectAnswer } from '../support/agreement.ts';
import { CLOSED_FORMS, line, posedOn } from '../support/closedForms.ts';
import { expectClose } from '../support/dense.ts';
import { forSeeds, randomProblem, solversFor } from '../support/problems.ts';
import { picker } from '../support/rescaling.ts';
import { richProblem } from '../support/richProblems.ts';
import { KINDS, variedProblem } from '../support/variety.ts';

const RUNS = Number(process.env.CASES ?? 0);

test.each([1e-9, 1e-3, 0.7, 5, 60])(
  'an exact element agrees with the hyperbolic functions over %d decay lengths',
  (x) => {
    const { forward, loads, gram } = new ExactElements(3, 0, 12).of(x / 2, 0);
    expect((forward * Math.sinh(x)) / 6).toBeCloseTo(1, 12);
    expect((24 * (loads[0] + loads[1])) / Math.tanh(x / 2) / 12).toBeCloseTo(1, 12);
    const square =
      x < 1e-2 ? (x / 3) * (1 - (2 * x * x) / 15) : (1 / Math.tanh(x) - x / Math.sinh(x) ** 2) / 2;
    expect((2 * gram[0]) / square).toBeCloseTo(1, 11);
  },
);

test('exact edges give the limit of linear elements', () =>
  forSeeds(RUNS || 6, async (random) => {
    const pick = picker(random);
    const given = randomProblem(random);
    const edges = given.domain.edges.map((edge) => ({ ...edge, diffusion: edge.diffusion && 0.2 }));
    const problem = {
      ...given,
      domain: { ...given.domain, edges },
      equation: {
        ...given.equation,
        diffusion: 1,
        reaction: pick([1, 1e-9, 20]),
        advection: pick([0, 3, -0.5]),
      },
      boundary: [...given.boundary, { on: ['v1'], robin: 2 }],
      observation: pick([undefined, 's < 0.5']),
      observations: pick([undefined, [{ at: ['v1', 'v2'], target: 1 }]]),
      beta: pick([1, 1e-2]),
      mass: undefined,
    };
    const exact = await solve({ ...problem, mesh: { accuracy: 1e-6 } });
    expect(exact).toMatchObject({ converged: true, elements: 'exact' });
    const [coarse, fine] = await Promise.all(
      [512, 1024].map((intervals) => solve({ ...problem, mesh: { intervals } })),
    );
    expect((4 * fine.objective - coarse.objective) / 3 / exact.objective).toBeCloseTo(1, 5.5);
    expectClose(
      exact.control,
      fine.control.map((u, k) => (4 * u - coarse.control[k]) / 3),
      1e-5,
    );
  }));

test.each([1, 100, 1e4])(
  'a pipe of length %d does not oscillate at any Péclet number',
  async (length) => {
    for (const peclet of [1, 1e3, 1e6]) {
      for (const advection of [1, '1 + s']) {
        const { state, converged } = await solve({
          version: 1,
          domain: line(length),
          mesh: { accuracy: 1e-3 },
          equation: { diffusion: length / peclet, advection, reaction: 1 / length },
          boundary: [
            { on: ['start'], dirichlet: 1 },
            { on: ['end'], dirichlet: 0 },
          ],
          control: { kind: 'none' },
          target: 0,
          beta: 1,
        });
        const along = [state[0], ...state.slice(2), state[1]];
        expect(converged).toBe(true);
        expect(along.filter((value, i) => value > along[i - 1] + 1e-12)).toEqual([]);
      }
    }
  },
);

test('SUPG has the known peaks in a layer, where Galerkin overshoots, and so has an accuracy', async () => {
  const form = CLOSED_FORMS['two layers'];
  const peakOn = async (changes) => (await solve(posedOn(form, changes))).stateMax;
  // SUPG's are from a dense solve in NumPy, with the data interpolated as they are here.
  for (const [count, galerkin, supg] of [
    [16, 1.948, 0.93399867],
    [64, 1.498, 0.98120559],
    [256, 0.986, 0.98226195],
  ]) {
    const inStrip = {
      domain: { kind: 'box', cells: [count, 1] },
      equation: { ...form.problem.equation, advection: [1, 0] },
      boundary: [{ on: ['left', 'right'], dirichlet: 0 }],
    };
    expect(await peakOn({ mesh: { intervals: count } })).toBeCloseTo(galerkin, 2);
    const stabilised = await peakOn({ mesh: { intervals: count, stabilise: 'supg' } });
    expect(stabilised).toBeCloseTo(supg, 7);
    expect(await peakOn({ ...inStrip, mesh: { stabilise: 'supg' } })).toBeCloseTo(stabilised, 8);
  }
  expect(await peakOn({ mesh: { accuracy: 1e-4 } })).toBeCloseTo(0.98252, 4);
});

test.each([undefined, 'supg'])(
  'two flows mix by their weights, without overshoot (stabilise: %s)',
  async (stabilise) => {
    const { objective, control, stateMax } = await solve({
      version: 1,
      domain: {
        kind: 'graph',
        vertices: ['a', 'b', 'joint', 'out'].map((id) => ({ id })),
        edges: [
          ['a', 'joint'],
          ['b', 'joint'],
          ['joint', 'out'],
        ].map(([from, to], k) => ({ from, to, data: { q: k + 1 } })),
      },
      mesh: { accuracy: 1e-6, stabilise },
      equation: { diffusion: 1e-7, advection: 'q', reaction: 1 },
      control: { kind: 'dirichlet', on: ['a', 'b'] },
      target: 1,
      beta: 0.1,
    });
    expect(objective).toBeCloseTo(0.3118197, 6);
    expectClose(control, [1.2705387, 1.2740784], 2e-6);
    expect(stateMax).toBeCloseTo(control[1], 12);
  },
);

test.each([
  ['a graph', { domain: line(1), advection: 2, on: ['start', 'end'] }],
  [
    'triangles',
    { domain: { kind: 'box', cells: [3, 4], element: 'P1' }, advection: [2, 'x'], on: 'all' },
  ],
  ['hexahedra', { domain: { kind: 'box', cells: [3, 2, 2] }, advection: [2, 1, -1], on: 'all' }],
])(
  'SUPG on %s keeps a solution that is linear in space and time',
  async (_, { domain, advection, on }) => {
    const controls = [
      { kind: 'distributed' },
      { kind: 'distributed', space: 'cellwise' },
      { kind: 'actuators', shapes: [1] },
    ];
    for (const [k, control] of controls.entries()) {
      const { misfit } = await solve({
        version: 1,
        domain,
        mesh: { stabilise: 'supg' },
        equation: {
          diffusion: 1e-3,
          advection,
          reaction: 5,
          capacity: 3,
          source: '3 + 2 + 5*(x + t) - 7',
        },
        boundary: [{ on, dirichlet: 'x + t' }],
        control: { ...control, lower: 7, upper: 7 },
        target: 'x + t',
        beta: 1,
        time: { end: 1, steps: 3, initial: 'x', scheme: k ? 'crank-nicolson' : 'euler' },
      });
      expect(misfit).toBeLessThan(1e-10);
    }
  },
);

test('SUPG says what it cannot take', async () => {
  const problem = { ...CLOSED_FORMS['two layers'].problem, mesh: { stabilise: 'supg' } };
  await expect(
    solve({ ...problem, equation: { advection: 't' }, time: { end: 1, steps: 2 } }),
  ).rejects.toThrow(/mesh.stabilise: .* do not change in time/);
  const control = { kind: 'dirichlet', on: ['end'] };
  await expect(
    solve({ ...problem, boundary: [], control, solver: { method: 'condensed' } }),
  ).rejects.toThrow(/does not take SUPG/);
});

test.each([
  ['an actuator', 'an actuator in time', { domain: { kind: 'box', cells: [4, 4] } }],
  [
    'a boundary law',
    'a radiating rod',
    {
      control: { kind: 'neumann', on: ['end'] },
      boundary: [{ on: ['end'], nonlinear: 'state^3*(1 + t)' }],
    },
  ],
  [
    'a moving medium',
    'a radiating rod',
    {
      control: { kind: 'distributed' },
      boundary: [],
      equation: { diffusion: '1 + t', advection: 't', source: 'sin(3*t)' },
    },
  ],
])('Crank–Nicolson is of second order with %s', async (_, name, changes) => {
  const costs = [];
  for (const steps of [32, 64, 128])
    costs.push(
      (
        await solve(
          posedOn(CLOSED_FORMS[name], { ...changes, time: { steps, scheme: 'crank-nicolson' } }),
        )
      ).objective,
    );
  expect(Math.log2((costs[0] - costs[1]) / (costs[1] - costs[2]))).toBeCloseTo(2, 0.4);
  const euler = await Promise.all(
    [1000, 2000].map((steps) =>
      solve(posedOn(CLOSED_FORMS[name], { ...changes, time: { steps } })),
    ),
  );
  expect((4 * costs[2] - costs[1]) / 3 / (2 * euler[1].objective - euler[0].objective)).toBeCloseTo(
    1,
    3.7,
  );
});

/** With SUPG if the problem can take it, and with Crank–Nicolson if it is in time. */
function withNewSchemes(problem, random) {
  const { equation, mesh, time, domain } = problem;
  const takesFlow =
    equation.kind !== 'elasticity' && mesh?.degree !== 2 && (!time || random() < 0.5);
  const flow = {
    advection: domain.cells ? [3, 'x', 0].slice(0, domain.cells.length) : 3,
    diffusion: 0.2,
    reaction: 1,
  };
  return {
    ...problem,
    ...(takesFlow && { equation: { ...equation, ...flow }, mesh: { ...mesh, stabilise: 'supg' } }),
    time: time && { ...time, rule: undefined, scheme: 'crank-nicolson' },
  };
}

test('every solver agrees with the direct one under SUPG and Crank–Nicolson', () =>
  forSeeds(RUNS || 16, async (random) => {
    const features = { bounds: random() < 0.4, stateBounds: random() < 0.2, time: random() < 0.6 };
    const problem = withNewSchemes(variedProblem(picker(random)(KINDS), features, random), random);
    await expectDirectAnswer(
      problem,
      solversFor(problem).filter(({ preconditioner }) => preconditioner !== 'none'),
    );
  }));

test('so they do with actuators, observations and nonlinear terms', () =>
  forSeeds(RUNS || 16, async (random) => {
    const problem = withNewSchemes({ ...richProblem(random), beta: 0.01 }, random);
    await expectDirectAnswer(
      problem,
      [{ method: 'minres' }, { method: 'cg' }].filter(({ method }) =>
        solversFor(problem).some((each) => each.method === method),
      ),
    );
  }));
