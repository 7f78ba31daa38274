import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { spectrum } from '../../src/study/spectrum.ts';
import { expectClose } from '../support/dense.ts';
import { listedBox, mix, plate, poisson, warp } from '../support/meshes.ts';
import {
  expectAgreement,
  forSeeds,
  randomProblem,
  reference,
  solversFor,
} from '../support/problems.ts';

const picker = (random) => (list) => list[Math.floor(random() * list.length)];

function randomControl(pick, on, region) {
  const distributed = {
    kind: 'distributed',
    space: pick(['nodal', 'cellwise']),
    ...pick([{}, {}, { region }]),
  };
  const bounds = pick([{}, {}, { upper: 0.5 }, { lower: -1, upper: '0.5 + x' }]);
  return {
    ...pick([distributed, distributed, { kind: 'neumann', on }, { kind: 'dirichlet', on }]),
    ...bounds,
  };
}

function randomMeshProblem(random) {
  const pick = picker(random);
  const [domain, mesh] = pick([
    [listedBox([3, 4], 'Q1', warp, mix), { refine: 1 }],
    [listedBox([3, 3], 'P1', warp), { degree: 2 }],
    [listedBox([3, 2, 2], pick(['P1', 'Q1']), warp), {}],
    [{ kind: 'box', cells: [6, 5] }, {}],
  ]);
  const advection = [2, 'x - 1', 0.5].slice(0, domain.points?.[0].length ?? 2);
  return poisson(domain, {
    mesh,
    equation: {
      reaction: pick([0, 1, '1 + y']),
      source: '0.2*x',
      diffusion: pick([1, '1 + x']),
      ...pick([{}, {}, { advection }]),
    },
    boundary: pick([
      [],
      [{ on: ['left'], dirichlet: 'y' }],
      [
        { on: ['left'], dirichlet: 0 },
        { on: ['top'], neumann: 1 },
      ],
    ]),
    control: randomControl(pick, ['right', 'bottom'], 'x > 0.3'),
    ...pick([{}, {}, { observation: 'y < 0.7' }]),
    beta: pick([1, 1e-2, 1e-4]),
    mass: mesh.degree ? 'consistent' : pick(['consistent', 'lumped']),
  });
}

function randomGraphProblem(random) {
  const [pick, problem] = [picker(random), randomProblem(random)];
  return {
    ...problem,
    beta: pick([1, 1e-2]),
    control: randomControl(pick, problem.control.on, 's < 0.7'),
    ...pick([{}, { observation: 's > 0.3' }]),
  };
}

test.each([
  ['meshes', randomMeshProblem],
  ['graphs', randomGraphProblem],
])('every solver agrees with the direct one on random %s', (_, make) =>
  forSeeds(40, async (random) => {
    const problem = make(random);
    const direct = await solve({ ...problem, solver: { method: 'direct', tolerance: 1e-12 } });
    expect(direct.converged).toBe(true);
    for (const contender of solversFor(problem).filter(
      ({ preconditioner }) => preconditioner !== 'none',
    )) {
      const solver = {
        ...contender,
        mass: picker(random)(['exact', 'diagonal', 'chebyshev']),
        tolerance: 1e-11,
        maxIterations: 50_000,
      };
      const answer = await solve({ ...problem, solver });
      expect(
        answer.converged,
        JSON.stringify([solver, { ...problem, domain: problem.domain.kind }, answer.warnings]),
      ).toBe(true);
      expectClose(answer.state, direct.state, 1e-7);
      expectClose(answer.control, direct.control, 1e-6);
    }
  }),
);

test('with regions and advection, the answer is a minimum of the cost', async () => {
  const problem = {
    ...reference('mesh-general-operator'),
    observation: 'x > 0.5',
    control: { kind: 'distributed', region: 'y < 0.5' },
  };
  const held = async (value) =>
    (await solve({ ...problem, control: { ...problem.control, lower: value, upper: value } }))
      .objective;
  const { objective, controlNodes, mesh } = await solve(problem);
  expect(Math.max(...Array.from(controlNodes, (node) => mesh.points[3 * node + 1]))).toBeLessThan(
    0.7,
  );
  for (const value of [-1, 0, 1, 'x']) expect(await held(value)).toBeGreaterThan(objective);
});

test.each([
  { kind: 'box', cells: [4, 4] },
  { kind: 'lattice', columns: 2, rows: 1 },
])('regions have their measure on %o', async (domain) => {
  const control = { kind: 'distributed', region: 'x > 0.75', lower: 2, upper: 2 };
  const equation = { reaction: 1e12 };
  const answer = await solve({
    version: 1,
    domain,
    equation,
    control,
    observation: 'x < 0.5',
    target: 3,
    beta: 1,
  });
  expectAgreement(answer, { controlNorm: 2 * Math.sqrt(0.25), misfit: 3 * Math.sqrt(0.5) }, 1e-9);
});

