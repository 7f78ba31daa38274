import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectDirectAnswer } from '../support/agreement.ts';
import { expectClose } from '../support/dense.ts';
import { problemOnFiles } from '../support/files.ts';
import { listedBox, plate, warp } from '../support/meshes.ts';
import { expectAgreement, reference } from '../support/problems.ts';

const expected = reference('flow/expected');
const [cavity, channel, published] = Object.keys(expected).map((name) => reference(`flow/${name}`));
const box = (cells) => ({ kind: 'box', cells: [cells, cells], element: 'P1' });
const atPoints = ({ mesh: { points } }, field) =>
  Array.from({ length: points.length / 3 }, (_, v) =>
    field(points[3 * v], points[3 * v + 1]),
  ).flat();
const largestGap = (a, b) => Math.max(...b.map((value, k) => Math.abs(a[k] - value)));

test.each(Object.keys(expected))('%s has its reference answer', async (name) => {
  for (const method of name === 'stokes-published'
    ? ['auto']
    : ['direct', 'minres', 'cg', 'schur-cg']) {
    const answer = await solve({ ...reference(`flow/${name}`), solver: { method } });
    expect(answer.converged).toBe(true);
    expectAgreement(answer, expected[name], 1e-8);
  }
});

// The solution on (-1, 1)² is from S. Leveque's test problems.
test('a known optimum is approached at the rates of Taylor–Hood elements', async () => {
  const beta = 1e-3;
  const velocity = ['x*y^3', '(x^4 - y^4)/4'];
  const problem = {
    version: 1,
    equation: { kind: 'stokes', source: ['-2*y*(x^2-1)^2*(y^2-1)', '2*x*(x^2-1)*(y^2-1)^2'] },
    boundary: [{ on: 'all', dirichlet: velocity }],
    control: { kind: 'distributed' },
    target: [
      `${velocity[0]} + ${beta}*(4*y - 2*y*(y^2-1)*(12*x^2-4) - 12*y*(x^2-1)^2)`,
      `${velocity[1]} + ${beta}*(4*x + 2*x*(x^2-1)*(12*y^2-4) + 12*x*(y^2-1)^2)`,
    ],
    beta,
  };
  const cost = (76736 * beta ** 2) / 525 + (16384 * beta) / 33075;
  const errors = [];
  for (const cells of [8, 16, 32]) {
    const answer = await solve({
      ...problem,
      domain: listedBox([cells, cells], 'P1', (point) => point.map((x) => 2 * x - 1)),
    });
    const norm = (values, exact) =>
      Math.hypot(...atPoints(answer, exact).map((value, k) => values[k] - value)) / cells;
    errors.push([
      Math.abs(answer.objective - cost),
      norm(answer.state, (x, y) => [x * y ** 3, (x ** 4 - y ** 4) / 4]),
      norm(answer.control, (x, y) => [
        2 * y * (x * x - 1) ** 2 * (y * y - 1),
        -2 * x * (x * x - 1) * (y * y - 1) ** 2,
      ]),
      norm(answer.pressure, (x, y) => 3 * x * x * y - y ** 3),
    ]);
  }
  [4, 3, 3, 2].forEach((rate, k) =>
    expect(Math.log2(errors[0][k] / errors[2][k]) / 2).toBeGreaterThan(rate - 0.2),
  );
});

test('water in a channel has Poiseuille’s profile and pressure drop', async () => {
  const [length, width, viscosity, peak] = [0.01, 0.001, 1e-3, 0.02];
  const answer = await solve({
    ...channel,
    domain: {
      kind: 'drawn',
      size: width / 3,
      figures: [
        {
          kind: 'rectangle',
          from: [0, 0],
          to: [length, width],
          names: ['bottom', 'right', 'top', 'left'],
        },
      ],
    },
    equation: { kind: 'stokes', viscosity },
    boundary: [
      channel.boundary[0],
      { on: ['left'], dirichlet: [`${(4 * peak) / width ** 2}*y*(${width} - y)`, 0] },
    ],
    control: { kind: 'none' },
  });
  const slope = (8 * viscosity * peak) / width ** 2;
  expect(
    largestGap(
      answer.state,
      atPoints(answer, (_, y) => [(4 * peak * y * (width - y)) / width ** 2, 0]),
    ),
  ).toBeLessThan(1e-9 * peak);
  expect(
    largestGap(
      answer.pressure,
      atPoints(answer, (x) => slope * (length - x)),
    ),
  ).toBeLessThan(1e-9 * slope * length);
});

test('a fluid at rest under gravity has a hydrostatic pressure of mean zero', async () => {
  const answer = await solve({
    ...published,
    domain: box(3),
    target: 0,
    equation: { kind: 'stokes', source: [0, -9.81] },
    control: { kind: 'none' },
  });
  expectClose(
    answer.pressure,
    atPoints(answer, (_, y) => 9.81 * (0.5 - y)),
    1e-10,
  );
});

