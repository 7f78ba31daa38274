import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectClose } from '../support/dense.ts';
import { listedBox, mix, poisson, warp } from '../support/meshes.ts';
import { reference, oneEdge } from '../support/problems.ts';

const square = (cells) => ({ kind: 'box', cells: [cells, cells], element: 'P1' });
const changed = (name, change) => {
  const problem = reference(`data/${name}`);
  change(problem);
  return problem;
};

test.each([
  ['warped quadrilaterals and triangles', listedBox([5, 4], 'Q1', warp, mix), [0.37, 0.61]],
  ['warped hexahedra', listedBox([3, 3, 3], 'Q1', warp), [0.37, 0.61, 0.45]],
  ['tetrahedra, on their boundary', listedBox([2, 2, 2], 'P1', warp), [1, 0.3, 0.8]],
  [
    'a tilted surface',
    {
      ...listedBox([3, 3], 'P1'),
      points: listedBox([3, 3], 'P1').points.map(([x, y]) => [x, y, x + y]),
    },
    [0.2, 0.7, 0.9],
  ],
])('a sensor in %s reads a linear state exactly', async (_, domain, at) => {
  const linear = '1 + 2*x - 3*y + z';
  const { sensors } = await solve({
    version: 1,
    domain,
    boundary: [{ on: 'all', dirichlet: linear }],
    control: { kind: 'none' },
    observations: [{ at: [at], target: linear }],
    beta: 1,
  });
  const exact = 1 + 2 * at[0] - 3 * at[1] + (at[2] ?? 0);
  expectClose([sensors[0].reached, sensors[0].measured], [exact, exact], 1e-11);
});

test('on a graph a point is a vertex, coordinates or a share of an edge', async () => {
  const { sensors, actuators } = await solve({
    version: 1,
    domain: oneEdge(3, 4),
    mesh: { intervals: 5 },
    boundary: [{ on: ['a'], dirichlet: 0 }],
    control: {
      kind: 'actuators',
      shapes: [{ at: { from: 'a', to: 'b', s: 0.6 } }],
      lower: 2,
      upper: 2,
    },
    observations: [
      { at: ['b', [0.9, 1.2], { from: 'b', to: 'a', s: 0.9 }], target: 0 },
      { on: ['a'], flux: true, target: 0 },
    ],
    beta: 1,
  });
  expect(actuators).toEqual([2]);
  expectClose(
    sensors.map(({ reached }) => reached),
    [6, 3, 1, -2],
    1e-12,
  );
});

test('an observation of all cells is the target, and its weight is a smaller beta', async () => {
  const plain = reference('data/data-materials');
  const [first, second] = [
    await solve(plain),
    await solve({
      ...plain,
      target: undefined,
      observation: undefined,
      observations: [{ target: plain.target, region: plain.observation, weight: 4 }],
      beta: 4 * plain.beta,
    }),
  ];
  expectClose(second.control, first.control, 1e-9);
  expect(second.objective / first.objective).toBeCloseTo(4, 10);
});

test('a price is a shifted reference, also where it jumps between cells', async () => {
  const withControl = (terms) =>
    solve(
      changed('cost-sparse-consistent', (p) => (p.control = { kind: 'distributed', ...terms })),
    );
  const [priced, shifted] = [
    await withControl({ price: '0.002*copper' }),
    await withControl({ reference: '-2*copper' }),
  ];
  expectClose(priced.control, shifted.control, 1e-9);
});

test('the terms of the cost are named, and add up', async () => {
  const { terms, objective } = await solve(reference('data/cost-reference-and-price'));
  expect(Object.keys(terms)).toEqual(['target', 'observations[0].price', 'beta', 'control.price']);
  expect(Object.values(terms).reduce((a, b) => a + b)).toBe(objective);
});

test('an elastic body takes point forces, and sensors with two components', async () => {
  const problem = {
    version: 1,
    domain: square(6),
    equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
    boundary: [{ on: ['left'], dirichlet: 0 }],
    control: { kind: 'actuators', shapes: [{ at: [1, 0.3], direction: [0, 1] }, ['x', 0]] },
    observations: [{ at: [[0.9, 0.9]], target: [[0.1, -0.2]] }],
    beta: 1e-10,
  };
  for (const method of ['auto', 'direct', 'minres'])
    expectClose(
      (await solve({ ...problem, solver: { method } })).sensors[0].reached,
      [0.1, -0.2],
      1e-6,
    );
});

