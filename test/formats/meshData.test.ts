// A mesh's data and groups: from its file, into a solve, and out again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeGeometry } from '../../src/formats/writeGeometry.ts';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { imported, MESHES, problemOnFiles } from '../support/files.ts';
import { listedBox } from '../support/meshes.ts';

const fixture = (name) => ({ [name]: readFileSync(`test/formats/awkward/${name}`) });

test.each([
  ['gmsh2', { pointData: { T: [10, 20, 30, 40] }, regions: { 1: [0, 1], 2: [0] } }],
  ['vtkStrip', { pointData: { T: [10, 20, 30, 40] }, regions: { 'kind_cast iron': [0, 1] } }],
  ['ply', { cellData: { material: [7, 8] }, regions: { material_7: [0], material_8: [1] } }],
  ['binaryPly', { cellData: { material: [7, 8] } }],
])('%s brings its data', async (name, data) => {
  const { domain } = await imported(MESHES[name]);
  for (const [key, value] of Object.entries(data)) expect(domain[key]).toEqual(value);
});

test('Triangle’s attributes are regions, and its markers name what they lie on', async () => {
  const { domain } = await imported({
    'f.node': '5 2 0 1\n1 0 0 4\n2 1 0 4\n3 1 1 0\n4 0 1 0\n5 .5 .5 9\n',
    'f.ele': '4 3 1\n1 1 2 5 1\n2 2 3 5 1\n3 3 4 5 2\n4 4 1 5 2\n',
  });
  expect(domain.regions).toEqual({ attribute_1: [0, 1], attribute_2: [2, 3] });
  expect(domain.boundaries).toMatchObject({ 4: [[0, 1]], 9: [[4]] });
});

test('a vector gives a column for each component, and a damaged array leaves the mesh', async () => {
  const data =
    '<PointData><DataArray Name="v" NumberOfComponents="2">1 2 3 4 5 6 7 nan</DataArray><DataArray Name="w">1 2</DataArray></PointData>';
  const { domain, notes } = await imported({
    f: String(MESHES['vtu inline true'].f).replace('<Points>', `${data}<Points>`),
  });
  expect(domain.pointData).toEqual({ v_x: [1, 3, 5, 7], v_y: [2, 4, 6, null] });
  expect(notes).toMatch(/array "w" cannot be read/);
});

test('columns, overlapping regions, and groups of points and curves read back the same from Gmsh', async () => {
  const cube = await listedBox([1, 1, 1], 'P1');
  const given = {
    ...cube,
    pointData: { T: cube.points.map(([x], v) => (v ? x + v : null)) },
    cellData: { k: cube.cells.map((_, cell) => cell / 3) },
    regions: { a: [0, 1, 2], b: [2, 3], c: [4, 5] },
    boundaries: { tip: [[7]], wire: [[0, 1]] },
  };
  const [chunks] = Object.values(writeGeometry(await buildGeometry(given), 'msh'));
  const { domain } = await imported({ f: Buffer.concat(chunks) });
  for (const key of ['points', 'pointData', 'cellData', 'regions'])
    expect(domain[key]).toEqual(given[key]);
  expect([domain.boundaries.tip, domain.boundaries.wire[0].toSorted()]).toEqual([[[7]], [0, 1]]);
});

test('coincident points are joined, unless a crack is meant', async () => {
  for (const [join, components] of [
    [true, 1],
    [false, 2],
  ])
    expect(await solve((await imported(fixture('unglued-a.msh'), { join })).problem)).toMatchObject(
      { components },
    );
});

test('a tolerance closes a gap, and parts that touch without matching are pointed out', async () => {
  const squares = (gap, more = '') => ({
    f: `v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv ${1 + gap} 0 0\nv 2 0 0\nv 2 1 0\nv ${1 + gap} 1 0\nf 1 2 3 4\n${more || 'f 5 6 7 8'}`,
  });
  const pointsOf = async (...given) => (await imported(...given)).domain.points.length;
  expect([
    await pointsOf(squares(1e-7)),
    await pointsOf(squares(0.01)),
    await pointsOf(squares(0.01), { snap: 0.02 }),
  ]).toEqual([6, 8, 6]);
  expect((await imported(squares(0, 'v 1 .5 0\nf 5 6 9\nf 9 6 7\nf 9 7 8'))).notes).toMatch(
    /without sharing their points, as at \(1, 0.5\)/,
  );
});

test('a mesh of lines has its named points and groups', async () => {
  const { problem } = await problemOnFiles(fixture('linemesh-a.msh'), {
    equation: { diffusion: 'vessels' },
    boundary: [{ on: ['outlets'], dirichlet: 0 }],
    control: { kind: 'neumann', on: ['inlet'], lower: 1, upper: 1 },
    target: 0,
    beta: 1,
  });
  // A unit flow meets a resistance of 3, and then two of 5 side by side.
  expect((await solve(problem)).stateMax).toBeCloseTo(5.5, 9);
});

/** With no flux out, the reaction alone takes up what a source brings, so a nearly even state tells its strength. */
test.each([
  ['a point in the plane', [4, 4], (at) => [[at(0.5, 0.5)]], 1],
  ['two points in a solid', [2, 2, 2], (at) => [[at(0, 0, 0)], [at(0.5, 0.5, 0.5)]], 2],
  ['a curve in a solid', [2, 2, 2], (at) => [[at(0, 0.5, 0.5), at(0.5, 0.5, 0.5)]], 0.5],
])('%s can be controlled, loaded and fixed', async (_, cells, group, measure) => {
  const box = await listedBox(cells, 'P1');
  const at = (...place) =>
    box.points.findIndex((point) => point.every((value, axis) => value === place[axis]));
  const base = {
    version: 1,
    domain: { ...box, boundaries: { g: group(at) } },
    mesh: { refine: 1 },
    equation: { diffusion: 1e7, reaction: 1 },
    target: 0,
    beta: 1,
  };
  const pushed = await solve({
    ...base,
    control: { kind: 'neumann', on: ['g'], lower: 3, upper: 3 },
  });
  expect([pushed.stateMin, pushed.controlNorm ** 2]).toEqual([
    expect.closeTo(3 * measure, 4),
    expect.closeTo(9 * measure, 9),
  ]);
  const idle = { kind: 'distributed', lower: 0, upper: 0 };
  const cooled = await solve({
    ...base,
    control: idle,
    boundary: [{ on: ['g'], neumann: 3, robin: 2 }],
  });
  expect(cooled.stateMin).toBeCloseTo((3 * measure) / (1 + 2 * measure), 4);
  expect(
    (await solve({ ...base, control: idle, boundary: [{ on: ['g'], dirichlet: 5 }] })).stateMin,
  ).toBeCloseTo(5, 4);

  for (const kind of ['dirichlet', 'neumann']) {
    const problem = {
      ...base,
      equation: { reaction: 1 },
      control: { kind, on: ['g'] },
      target: 'x',
      beta: 0.01,
    };
    const { objective } = await solve({ ...problem, solver: { method: 'direct' } });
    for (const method of ['auto', 'minres', 'gmres'])
      expect(await solve({ ...problem, solver: { method } })).toMatchObject({
        converged: true,
        objective: expect.closeTo(objective, 7),
      });
  }
});

test('the first answer on a mesh does not depend on the unit of length', async () => {
  for (const start of ['general', 'materials']) {
    const [first, second] = await Promise.all(
      [1, 1e-3].map(async (scale) =>
        solve((await imported(fixture('region-a.msh'), { start, scale })).problem),
      ),
    );
    expect(second.stateMax).toBeCloseTo(first.stateMax, 5);
  }
});
