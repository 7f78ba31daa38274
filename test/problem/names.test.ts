// Parameters, tables in time, columns and regions in formulas.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { scopeOf, writtenName } from '../../src/formulation/scope.ts';
import { compileFormula } from '../../src/problem/formula.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { run, scratchFolder } from '../support/cli.ts';
import { expectClose } from '../support/dense.ts';
import { listedBox, mix } from '../support/meshes.ts';
import { reference } from '../support/problems.ts';

const scratch = scratchFolder();
const network = (change = () => {}) => {
  const problem = reference('data/data-graph-columns');
  change(problem);
  return problem;
};
const part = (change = () => {}) => {
  const problem = reference('data/data-materials');
  change(problem);
  return problem;
};

test.each([
  [
    network((p) => (p.equation.diffusion = 'radus^2')),
    'equation.diffusion: the formula "radus^2" uses the unknown name "radus"; the nearest known one is "radius".',
  ],
  [
    network((p) => delete p.domain.vertices[4].data),
    'target: the formula "measured" uses the column "measured", which is missing at vertex "v4".',
  ],
  [
    network((p) => delete p.domain.edges[1].data),
    'uses the column "radius", which is missing at the edge from "v0" to "v5".',
  ],
  [
    network((p) => (p.domain.edges[1].data.radius = 0)),
    'the diffusion must be positive, but is 0 on the edge from "v0" to "v5".',
  ],
  [
    network((p) => (p.parameters = { radius: 1 })),
    'uses "radius", which is both a parameter and an edge column',
  ],
  [
    network((p) => (p.boundary = [{ on: ['v0'], robin: 'radius' }])),
    'has no one value at vertex "v0": the edges there give 1.36 and 0.75',
  ],
  [
    network((p) => (p.domain.edges[2].data.radius = 'wide')),
    'domain.edges[2].data.radius: must be a finite number, not "wide".',
  ],
  [
    network((p) => (p.series = { a: { t: [1, 1], values: [0, 0] } })),
    'series.a: its times "t" must rise.',
  ],
  [
    network((p) => (p.parameters = { a: { value: 1, min: 0, log: true } })),
    'parameters.a: a logarithmic slider needs a positive range.',
  ],
  [
    { ...reference('data/data-cable'), equation: { capacity: 'demand' } },
    'equation.capacity: the capacity cannot change in time',
  ],
  [
    { ...reference('data/data-cable'), equation: { capacity: 'radius - 1' } },
    /the capacity must be positive, but is -0.25 on the edge from "v0" to "v5"/,
  ],
  [
    part((p) => (p.domain.cellData.porosity[7] = null)),
    'uses the column "porosity", which is missing at cell 7.',
  ],
  [
    part((p) => (p.domain.pointData.T[5] = null)),
    'uses the column "T", which is missing at point 5.',
  ],
  [
    part((p) => Object.assign(p, { mesh: { refine: 1 } }).domain.cellData.porosity.fill(-2, 7, 9)),
    /but is -2 at \(.*\) in cell 7\./,
  ],
  [
    part((p) => p.domain.pointData.T.pop()),
    'domain.pointData: the column "T" has 80 values, but there are 81 points.',
  ],
  [
    part((p) => p.domain.regions.copper.push(128)),
    'the region "copper" lists cell 128, but the 128 cells count from 0.',
  ],
  [part((p) => (p.target = 'length')), 'uses the unknown name "length"'],
  [
    part((p) => (p.boundary[0].dirichlet = 'porosity')),
    /has no one value at \(0, .*the cells there give/,
  ],
])('bad input %# names its cause and its place', (problem, message) =>
  expect(solve(problem)).rejects.toThrow(message),
);

test('a name that is missing somewhere, or means two things, does no harm until it is used', async () => {
  const harmless = network((p) => {
    p.domain.vertices[0].data.head = 2;
    p.parameters = { 'flow rate': 1 };
    p.boundary = [{ on: ['v0'], dirichlet: 'head' }];
  });
  expect((await solve(harmless)).state[0]).toBe(2);
});

test.each(['__proto__', 'constructor', 'x', 'length', 'true', 'a × "b"\\', 'Ø−π', ''])(
  'a column may be called %j',
  async (name) => {
    const text = JSON.stringify(network()).replaceAll('"radius":', `${JSON.stringify(name)}:`);
    const problem = JSON.parse(text);
    const scope = scopeOf(problem);
    const written = writtenName(
      scope.names.find((entry) => entry.name === name),
      scope,
    );
    problem.equation = { diffusion: `${written}^2`, reaction: `${written}/length` };
    expect((await solve(structuredClone(problem))).objective).toBe(
      (await solve(network())).objective,
    );
  },
);

test('so may a parameter, a region and a boundary be called __proto__', async () => {
  for (const name of ['copper', 'inlet', 'porosity']) {
    const renamed = JSON.parse(JSON.stringify(part()).replaceAll(name, '__proto__'));
    expect((await solve(renamed)).objective).toBe((await solve(part())).objective);
  }
  const { resolve } = scopeOf(
    JSON.parse('{"domain": {"kind": "star"}, "parameters": {"__proto__": 4}}'),
  );
  expect(compileFormula('sqrt(__proto__)', '', resolve).constant).toBe(2);
});

test('a table in time is linear between its times, and constant beyond them', () => {
  const { resolve } = scopeOf({
    domain: { kind: 'star' },
    series: { f: { t: [1, 2, 4], values: [5, 7, 3] } },
  });
  const formula = compileFormula('f', '', resolve);
  expect(
    [0, 1, 1.5, 2, 3.5, 9].map((t) => formula.evaluate({ x: 0, y: 0, z: 0, s: 0, t })),
  ).toEqual([5, 5, 6, 7, 4, 3]);
});

test.each([{}, { refine: 1 }, { degree: 2 }])(
  'columns and regions are the formulas that made them, with %j',
  async (mesh) => {
    const domain = listedBox([4, 4], 'P1');
    // A point in no cell shifts the numbers of all the others.
    domain.points.unshift([9, 9]);
    const shifted = (cells) => cells.map((cell) => cell.map((v) => v + 1));
    domain.cells = shifted(domain.cells);
    domain.boundaries = {
      left: shifted(domain.boundaries.left),
      top: shifted(domain.boundaries.top),
    };
    const isRight = (cell) => cell.every((v) => domain.points[v][0] >= 0.5);
    domain.pointData = { height: domain.points.map(([x, y]) => x + 2 * y) };
    domain.regions = { right: [...domain.cells.keys()].filter((k) => isRight(domain.cells[k])) };
    const posed = (height, right) => ({
      version: 1,
      domain,
      mesh,
      equation: { diffusion: `1 + 9*${right}*${height}`, capacity: `1 + ${right}`, source: height },
      boundary: [
        { on: ['left'], dirichlet: height },
        { on: ['top'], robin: `3*${right}` },
      ],
      control: { kind: 'distributed', region: right, upper: `5*${height}` },
      target: `sin(${height})`,
      beta: 1e-3,
      time: { end: 1, steps: 2, initial: height },
    });
    expectClose(
      (await solve(posed('height', 'right'))).state,
      (await solve(posed('(x + 2*y)', '(x > 0.5)'))).state,
      1e-9,
    );
  },
);

test('a source, an initial state and a target that differ by cell are integrated exactly, on mixed cells', async () => {
  const domain = listedBox([4, 3], 'Q1', undefined, mix);
  domain.cellData = {
    f: domain.cells.map((cell) => (cell.every((v) => domain.points[v][0] <= 0.25) ? 8 : 0)),
  };
  const { state, misfit } = await solve({
    version: 1,
    domain,
    equation: { diffusion: 1e9, source: 'f', capacity: '1 + f/2' },
    control: { kind: 'distributed', lower: 0, upper: 0 },
    target: 'f',
    beta: 1,
    time: { end: 1, steps: 1, initial: 'f' },
  });
  // The capacity's integral is 2, the initial heat 10, and the source adds 2.
  expect(state[0]).toBeCloseTo(6, 5);
  expect(misfit ** 2).toBeCloseTo(0.25 * 2 ** 2 + 0.75 * 6 ** 2, 4);
});

test('a drawn region is meshed along its outline, within a hole too, and is no part of the boundary', async () => {
  const square = (half, more) => ({
    kind: 'rectangle',
    from: [-half, -half],
    to: [half, half],
    ...more,
  });
  const figures = [
    square(1, { region: 'island' }),
    square(5),
    square(4, { region: 'ring', names: ['seam'] }),
    square(2),
  ];
  const { points, blocks, boundaries, columns } = await buildGeometry({
    kind: 'drawn',
    size: 0.7,
    figures,
  });
  const { nodes } = blocks[0];
  const areaOf = (weights) =>
    weights.reduce((sum, weight, cell) => {
      const [a, b, c] = [0, 1, 2].map((k) => points.subarray(3 * nodes[3 * cell + k]));
      return (
        sum + (weight * Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]))) / 2
      );
    }, 0);
  const ring = columns.cells.get('ring');
  expectClose(
    [ring.map(() => 1), ring, columns.cells.get('island')].map(areaOf),
    [100 - 16 + 4, 64 - 16 + 4, 4],
    1e-12,
  );
  const outer = new Set(boundaries.get('all').nodes);
  expect(boundaries.get('seam').nodes.some((v) => outer.has(v))).toBe(false);
});

