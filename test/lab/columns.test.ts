import { expect, test } from 'vitest';
import { joinColumns } from '../../src/formats/columnJoin.ts';
import { solve } from '../../src/index.ts';
import { regridBox } from '../../src/lab/edits/boxData.ts';
import { removeColumn, renameColumn, setValues, valuesOf } from '../../src/lab/edits/columns.ts';
import {
  addColumn,
  applyJoin,
  joinEffects,
  joinTarget,
} from '../../src/lab/edits/columnSources.ts';
import { asDrawing, splitEdge } from '../../src/lab/edits/drawing.ts';
import { setFigureRegion } from '../../src/lab/edits/figures.ts';
import { columnSheet } from '../../src/lab/views/mesh/columnSheet.ts';
import { listedGraph } from '../../src/problem/buildGraph.ts';
import { buildMesh } from '../../src/problem/buildMesh.ts';
import { poissonOn, READY_SHAPES } from '../../src/problem/shapes.ts';
import { expectAgreement } from '../support/problems.ts';

const cable = {
  version: 1,
  domain: {
    kind: 'graph',
    vertices: [
      { id: 'a', data: { r: 1 } },
      { id: 'b', data: { r: 3 } },
    ],
    edges: [{ from: 'a', to: 'b', data: { s: 2 } }],
  },
  mesh: { h: 0.125 },
  equation: { diffusion: 'r', reaction: 'data("s") + s' },
  control: { kind: 'dirichlet', on: ['a'] },
  target: 1,
  beta: 0.1,
};
const radius = { on: 'vertex', name: 'r' };

test('placing a graph and splitting an edge keep its columns and its answer', async () => {
  const drawing = asDrawing(cable, listedGraph(cable.domain), { x: [0, 1], y: [0, 0] });
  const split = splitEdge(drawing, 0, 0.25, { x: 0.25, y: 0 });
  expect(valuesOf(split.domain, radius)).toEqual([1, 3, 1.5]);
  expectAgreement((await solve(split)).controls, (await solve(cable)).controls, 1e-12);
});

test('a column is renamed, blanked and removed', () => {
  const column = { on: 'vertex', name: '__proto__' };
  const renamed = renameColumn(cable, radius, column.name);
  expect(renamed.equation.diffusion).toBe('__proto__');
  const blanked = setValues(renamed, column, new Map([[0, null]]));
  expect(JSON.stringify(blanked.domain.vertices)).toBe(
    '[{"id":"a"},{"id":"b","data":{"__proto__":3}}]',
  );
  expect(removeColumn(blanked, column).domain.vertices).toEqual([{ id: 'a' }, { id: 'b' }]);
  expect(renameColumn(cable, { on: 'edge', name: 's' }, 'q').equation.reaction).toBe('q + s');
});

test('a join says what it replaces, and keeps what has no row', () => {
  const target = joinTarget(cable.domain, listedGraph(cable.domain), 'vertex');
  const join = joinColumns('id,r,q\nb,5,6', target);
  expect(joinEffects(cable, target, join)).toEqual([
    { name: 'r', isNew: false, given: 1, replaced: 1, missing: 0 },
    { name: 'q', isNew: true, given: 1, replaced: 0, missing: 1 },
  ]);
  expect(valuesOf(applyJoin(cable, 'vertex', join).domain, radius)).toEqual([1, 5]);
  expect(() => joinEffects(cable, target, joinColumns('id,s\na,1', target))).toThrow(
    'already an edge column',
  );
});

async function boxWithData(cells, element) {
  const domain = { kind: 'box', cells, element };
  const mesh = await buildMesh(domain);
  const added = [
    [{ on: 'point', name: 'p' }, 'x*y + 2*z'],
    [{ on: 'cell', name: 'c' }, '(x > y) + 2*(y > z) + 4*(x > 0.5)'],
    [{ on: 'region', name: 'low' }, 'y < 0.5'],
  ];
  return added.reduce((problem, entry) => addColumn(problem, mesh, ...entry), poissonOn(domain))
    .domain;
}

test.each([[[2, 2]], [[2, 2, 2]]])('a finer box than %j has the same data', async (cells) => {
  const finer = cells.map((count) => 2 * count);
  expect(regridBox(await boxWithData(cells, 'P1'), { cells: finer })).toEqual(
    await boxWithData(finer, 'P1'),
  );
});

test('a box keeps its regions with other elements', async () => {
  const { regions } = regridBox(await boxWithData([3, 2], 'Q1'), { element: 'P1' });
  expect(regions).toEqual((await boxWithData([3, 2], 'P1')).regions);
});

test('a listed mesh is drawn with the numbers and values of its file', async () => {
  const domain = {
    kind: 'mesh',
    points: [
      [9, 9],
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [2, 0],
    ],
    cells: [
      [1, 2, 3, 4],
      [2, 5, 3],
    ],
    cellData: { c: [10, null] },
    pointData: { p: [0, 10, 20, 30, 40, 50] },
  };
  const mesh = await buildMesh(domain);
  const cells = columnSheet(domain, mesh, { on: 'cell', name: 'c' });
  expect([...cells.items]).toEqual([1, 1, 1, 0, 0, 0, 0]);
  expect([...cells.values]).toEqual([NaN, NaN, NaN, 10, 10, 10, 10]);
  expect([...columnSheet(domain, mesh, { on: 'point', name: 'p' }).values]).toEqual([
    20, 50, 30, 10, 20, 30, 40,
  ]);
});

test('a hole that becomes a region loses its condition, and formulas follow its name', async () => {
  const plate = {
    ...poissonOn({ ...READY_SHAPES.plate.domain, size: 0.2 }),
    boundary: [{ on: ['left', 'hole'], dirichlet: 0 }],
    equation: { diffusion: '1 + core' },
  };
  const filled = setFigureRegion(setFigureRegion(plate, 1, 'core'), 1, 'inner core');
  expect(filled.boundary).toEqual([{ on: ['left'], dirichlet: 0 }]);
  expect(filled.equation.diffusion).toBe('1 + data("inner core")');
  expect((await solve(filled)).converged).toBe(true);
});
