// Capacity, Robin conditions and advection along edges, against closed forms and under every solver.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { seededRandom } from '../../src/domain/random.ts';
import { expectDirectAnswer } from '../support/agreement.ts';
import { expectClose } from '../support/dense.ts';
import { solversFor, oneEdge } from '../support/problems.ts';
import { KINDS, variedProblem } from '../support/variety.ts';

const edge = (changes) => ({
  version: 1,
  domain: oneEdge(),
  target: 0,
  beta: 1,
  ...changes,
});

test('a Robin condition under a Neumann control has the closed form’s cost and control', async () => {
  const answer = await solve({
    version: 1,
    domain: { kind: 'box', cells: [32, 32], element: 'P1' },
    mesh: { degree: 2 },
    boundary: [
      { on: ['left'], robin: 2 },
      { on: ['right'], dirichlet: 0 },
    ],
    control: { kind: 'neumann', on: ['left'] },
    target: '1 - x + cos(pi*y)*sinh(pi*(1 - x))/sinh(pi)',
    beta: 0.01,
  });
  expect(answer.objective).toBeCloseTo(0.0600014621, 7);
  const exact = Array.from(
    answer.controlNodes,
    (v) => 2.362204724 + 1.906984804 * Math.cos(Math.PI * answer.mesh.points[3 * v + 1]),
  );
  expectClose(answer.control, exact, 1e-4);
});

test.each([1, 2, 7])(
  'a star that leaks at its centre is exact with %i intervals',
  async (intervals) => {
    for (const method of ['condensed', 'direct', 'minres', 'cg']) {
      const answer = await solve({
        version: 1,
        domain: { kind: 'star', rays: 3 },
        mesh: { intervals },
        boundary: [{ on: ['1'], robin: 3 }],
        control: { kind: 'dirichlet', on: { rule: 'leaves' } },
        target: 1,
        beta: 0.1,
        solver: { method },
      });
      expect(answer.objective).toBeCloseTo(87 / 328, 12);
      expectClose(answer.control, Array(3).fill(45 / 41), 1e-10);
    }
  },
);

test.each([5, -5])(
  'advection at the speed %i gives the exponential profile, at second order',
  async (b) => {
    const errors = [];
    for (const intervals of [16, 32]) {
      const { state } = await solve(
        edge({
          mesh: { intervals },
          equation: { advection: b },
          boundary: [{ on: ['a'], dirichlet: 0 }],
          control: { kind: 'dirichlet', on: ['b'], lower: 1, upper: 1 },
        }),
      );
      errors.push(Math.abs(state[1 + intervals / 2] - Math.expm1(b / 2) / Math.expm1(b)));
    }
    expect(errors[1]).toBeLessThan(1e-3);
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
  },
);

test('varying advection, capacity and Robin terms on an edge are those of a strip of cells', async () => {
  const common = { target: 'sin(3*x + t)', beta: 0.01, time: { end: 1, steps: 3, initial: 'x' } };
  const equation = { diffusion: '1 + x', capacity: '2 - x', reaction: 'x' };
  const onEdge = await solve(
    edge({
      ...common,
      mesh: { intervals: 6 },
      equation: { ...equation, advection: '3*x - 1 + t' },
      boundary: [{ on: ['a'], robin: '2 + t', neumann: 1 }],
      control: { kind: 'neumann', on: ['b'] },
    }),
  );
  const onStrip = await solve({
    ...common,
    version: 1,
    domain: { kind: 'box', cells: [6, 1] },
    equation: { ...equation, advection: ['3*x - 1 + t', 0] },
    boundary: [{ on: ['left'], robin: '2 + t', neumann: 1 }],
    control: { kind: 'neumann', on: ['right'] },
  });
  expect(onEdge.objective / onStrip.objective).toBeCloseTo(1, 11);
});

test('a body with a capacity and a Robin wall cools as backward Euler says', async () => {
  // So conductive that it has one temperature: 6 y' = -(4 × 0.5) y.
  const answer = await solve({
    version: 1,
    domain: { kind: 'box', cells: [4, 4], element: 'P1' },
    equation: { diffusion: 1e7, capacity: 'if(x < 0.5, 2, 10)' },
    boundary: [{ on: 'all', robin: 0.5 }],
    control: { kind: 'distributed', lower: 0, upper: 0 },
    target: 0,
    beta: 1,
    time: { end: 3, steps: 5, initial: 1 },
  });
  expect(answer.state.at(-1)).toBeCloseTo((1 + 0.6 / 3) ** -5, 6);
});

