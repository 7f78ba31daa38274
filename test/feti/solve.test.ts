import { describe, expect, test } from 'vitest';
import { solveProblem } from '../../src/optimise/solve.ts';
import { ProblemError, solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { race } from '../../src/study/compare.ts';
import { listedBox, mix, plate, poisson, warp } from '../support/meshes.ts';
import { forSeeds, reference } from '../support/problems.ts';
import { comb, islands, stretchedSquare } from './support.ts';

const box = (cells, element) => ({ kind: 'box', cells, element });

async function expectDirectAnswer(problem, solver) {
  const direct = await solve({ ...problem, solver: { method: 'direct' } });
  const feti = await solve({ ...problem, solver: { method: 'feti-dp', ...solver } });
  const what = JSON.stringify({ ...problem, domain: problem.domain.kind, solver });
  expect(feti.converged, what).toBe(true);
  for (const field of ['state', 'adjoint', 'control']) {
    const size = direct[field].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const error = direct[field].reduce(
      (most, value, k) => Math.max(most, Math.abs(value - feti[field][k])),
      0,
    );
    expect(error, `${field} of ${what}`).toBeLessThanOrEqual(1e-6 * size);
  }
  return feti;
}

/** Each with a boundary on every one of its pieces, and whether it has triangles only. */
const DOMAINS = [
  [box([11, 9], 'P1'), ['left'], true],
  [box([10, 13], 'Q1'), ['bottom', 'right'], false],
  [listedBox([9, 9], 'Q1', warp, mix), ['top'], false],
  [plate(0.1), ['2.1'], true],
  [comb(0.15), ['1.1'], true],
  [islands(0.2), ['1.1', '2.2', '3.1'], true],
];

function randomCase(random, elastic) {
  const pick = (...list) => list[Math.floor(random() * list.length)];
  const datum = (first, second) => (elastic ? [first, second] : first);
  const [domain, held, triangles] = pick(...DOMAINS);
  const mesh = pick({}, {}, { refine: 1 }, triangles ? { degree: 2 } : {});
  const material = elastic
    ? { kind: 'elasticity', young: pick(1, 200, '1 + x'), poisson: pick(0, 0.3, 0.45) }
    : {
        diffusion: pick(1, '0.5 + x*y', [
          [2, 0.5],
          [0.5, 1],
        ]),
        advection: pick(0, [2, -1], ['y', '-x']),
        reaction: pick(0, 3, 'x'),
      };
  const problem = {
    version: 1,
    domain,
    mesh,
    equation: { ...material, source: datum('cos(x)', -0.1) },
    boundary: [
      { on: 'all', neumann: datum('0.1*y', 0) },
      { on: held, dirichlet: datum('0.1*x - 0.05', 0.02) },
    ],
    control: {
      kind: 'distributed',
      space: pick('nodal', 'cellwise'),
      region: pick(undefined, 'x > 0.4'),
    },
    target: datum('sin(3*x)*y', 'x^2'),
    observation: pick(undefined, 'y > 0.3'),
    beta: pick(1, 1e-2, 1e-5),
    mass: mesh.degree ? 'consistent' : pick('consistent', 'lumped'),
  };
  const solver = {
    subdomains: pick(undefined, 3, 4, 7, 12, 30),
    krylov: pick('gmres', 'qmr'),
    preconditioner: pick('dirichlet', 'dirichlet', 'lumped'),
  };
  return [problem, solver];
}

describe('agrees with the direct solve', () => {
  test('on random scalar problems', () =>
    forSeeds(25, (random) => expectDirectAnswer(...randomCase(random, false))));

  test('on random elastic bodies', () =>
    forSeeds(25, (random) => expectDirectAnswer(...randomCase(random, true))));

  test.each([
    ['hexahedra', box([8, 8, 8], 'Q1'), 8],
    ['tetrahedra', box([9, 6, 6], 'P1'), [3, 2, 2]],
    ['a listed solid', listedBox([6, 6, 6], 'P1', warp), 5],
  ])('on %s', (_, domain, subdomains) => expectDirectAnswer(poisson(domain), { subdomains }));

  test('where the state operator is singular', () =>
    expectDirectAnswer(poisson(islands(0.15), { boundary: [] }), { subdomains: 4 }));

  test.each([1, 16, 32])('without a jump to close, on %i subdomains', async (subdomains) => {
    const { iterations } = await expectDirectAnswer(stretchedSquare(2, 2), { subdomains });
    expect(iterations).toBe(0);
  });

  test('without any data', () => expectDirectAnswer(poisson(box([8, 8]), { target: 0 }), {}));

  test('when GMRES restarts', async () => {
    const whole = await solve(stretchedSquare(4, 4));
    const { iterations } = await expectDirectAnswer(stretchedSquare(4, 4), {
      subdomains: 16,
      restart: 4,
    });
    expect(iterations).toBeGreaterThan(whole.iterations);
  });
});

test.each([
  ['a cube', (N) => poisson(box([4 * N, 4 * N, 4 * N])), 3],
  ['a drawn plate', (N) => poisson(plate(0.08 / N)), 2],
])(
  'on %s more subdomains of one size take hardly more iterations',
  async (_, problemFor, dimension) => {
    const counts = [];
    for (const N of [3, 5]) {
      const solver = { method: 'feti-dp', subdomains: N ** dimension };
      counts.push((await solve({ ...problemFor(N), solver })).iterations);
    }
    expect(counts[1]).toBeLessThan(1.4 * counts[0]);
  },
);

test.each([1e-4, 1e-10])('a tolerance of %d holds for the true residual', async (tolerance) => {
  const { converged, residual } = await solve(stretchedSquare(4, 4, { tolerance }));
  expect(converged).toBe(true);
  expect(residual).toBeLessThanOrEqual(tolerance);
  expect(residual).toBeGreaterThan(tolerance / 100);
});

test.each([
  [{ maxIterations: 5 }, /reached its limit of 5 iterations/],
  [{ tolerance: 1e-20 }, /stalled/],
  [{ tolerance: 1e-20, krylov: 'qmr' }, /stalled/],
])('says so when it fails with %o', async (solver, reason) => {
  const { converged, warnings, iterations } = await solve(stretchedSquare(4, 4, solver));
  expect(converged).toBe(false);
  expect(warnings.join()).toMatch(reason);
  expect(iterations).toBeLessThan(200);
});

test('an observer sees the subdomains, and the jumps close', async () => {
  const problem = stretchedSquare(3, 4);
  const events = [];
  const { report } = await solveProblem(problem, await buildGeometry(problem.domain), {
    onInterface: (event) => events.push(event),
  });
  const { count, partOfCell, corners, interfacePoints } = events[0].decomposition;
  expect([count, partOfCell.length, corners.length, interfacePoints.length]).toEqual([
    9, 288, 12, 36,
  ]);
  const [first, last] = [events[0], events.at(-1)];
  expect([first.iteration, last.iteration]).toEqual([0, report.iterations]);
  expect(Math.max(...first.jumps)).toBeGreaterThan(1e-3);
  expect(Math.max(...last.jumps)).toBeLessThan(1e-9);
});

test('in a race its true residual follows its own', async () => {
  const problem = stretchedSquare(3, 4);
  const points = [];
  await race(problem, await buildGeometry(problem.domain), (point) => points.push(point));
  const ratios = points.filter(({ own }) => own).map((point) => point.true / point.own);
  expect(ratios.length).toBeGreaterThan(10);
  expect(Math.max(...ratios)).toBeLessThan(100);
});

test.each([
  [
    { solver: { subdomains: 33 } },
    /^solver.subdomains: there are more subdomains \(33\) than cells \(32\)/,
  ],
  [
    { solver: { subdomains: [2, 5] } },
    /^solver.subdomains\[1\]: .* \(5\) than cells \(4\) along y/,
  ],
  [{ solver: { subdomains: [2, 2, 2] } }, /must have 2 entries/],
  [{ solver: { preconditioner: 'P2' } }, /^solver.preconditioner/],
  [{ control: { kind: 'distributed', upper: [1, 1] } }, /takes no bounds on the control/],
  [{ control: { kind: 'neumann', on: ['top'] } }, /needs distributed control/],
  [{ stateBounds: { upper: [1, 1], epsilon: 1e-3 } }, /takes no bounds on the state/],
  [
    { ...reference('heat-final'), equation: undefined, boundary: undefined },
    /steady problems only/,
  ],
  [{ boundary: undefined, ...reference('graph-distributed') }, /needs a mesh/],
])('refuses with a reason: %#', async (changes, message) => {
  const solver = { method: 'feti-dp', ...changes.solver };
  const error = await solve({ ...stretchedSquare(2, 2), ...changes, solver }).catch(
    (error) => error,
  );
  expect(error).toBeInstanceOf(ProblemError);
  expect(error.message).toMatch(message);
});
