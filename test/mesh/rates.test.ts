import { expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { convergence } from '../../src/study/convergence.ts';
import { listedBox, mix, nodalError, poisson, warp } from '../support/meshes.ts';
import { expectAgreement } from '../support/problems.ts';

const { sin, exp, PI } = Math;
const S = 'sin(pi*x)*sin(pi*y)';
const ZETA = 'sin(2*pi*x)*sin(2*pi*y)';
const zeta = (x, y) => sin(2 * PI * x) * sin(2 * PI * y);

/** y = s exp(x + y) and u = zeta, for beta = 1. */
const SMOOTH = {
  beta: 1,
  target: `${S}*exp(x + y) + 8*pi^2*${ZETA}`,
  equation: { source: `-exp(x + y)*((2 - 2*pi^2)*${S} + 2*pi*sin(pi*(x + y))) - ${ZETA}` },
};

async function rate(problem, refine, errorOf) {
  const errors = [];
  for (const times of [refine, refine + 1]) {
    const answer = await solve({ ...problem, mesh: { ...problem.mesh, refine: times } });
    expect(answer.converged).toBe(true);
    errors.push(errorOf(answer));
  }
  return Math.log2(errors[0] / errors[1]);
}

test.each([
  ['P1 triangles', listedBox([4, 4], 'P1', warp), {}, 2],
  ['lumped P1 triangles', listedBox([4, 4], 'P1'), { mass: 'lumped' }, 2],
  ['Q1 on general quadrilaterals', listedBox([4, 4], 'Q1', warp), {}, 2],
  ['mixed triangles and quadrilaterals', listedBox([4, 4], 'Q1', warp, mix), {}, 2],
  ['P2 triangles', listedBox([4, 4], 'P1', warp), { mesh: { degree: 2 } }, 3],
])('%s converge in state and control', async (_, domain, changes, order) => {
  const problem = poisson(domain, { ...SMOOTH, ...changes });
  const state = (answer) =>
    nodalError(answer, answer.state, (x, y) => sin(PI * x) * sin(PI * y) * exp(x + y));
  expect(await rate(problem, 3, state)).toBeGreaterThan(order - 0.1);
  expect(
    await rate(problem, 3, (answer) => nodalError(answer, answer.control, zeta)),
  ).toBeGreaterThan(order - 0.1);
});

test.each(['P1', 'Q1'])('%s converges on a warped cube', async (element) => {
  const problem = poisson(listedBox([4, 4, 4], element, warp), {
    target: `${S}*sin(pi*z)`,
    beta: 1e-3,
  });
  const exact = (x, y, z) => (sin(PI * x) * sin(PI * y) * sin(PI * z)) / (1 + 9e-3 * PI ** 4);
  expect(
    await rate(problem, 2, (answer) => nodalError(answer, answer.state, exact)),
  ).toBeGreaterThan(1.85);
});

test('bounds converge to the clamped control', async () => {
  const problem = poisson(
    { kind: 'box', cells: [4, 4], element: 'P1' },
    {
      control: { kind: 'distributed', lower: -1, upper: 2 },
      equation: { source: `2*pi^2*${S} - max(-1, min(2, 4*${ZETA}))` },
      target: `${S} + 8*pi^2*0.01*4*${ZETA}`,
    },
  );
  const clamped = (x, y) => Math.max(-1, Math.min(2, 4 * zeta(x, y)));
  expect(
    await rate(problem, 3, (answer) => nodalError(answer, answer.control, clamped)),
  ).toBeGreaterThan(1.4);
  expect(
    await rate(problem, 3, (answer) =>
      nodalError(answer, answer.state, (x, y) => sin(PI * x) * sin(PI * y)),
    ),
  ).toBeGreaterThan(1.9);
});

test.each([1, 2])(
  'variable matrix diffusion, advection, reaction and a flux converge with degree %i',
  async (degree) => {
    // The target is the uncontrolled state y = exp(x + 2y), so the optimal control is zero.
    const y = 'exp(x + 2*y)';
    const problem = poisson(listedBox([4, 4], 'P1', warp), {
      mesh: { degree },
      equation: {
        diffusion: [
          ['1 + x', 0.3],
          [0.3, '2 + y^2'],
        ],
        advection: ['y', '-cos(x)'],
        reaction: '1 + x*y',
        source: `(-(2.6 + x) - (8.6 + 4*y + 4*y^2) + y - 2*cos(x) + 1 + x*y)*${y}`,
      },
      boundary: [
        { on: ['left', 'bottom', 'top'], dirichlet: y },
        { on: ['right'], neumann: `(1.6 + x)*${y}` },
      ],
      target: y,
    });
    expect(
      await rate(problem, 2, (answer) =>
        nodalError(answer, answer.state, (a, b) => exp(a + 2 * b)),
      ),
    ).toBeGreaterThan(degree + 0.9);
  },
);

test('a rolled-up sheet has the answer of the flat one', async () => {
  const flat = listedBox([8, 8], 'P1');
  // Chords of length 1/8, so that the surface is the square, bent.
  const radius = 1 / (16 * sin(0.15));
  const rolled = {
    ...flat,
    points: flat.points.map(([x, y]) => [radius * sin(2.4 * x), y, radius * Math.cos(2.4 * x)]),
  };
  const changes = {
    target: 'y^2',
    equation: { reaction: 1, source: 'y' },
    boundary: [{ on: ['left'], dirichlet: 0 }],
    mesh: { refine: 1 },
  };
  const { objective, stateMax, controlMin } = await solve(poisson(flat, changes));
  expectAgreement(
    await solve(poisson(rolled, changes)),
    { objective, stateMax, controlMin },
    1e-11,
  );
});

test.each([
  [{}, { kind: 'distributed' }, [2, 2, 1]],
  [{ degree: 2 }, { kind: 'distributed' }, [3, 3, 2]],
  [{}, { kind: 'distributed', space: 'cellwise' }, [1, 2, 1]],
])('the convergence study finds the rates of %o with %o', async (mesh, control, rates) => {
  const problem = poisson(
    { kind: 'box', cells: [6, 6], element: 'P1' },
    { mesh, control, target: S },
  );
  const levels = [];
  await convergence(problem, await buildGeometry(problem.domain, null), 3, (level) =>
    levels.push(level),
  );
  ['control', 'l2', 'h1'].forEach((key, k) =>
    expect(Math.abs(Math.log2(levels[1][key] / levels[2][key]) - rates[k])).toBeLessThan(0.12),
  );
});