test('where two Robin conditions name one boundary, the later holds', async () => {
  const withWalls = (boundary) =>
    solve({
      version: 1,
      domain: { kind: 'box', cells: [3, 3] },
      boundary,
      control: { kind: 'distributed' },
      target: 'x',
      beta: 0.01,
    });
  const layered = await withWalls([
    { on: 'all', robin: 5 },
    { on: ['left', 'top'], robin: 0 },
  ]);
  const plain = await withWalls([{ on: ['right', 'bottom'], robin: 5 }]);
  expect(layered.objective).toBeCloseTo(plain.objective, 13);
});

test.each(KINDS.map((kind, seed) => ({ ...kind, seed })))(
  'with $control control on a $domain, every solver takes the terms or refuses them',
  async (kind) => {
    const random = seededRandom(kind.seed + Number(process.env.SEED ?? 1));
    for (const features of [
      {},
      { time: true },
      { bounds: true, stateBounds: random() < 0.5, time: random() < 0.5 },
    ]) {
      const plain = variedProblem(kind, features, random);
      const onGraph = kind.domain === 'graph';
      const problem = {
        ...plain,
        equation: {
          ...plain.equation,
          capacity: 'if(x < 0.5, 1, 2 + y)',
          ...(onGraph && { advection: '2*s - 0.5 + t' }),
        },
        boundary: [
          ...plain.boundary,
          { on: onGraph ? ['2', '3'] : ['top', 'bottom'], robin: '1 + x + t' },
        ],
      };
      await expectDirectAnswer(
        problem,
        solversFor(problem).filter(({ preconditioner }) => preconditioner !== 'none'),
      );
    }
  },
);

describe('on a larger mesh with a Robin wall', () => {
  const problem = {
    version: 1,
    domain: { kind: 'box', cells: [64, 64] },
    boundary: [{ on: 'all', robin: 3 }],
    control: { kind: 'distributed' },
    target: 'sin(2*pi*x*y)',
    beta: 1e-4,
  };

  test('multigrid keeps its few iterations', async () => {
    const direct = await solve({ ...problem, solver: { method: 'direct' } });
    for (const [solver, most] of [
      [{}, 14],
      [{ method: 'minres', inner: 'gmg' }, 40],
      [{ method: 'minres', inner: 'amg' }, 40],
    ]) {
      const answer = await solve({ ...problem, solver });
      expect(answer.iterations).toBeLessThanOrEqual(most);
      expectClose(answer.control, direct.control, 1e-7);
    }
  });

  test.each([
    ['separable', {}, 'does not take a Robin condition'],
    [
      'separable',
      { boundary: [], equation: { reaction: '1 + x' } },
      'does not take a reaction that varies',
    ],
    ['complex-mg', { equation: { advection: [1, 0] } }, 'does not take advection'],
  ])('%s refuses a term that it does not know', (method, changes, message) =>
    expect(solve({ ...problem, ...changes, solver: { method } })).rejects.toThrow(message),
  );

  test('formulas that fold to constants take the same fast path as numbers', async () => {
    const folded = {
      boundary: [{ on: 'all', dirichlet: 0 }],
      parameters: { a: 3 },
      equation: { diffusion: 'a/2', advection: ['a - 3', 0] },
    };
    expect((await solve({ ...problem, ...folded })).method).toBe('separable');
  });
});

test('condensation takes strong advection on long edges, and on a graph that fills in', async () => {
  for (const [domain, mesh, advection] of [
    [{ kind: 'roads' }, { intervals: 400 }, '300*cos(7*length)'],
    [{ kind: 'erdos-renyi', vertices: 12_000, probability: 0.001 }, { intervals: 2 }, 1],
  ]) {
    const control = { kind: 'dirichlet', on: { rule: 'random', count: 3 } };
    const answer = await solve({
      version: 1,
      domain,
      mesh,
      equation: { advection, reaction: 1 },
      control,
      target: 1,
      beta: 0.01,
    });
    expect(answer).toMatchObject({ method: 'condensed', converged: true });
  }
});

test('a mesh that does not resolve the advection along an edge is told so', async () => {
  const answer = await solve(
    edge({
      mesh: { intervals: 10 },
      equation: { advection: 50, reaction: 1 },
      control: { kind: 'neumann', on: ['a'] },
    }),
  );
  expect(answer.warnings.join()).toMatch(/Péclet number is 2.5, above 1/);
});
