import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectClose } from '../support/dense.ts';
import { reference } from '../support/problems.ts';

const body = (changes) => ({
  ...reference('elasticity-square'),
  domain: { kind: 'box', cells: [4, 3], element: 'P1' },
  ...changes,
});
const material = (changes) => ({
  equation: { kind: 'elasticity', young: 1, poisson: 0.3, ...changes },
});

test.each([{ element: 'P1' }, { element: 'Q1' }, { element: 'P1', degree: 2 }])(
  'uniform tension gives the plane strain solution exactly with %o',
  async ({ element, degree }) => {
    const [young, nu] = [2, 0.25];
    const [stretch, shrink] = [(1 - nu * nu) / young, (-nu * (1 + nu)) / young];
    const { state, mesh, nodes } = await solve(
      body({
        domain: { kind: 'box', cells: [3, 2], element },
        mesh: { degree },
        ...material({ young, poisson: nu }),
        boundary: [
          { on: ['left'], dirichlet: [0, `${shrink}*y`] },
          { on: ['right'], neumann: [1, 0] },
        ],
        control: { kind: 'distributed', lower: 0, upper: 0 },
      }),
    );
    expect(state.length).toBe(2 * nodes);
    expectClose(
      state,
      state.map((_, i) => (i % 2 ? shrink : stretch) * mesh.points[3 * (i >> 1) + (i % 2)]),
      1e-11,
    );
  },
);

test('each component has its own bounds, and multigrid agrees with a factor', async () => {
  const problem = body({
    domain: { kind: 'box', cells: [24, 24] },
    control: { kind: 'distributed', upper: [0.1, 0.2] },
  });
  const [exact, cycled] = [
    await solve(problem),
    await solve({ ...problem, solver: { method: 'minres', inner: 'gmg' } }),
  ];
  expect([0, 1].map((c) => Math.max(...exact.control.filter((_, k) => k % 2 === c)))).toEqual([
    0.1, 0.2,
  ]);
  expectClose(cycled.control, exact.control, 1e-7);
});

const hinged = {
  kind: 'mesh',
  points: [
    [0, 0],
    [0, 1],
    [1, 0],
    [2, 0],
    [2, 1],
  ],
  cells: [
    [0, 1, 2],
    [2, 3, 4],
  ],
  boundaries: { left: [[0, 1]] },
};

test.each([
  [material({ poisson: 0.5 }), /equation.poisson: Poisson’s ratio must be below 0.5/],
  [material({ poisson: 'x' }), /but is 0.5 at \(0.5, 0\)/],
  [material({ young: 0 }), /equation.young: Young’s modulus must be positive/],
  [material({ young: undefined }), /equation.young: is missing/],
  [material({ reaction: 1 }), /equation.reaction: is for scalar equations/],
  [{ boundary: [] }, /boundary: nothing holds the body around \(0, 0\)/],
  [{ domain: hinged }, /nothing holds the body/],
  [{ domain: { kind: 'box', cells: [2, 2, 2] } }, /needs a mesh in the plane/],
  [{ target: [1, 2, 3] }, /target: must have 2 entries/],
  [{ equation: {} }, /target: must be a finite number or a formula; a list is for elasticity/],
])('%o is refused', (changes, message) => expect(solve(body(changes))).rejects.toThrow(message));

describe.each([2e11, 1e-6])('with a Young’s modulus of %d', (young) => {
  const scaled = (unit, solver, bounds) => {
    const problem = reference('elasticity-square');
    return {
      ...problem,
      equation: { kind: 'elasticity', young: unit, poisson: 0.3, source: [0, -0.1 * unit] },
      control: { ...problem.control, ...bounds },
      beta: 0.01 / unit ** 2,
      solver,
    };
  };

  test.each(['direct', 'minres', 'gmres', 'bpcg', 'cg', 'feti-dp'])(
    '%s finds the cost of a unit material, and a small residual',
    async (method) => {
      const { objective } = await solve(scaled(1));
      const answer = await solve(scaled(young, { method }));
      expect(answer).toMatchObject({ converged: true, warnings: [] });
      expect(answer.objective / objective).toBeCloseTo(1, 8);
    },
  );

  test('bounds, and an unfinished solve, are judged as for a unit material', async () => {
    const [solver, bound] = [{ method: 'cg', maxIterations: 2 }, (unit) => ({ upper: 0.3 * unit })];
    const [plain, own] = [await solve(scaled(1, solver)), await solve(scaled(young, solver))];
    expect(own.converged).toBe(false);
    expect(own.residual / plain.residual).toBeCloseTo(1, 6);
    const { objective } = await solve(scaled(1, {}, bound(1)));
    const bounded = await solve(scaled(young, {}, bound(young)));
    expect(bounded).toMatchObject({ converged: true, warnings: [] });
    expect(bounded.objective / objective).toBeCloseTo(1, 8);
  });
});