test('a flow that grows evenly in time is stepped exactly', async () => {
  const answer = await solve({
    ...cavity,
    domain: box(3),
    equation: { kind: 'stokes', source: ['y^2 - 2*t + t', 0] },
    boundary: [{ on: 'all', dirichlet: ['t*y^2', 0] }],
    control: { kind: 'none' },
    time: { end: 2, steps: 2 },
  });
  expectClose(
    answer.state,
    [1, 2].flatMap((t) => atPoints(answer, (_, y) => [t * y * y, 0])),
    1e-10,
  );
  expectClose(
    answer.pressure,
    [1, 2].flatMap((t) => atPoints(answer, (x) => t * (x - 0.5))),
    1e-10,
  );
});

test.each(['exact', 'gmg', 'amg'])(
  'MINRES with %s blocks is robust in the mesh and in β',
  async (inner) => {
    for (const cells of [8, 20])
      for (const beta of [1, 1e-4, 1e-8]) {
        const answer = await solve({
          ...published,
          domain: box(cells),
          beta,
          solver: { method: 'minres', inner, tolerance: 1e-6 },
        });
        expect(answer).toMatchObject({ converged: true, preconditioner: 'stokes' });
        expect(answer.iterations).toBeLessThanOrEqual(90);
      }
  },
);

const VARIANTS = {
  'a region': { control: { kind: 'distributed', region: 'x < 0.5' } },
  'cellwise controls': { control: { kind: 'distributed', space: 'cellwise' } },
  actuators: {
    control: {
      kind: 'actuators',
      shapes: [
        ['y', 0],
        [0, 'x^2'],
      ],
    },
  },
  bounds: { control: { kind: 'distributed', lower: -1, upper: [1, 0.5] } },
  'state bounds': { stateBounds: { upper: [2, 0.02], epsilon: 1e-2 } },
  observations: {
    target: undefined,
    observations: [
      { region: 'y > 0.5', target: [1, 0] },
      { at: [[0.3, 0.3]], target: [0, 1] },
    ],
  },
  time: { time: { end: 1, steps: 3 } },
  'a varying viscosity': { equation: { kind: 'stokes', viscosity: '1 + 10*x' } },
};

test.each(Object.keys(VARIANTS))('the solvers agree with %s', async (name) => {
  for (const flow of [cavity, channel])
    await expectDirectAnswer(
      { ...flow, domain: box(4), ...VARIANTS[name] },
      ['minres', 'gmres', 'cg'].map((method) => ({ method })),
    );
});

test('the solvers agree on drawn and listed triangles', async () => {
  for (const domain of [plate(0.2), listedBox([5, 4], 'P1', warp)])
    await expectDirectAnswer({ ...cavity, domain, boundary: published.boundary }, [
      { method: 'minres', inner: 'amg' },
      { method: 'schur-cg' },
    ]);
});

test('a flow is posed on a mesh that its problem names as a file', async () => {
  const files = { 'part.msh': readFileSync('examples/part.msh') };
  const stream = { boundary: [{ on: ['rim'], dirichlet: [2, 0] }], control: { kind: 'none' } };
  const { problem } = await problemOnFiles(files, { ...cavity, ...stream });
  const answer = await solve(problem);
  expectClose(
    answer.state,
    atPoints(answer, () => [2, 0]),
    1e-9,
  );
});

test('a Dirichlet control finds the flow that is wanted, with an outflow or without', async () => {
  const wanted = {
    target: ['4*y*(1-y)', 0],
    beta: 1e-12,
    domain: box(4),
    equation: { kind: 'stokes' },
    boundary: [channel.boundary[0]],
  };
  for (const on of [['left'], ['left', 'right']]) {
    const answer = await solve({ ...channel, ...wanted, control: { kind: 'dirichlet', on } });
    expect(answer.converged).toBe(true);
    expectClose(
      answer.state,
      atPoints(answer, (_, y) => [4 * y * (1 - y), 0]),
      1e-7,
    );
  }
});

test('the answer does not depend on the units', async () => {
  const posed = (length, speed, viscosity) => ({
    ...cavity,
    domain: listedBox([4, 4], 'P1', (point) => point.map((x) => length * x)),
    equation: { kind: 'stokes', viscosity },
    boundary: published.boundary,
    target: [`${speed}*(y/${length} - 0.5)`, `${speed}*(0.5 - x/${length})`],
    beta: (1e-3 * length ** 4) / viscosity ** 2,
    solver: { method: 'minres' },
  });
  const [unit, small] = [await solve(posed(1, 1, 1)), await solve(posed(1e-4, 1e-3, 1e3))];
  expect(small.objective / unit.objective / 1e-14).toBeCloseTo(1, 9);
  expect(Math.abs(small.iterations - unit.iterations)).toBeLessThanOrEqual(4);
});

test.each([
  [
    { boundary: [...published.boundary, { on: ['left'], dirichlet: ['6*y*(1-y)', 0] }] },
    /1 flow in and 0 flow out, an imbalance of 1,/,
  ],
  [
    { solver: { method: 'gmres', preconditioner: 'presb', inner: 'amg' } },
    /solver.inner: .*only solved exactly/,
  ],
  [{ boundary: [] }, /nothing holds the fluid/],
  [{ domain: { kind: 'box', cells: [4, 4] } }, /needs triangles/],
  [{ equation: { kind: 'stokes', viscosity: 0 } }, /viscosity must be positive/],
])('a flow that cannot be solved is refused: %j', async (change, reason) => {
  await expect(solve({ ...cavity, ...change })).rejects.toThrow(reason);
});