test('an actuator balances the source where K is singular, also with a negative shape', async () => {
  const problem = {
    version: 1,
    domain: square(6),
    equation: { source: 3 },
    control: { kind: 'actuators', shapes: ['-2*x'], upper: 9 },
    target: 1,
    beta: 1,
  };
  for (const method of ['auto', 'minres'])
    expect((await solve({ ...problem, solver: { method } })).actuators[0]).toBeCloseTo(3, 8);
});

describe('sparse control at beta = 1e-7', () => {
  const problem = poisson(square(32), {
    control: { kind: 'distributed', sparsity: 1e-3, lower: -30, upper: 30 },
    target: 'sin(2*pi*x)*sin(2*pi*y)*exp(2*x)/6',
    mass: 'lumped',
    beta: 1e-7,
  });
  test.each([{}, { method: 'minres' }, { nested: 2 }])(
    'ends at the shrunk adjoint: %j',
    async (solver) => {
      const { converged, control, adjoint } = await solve({ ...problem, solver });
      expect(converged).toBe(true);
      const shrunk = adjoint.map(
        (p) => Math.sign(p) * Math.min(30, Math.max(0, Math.abs(p) - 1e-3) / 1e-7),
      );
      expectClose(control, shrunk, 1e-6);
    },
  );
});

test.each([
  [
    changed('cost-sensors', (p) => (p.observations[0].at[2] = [1.5, 0.5])),
    'observations[0].at[2]: the point (1.5, 0.5) lies outside the mesh.',
  ],
  [
    changed('cost-sensors', (p) => (p.observations[0] = { at: [0.5, 0.5], target: 1 })),
    /at\[0\]: a point of this mesh is a list of 2/,
  ],
  [
    changed('cost-sensors', (p) => p.observations[0].target.pop()),
    /observations\[0\].target: has \d+ entries for \d+ points/,
  ],
  [
    changed('cost-sensors', (p) => (p.observations[0].weight = -1)),
    /weight: is -1 at .* unbounded below/,
  ],
  [changed('cost-sensors', (p) => (p.observations[0].region = 'copper')), /takes only one of/],
  [changed('cost-sensors', (p) => (p.observations[0].when = 'final')), /needs a problem in time/],
  [changed('cost-sensors', (p) => delete p.observations), /target: is missing/],
  [
    changed('cost-sensors', (p) => (p.control.smoothness.space = 'x')),
    /smoothness.space: must be a number/,
  ],
  [
    changed('cost-sensors', (p) => (p.solver = { method: 'complex-mg' })),
    /does not take observations/,
  ],
  [
    changed('cost-sensors', (p) =>
      Object.assign(p, { boundary: [], observations: [{ price: 1 }] }),
    ),
    /unbounded below/,
  ],
  [
    changed('cost-actuators', (p) => (p.control.shapes[2].at = [0.5, -1])),
    /control.shapes\[2\].at: .* outside the mesh/,
  ],
  [
    changed('cost-actuators', (p) => (p.control.lower = [0, 0])),
    /must have an entry for each of the 3 actuators/,
  ],
  [changed('cost-actuators', (p) => (p.control.lower = 'x')), /varies in space/],
  [
    changed('cost-outflow', (p) => (p.observations[0].on = ['v6', 'v0'])),
    /vertex "v0" has no Dirichlet condition/,
  ],
  [
    changed('cost-outflow', (p) => (p.observations = [{ at: [[90, 90]], target: 1 }])),
    /lies outside the graph; the nearest is/,
  ],
  [
    changed('cost-sparse', (p) => (p.control.sparsity = 'x - 0.5')),
    /control.sparsity: must not be negative/,
  ],
  [
    changed('nonlinear-graph', (p) => (p.solver = { method: 'condensed' })),
    /does not take nonlinear terms/,
  ],
  [
    changed('nonlinear-cubic', (p) =>
      Object.assign(p, { control: { kind: 'distributed' }, solver: { method: 'feti-dp' } }),
    ),
    /does not take nonlinear terms/,
  ],
])('bad input is named: %#', (problem, message) => expect(solve(problem)).rejects.toThrow(message));

test('an actuator on a fixed boundary is pointed out', async () => {
  const { warnings } = await solve(
    changed('cost-actuators', (p) => (p.control.shapes[2].at = [0, 0.5])),
  );
  expect(warnings).toEqual([expect.stringMatching(/Actuator 3 has no effect/)]);
});
