// What a box's form allows, against the same mesh given cell by cell and solved by a factor.
import { expect, test } from 'vitest';
import { BOX_SIDES } from '../../src/domain/mesh/box.ts';
import { solve } from '../../src/index.ts';
import { expectClose } from '../support/dense.ts';
import { listedBox, poisson } from '../support/meshes.ts';
import { forSeeds } from '../support/problems.ts';

function randomBoxProblem(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const cells = pick([
    [0, 0],
    [0, 0, 0],
  ]).map((_, axis) => pick([1, 2, 3, 4, axis ? 7 : 12]));
  const diagonal = cells.map((_, i) => cells.map((_, j) => (i === j ? 0.1 + 3 * random() : 0)));
  const sides = BOX_SIDES.slice(0, cells.length).flat();
  return poisson(
    { kind: 'box', cells },
    {
      equation: { diffusion: pick([0.7, diagonal]), reaction: pick([0, 5, -3]), source: 'x - y*z' },
      boundary: [
        { on: sides.filter(() => random() < 0.4), dirichlet: 'x + y' },
        { on: [pick(sides)], neumann: 1 },
      ],
      target: 'exp(x)*cos(4*y + z)',
      beta: pick([1, 1e-3, 1e-7]),
      mass: pick(['consistent', 'lumped']),
    },
  );
}

async function expectAsListed(problem, method) {
  const { cells, element = 'Q1' } = problem.domain;
  const ours = await solve({ ...problem, solver: { method } });
  const plain = await solve({
    ...problem,
    domain: listedBox(cells, element),
    solver: { method: 'direct' },
  });
  expect(ours).toMatchObject({ converged: true, method });
  expect(ours.warnings.filter((warning) => !warning.startsWith('A layer'))).toEqual([]);
  for (const field of ['state', 'adjoint', 'control']) expectClose(ours[field], plain[field], 1e-8);
}

test('separation of variables is exact, whichever sides are held', () =>
  forSeeds(60, (random) => expectAsListed(randomBoxProblem(random), 'separable')));

test('rows copied from a sample are those of every cell assembled', () =>
  forSeeds(30, async (random) => {
    const problem = randomBoxProblem(random);
    const { cells } = problem.domain;
    problem.domain.element = random() < 0.5 ? 'P1' : 'Q1';
    problem.equation.advection = [0.3, -0.2, 0.1].slice(0, cells.length).map((b) => b / 10);
    const elastic = {
      equation: { kind: 'elasticity', young: 2, poisson: 0.3 },
      boundary: [{ on: ['left'], dirichlet: [0, 0] }],
      target: ['x*y', '0.4*y'],
    };
    await expectAsListed(
      { ...problem, ...(cells.length === 2 && random() < 0.5 && elastic) },
      'direct',
    );
  }));

test.each([
  ['separable', { kind: 'box', cells: [70, 60] }, {}],
  ['complex-mg', { kind: 'box', cells: [70, 60], element: 'P1' }, {}],
  ['complex-mg', { kind: 'box', cells: [70, 60] }, { equation: { reaction: 'x' } }],
  ['complex-mg', { kind: 'box', cells: [35, 30] }, { mesh: { refine: 1 } }],
  [
    'schur-cg',
    { kind: 'box', cells: [70, 60] },
    {
      equation: {
        diffusion: [
          [2, 1],
          [1, 2],
        ],
      },
    },
  ],
])('auto takes %s on %o with %o', async (method, domain, changes) => {
  expect(await solve(poisson(domain, changes))).toMatchObject({ method, converged: true });
});

test('a long thin box, whose tridiagonal solves cancel, keeps its digits', async () => {
  const problem = poisson({ kind: 'box', cells: [2, 20_000] }, { target: '1 + x*y', beta: 1e-3 });
  const { objective } = await solve({ ...problem, solver: { method: 'direct' } });
  expect((await solve(problem)).objective / objective).toBeCloseTo(1, 10);
});
