import { expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { listedBox } from '../support/meshes.ts';

/** A flux of 1 through layers, from a wall at 0. The state's rise is the sum of their resistances. */
const wall = (domain, diffusion, { near = 'left', far = 'right', ...changes } = {}) => ({
  version: 1,
  domain,
  equation: { diffusion },
  boundary: [{ on: [near], dirichlet: 0 }],
  control: { kind: 'neumann', on: [far], lower: 1, upper: 1 },
  target: 0,
  beta: 1,
  ...changes,
});

const LAYERS = [
  ['if(x < 0.5, 1, 1000)', 0.5005],
  ['if(x <= 0.5, 1, 1000)', 0.5005],
  ['if(x > 0.5 && x < 0.6, 0.04, 50)', 2.518],
  ['1 + floor(2*x)', 0.75],
  ['2 + sign(x - 0.3)', 0.3 + 0.7 / 3],
];
const ROD = {
  kind: 'graph',
  vertices: [
    { id: 'a', x: 0, y: 0 },
    { id: 'b', x: 1, y: 0 },
  ],
  edges: [{ from: 'a', to: 'b' }],
};

test.each([
  [{ kind: 'box', cells: [10, 2] }, {}],
  [{ kind: 'box', cells: [10, 2], element: 'P1' }, {}],
  [{ kind: 'box', cells: [10, 2], element: 'P1' }, { mesh: { degree: 2 } }],
  [{ kind: 'box', cells: [5, 2], element: 'P1' }, { mesh: { refine: 1 } }],
  [{ kind: 'box', cells: [10, 1, 2] }, {}],
  [{ kind: 'box', cells: [10, 1, 2], element: 'P1' }, {}],
  [ROD, { mesh: { intervals: 10 }, near: 'a', far: 'b' }],
])('a jump on mesh lines is exact on %j with %j', async (domain, changes) => {
  for (const [diffusion, resistance] of LAYERS)
    expect((await solve(wall(domain, diffusion, changes))).stateMax, diffusion).toBeCloseTo(
      resistance,
      10,
    );
});

test('so it is when the points were rounded to single precision', async () => {
  const domain = listedBox([10, 2], 'Q1');
  domain.points = domain.points.map((point) => point.map(Math.fround));
  expect((await solve(wall(domain, LAYERS[2][0]))).stateMax).toBeCloseTo(2.518, 5);
});

test('a continuous coefficient gives the same answer however it is written', async () => {
  for (const mesh of [{ degree: 1 }, { degree: 2 }]) {
    const [plain, branching] = await Promise.all(
      ['2 + sin(3*x*y)', 'if(x < 0.5, 2 + sin(3*x*y), sin(3*x*y) + 2)'].map((diffusion) =>
        solve(wall({ kind: 'box', cells: [8, 8], element: 'P1' }, diffusion, { mesh })),
      ),
    );
    expect(branching.objective / plain.objective).toBeCloseTo(1, 12);
  }
});

test.each(['if(x < 0.37, 1, 1e4)', '1 + 5e3*(1 + tanh(500*(x - 0.37)))'])(
  'with quadratic elements, %s stays positive within the cells',
  async (diffusion) => {
    const domain = { kind: 'box', cells: [8, 2], element: 'P1' };
    // CG factors K, which fails unless it is positive definite.
    const answer = await solve(
      wall(domain, diffusion, { mesh: { degree: 2 }, solver: { method: 'cg' } }),
    );
    expect(answer.stateMin).toBeGreaterThanOrEqual(0);
    expect(Math.abs(answer.stateMax - 0.37)).toBeLessThan(1 / 8);
  },
);

const cantilever = (poisson, changes) => ({
  version: 1,
  domain: listedBox([100, 10], 'P1', ([x, y]) => [2 * x, 0.1 * y]),
  equation: { kind: 'elasticity', young: 2e11, poisson, source: [0, -7.7e4] },
  boundary: [{ on: ['left'], dirichlet: 0 }],
  control: { kind: 'neumann', on: ['right'] },
  target: 0,
  beta: 1e-18,
  ...changes,
});

test('a steel cantilever has no warning, and a rubber one is told that linear elements lock', async () => {
  expect(await solve(cantilever(0.3))).toMatchObject({ converged: true, warnings: [] });
  expect((await solve(cantilever(0.499))).warnings[0]).toMatch(
    /reaches 0.499, where linear elements lock/,
  );
  expect((await solve(cantilever(0.499, { mesh: { degree: 2 } }))).warnings.join()).not.toMatch(
    /lock/,
  );
});