test.each([1, 1e-3, 1e-8])(
  'the matching Schur approximation has its eigenvalues in [1/2, 1] for beta %d',
  async (beta) => {
    for (const problem of [
      poisson(listedBox([9, 9], 'Q1', warp, mix)),
      reference('graph-distributed'),
    ]) {
      const exact = { ...problem, beta, solver: { mass: 'exact', inner: 'exact' } };
      const { complete, smallest, largest } = await spectrum(
        exact,
        await buildGeometry(problem.domain, null),
        'matching',
        'schur',
      );
      expect(complete).toBe(true);
      expect(smallest).toBeGreaterThan(0.5 - 1e-9);
      expect(largest).toBeLessThan(1 + 1e-9);
    }
  },
);

describe.each([
  ['a square', { kind: 'box', cells: [100, 75] }, ['gmg', 'amg']],
  ['a cube of tetrahedra', { kind: 'box', cells: [18, 18, 18], element: 'P1' }, ['gmg', 'amg']],
  ['a plate', plate(0.01), ['amg']],
])('multigrid on %s', (_, domain, inners) => {
  test.each(inners)('%s takes at most 30 iterations', async (inner) => {
    for (const beta of [1e-2, 1e-5, 1e-8]) {
      const answer = await solve(
        poisson(domain, { beta, solver: { method: 'minres', inner, tolerance: 1e-6 } }),
      );
      expect(answer).toMatchObject({ converged: true, parts: { inner } });
      expect(answer.iterations).toBeLessThanOrEqual(30);
    }
  });
});

test.each(['gmg', 'amg'])('%s copes with advection, P2, refinement and bounds', async (inner) => {
  const changes = {
    mesh: { refine: 1, degree: 2 },
    equation: { advection: [8, '4*x'] },
    control: { kind: 'distributed', upper: 5 },
    beta: 1e-3,
  };
  const problem = poisson(plate(0.08), changes);
  const answer = await solve({ ...problem, solver: { method: 'minres', inner } });
  expect(answer.converged).toBe(true);
  expectClose(
    answer.control,
    (await solve({ ...problem, solver: { method: 'direct' } })).control,
    1e-7,
  );
});

test.each([
  ['S1', [26, 28, 22]],
  ['S2', [36, 38, 30]],
])(
  '%s meets the printed counts for Neumann control on 17³ nodes',
  async (preconditioner, printed) => {
    for (const [k, beta] of [1e-2, 1e-4, 1e-6].entries()) {
      const solver = { method: 'minres', preconditioner, inner: 'amg', tolerance: 1e-4 };
      const answer = await solve({
        ...reference('mesh-neumann-control'),
        domain: { kind: 'box', cells: [16, 16, 16] },
        beta,
        solver,
      });
      expect(answer.converged).toBe(true);
      expect(answer.iterations).toBeLessThanOrEqual(1.25 * printed[k]);
    }
  },
);

test.each(['direct', 'minres'])(
  '%s balances the source with bounded Neumann control and a singular K',
  async (method) => {
    const control = { kind: 'neumann', on: 'all', lower: -0.3, upper: -0.2 };
    const answer = await solve(
      poisson(
        { kind: 'box', cells: [8, 8] },
        { boundary: [], equation: { source: 1 }, control, beta: 1e-5, solver: { method } },
      ),
    );
    expect(answer).toMatchObject({ converged: true, controlMin: -0.3, controlMax: -0.2 });
    expect(answer.control.reduce((a, b) => a + b) / 8).toBeCloseTo(-1, 8);
  },
);

test.each([
  [{ kind: 'distributed', lower: -50, upper: 80 }, [{ on: 'all', dirichlet: 0 }], 1e-10],
  [{ kind: 'neumann', on: 'all', lower: -1, upper: 1 }, [], 1e-7],
])('a nearly bang-bang control takes few active-set steps: %o', async (control, boundary, beta) => {
  const answer = await solve(
    poisson({ kind: 'box', cells: [40, 40] }, { control, boundary, beta, target: 'sin(2*pi*x*y)' }),
  );
  expect(answer.converged).toBe(true);
  expect(answer.outerIterations).toBeLessThan(80);
});

test('a nearly singular shifted operator does not keep MINRES from converging', async () => {
  const changes = {
    boundary: [],
    control: { kind: 'neumann', on: ['left'] },
    beta: 1e4,
    target: 'sin(2*pi*x*y)',
    solver: { method: 'minres' },
  };
  expect(await solve(poisson({ kind: 'box', cells: [100, 100] }, changes))).toMatchObject({
    method: 'minres',
    converged: true,
  });
});