test('a box with a column and state bounds does without a coarser start', async () => {
  const domain = { kind: 'box', cells: [4, 4], pointData: { wish: Array(25).fill(1) } };
  const problem = { ...reference('state-2d'), domain, target: 'wish', solver: { nested: 1 } };
  const answer = await solve(problem);
  expect(answer.levels).toBeUndefined();
  expect(answer.objective).toBeCloseTo((await solve({ ...problem, target: 1 })).objective, 12);
});

test('converting keeps the columns', () => {
  const { status } = run(
    'convert',
    'test/reference/data/data-cable.json',
    join(scratch, 'cable.graphml'),
  );
  expect(status).toBe(0);
  const { stdout } = run('inspect', join(scratch, 'cable.graphml'), '--json');
  expect(JSON.parse(stdout).columns).toEqual(
    expect.arrayContaining(['measured', 'radius', 'flow rate']),
  );
});

test('a bound need not be finite at a fixed node, where there is no control', async () => {
  const problem = (boundary) => ({
    version: 1,
    domain: { kind: 'box', cells: [4, 4] },
    boundary,
    control: { kind: 'dirichlet', on: ['top'], upper: '0.1/x' },
    target: 1,
    beta: 0.01,
  });
  expect((await solve(problem([{ on: ['left'], dirichlet: 0 }]))).controlMax).toBeCloseTo(0.4, 12);
  await expect(solve(problem([]))).rejects.toThrow('is not finite at (0, 1)');
});
