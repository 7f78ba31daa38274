// The cells and positions in the files that the page and the command line write.
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';

import { writeGeometry } from '../../src/formats/writeGeometry.ts';
import { cross, dot } from '../../src/linalg/vector3.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { solvedHere } from '../../src/study/cluster/loadAnswer.ts';
import { pointFields } from '../../src/results/exportFields.ts';
import { fieldsFile } from '../../src/results/fieldFiles.ts';
import { Snapshot } from '../../src/results/snapshot.ts';
import { imported, read } from '../support/files.ts';
import { listedBox, mix, poisson, warp } from '../support/meshes.ts';

const solved = async (problem) => solvedHere(problem, await buildGeometry(problem.domain, null));
const written = (geometry, extension) =>
  Object.values(writeGeometry(geometry, extension)).map((chunks) => Buffer.concat(chunks));
const mirror = ([x, ...others]) => [1 - x, ...others];
const box = (cells, element) => ({ kind: 'box', cells, element });

/** The corners next to the first one, and the share of their parallelepiped that the cell fills. */
const FRAMES = {
  triangle: [[1, 2], 1 / 2],
  quad: [[1, 3], 1],
  tetrahedron: [[1, 2, 3], 1 / 6],
  hexahedron: [[1, 3, 4], 1],
};

/** The signed measure of each cell of a file, whose cells must be simplices or parallelepipeds. */
async function signedMeasures(bytes) {
  const draft = await read({ file: bytes });
  const at = (v) => [...draft.points.subarray(3 * v, 3 * v + 3)];
  return Array.from(draft.cellsOf(draft.dimension), (cell) => {
    const corners = draft.cells.members.subarray(draft.cells.start[cell]);
    const [neighbours, share] = FRAMES[draft.kindOf(cell)];
    const edge = (k) => at(corners[k]).map((value, axis) => value - at(corners[0])[axis]);
    const [a, b, c = [0, 0, 1]] = neighbours.map(edge);
    return share * dot(cross(a, b), c);
  });
}

async function expectUnitMeasure(bytes) {
  const measures = await signedMeasures(bytes);
  expect(Math.min(...measures)).toBeGreaterThan(0);
  expect(measures.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
}

describe('written cells', () => {
  test.each([
    ['a box of tetrahedra', box([2, 2, 2], 'P1')],
    ['a box of hexahedra', box([2, 2, 2], 'Q1')],
    ['a box of triangles', box([2, 2], 'P1')],
    ['a box of quadrilaterals', box([2, 2], 'Q1')],
    ['listed tetrahedra', listedBox([2, 2, 2], 'P1')],
    ['mirrored tetrahedra', listedBox([2, 2, 2], 'P1', mirror)],
    ['mirrored hexahedra', listedBox([2, 2, 2], 'Q1', mirror)],
    ['mixed plane cells', listedBox([3, 3], 'Q1', undefined, mix)],
    ['mirrored plane cells', listedBox([3, 3], 'Q1', mirror, mix)],
    ['level triangles in space', listedBox([2, 2], 'P1', (point) => [...mirror(point), 3])],
    [
      'a drawing',
      { kind: 'drawn', size: 0.3, figures: [{ kind: 'rectangle', from: [0, 1], to: [1, 0] }] },
    ],
  ])('of %s are positive, also when refined', async (_, domain) => {
    for (const refine of [0, 2]) {
      const { answer } = await solved(poisson(domain, { mesh: { refine } }));
      const before = structuredClone([answer.geometry.blocks, answer.space.mesh.blocks]);
      await expectUnitMeasure(written(answer.geometry, 'msh')[0]);
      await expectUnitMeasure(Buffer.from(await fieldsFile(answer, 'vtu').arrayBuffer()));
      expect([answer.geometry.blocks, answer.space.mesh.blocks]).toEqual(before);
    }
  });

  test('keep their midpoints on the right edges', async () => {
    const { answer } = await solved(
      poisson(listedBox([2, 2], 'P1', mirror), { mesh: { degree: 2 } }),
    );
    await expectUnitMeasure(Buffer.from(await fieldsFile(answer, 'vtu').arrayBuffer()));
    const { points, connectivity } = pointFields(answer);
    expect(connectivity).toHaveLength(48);
    for (let first = 0; first < connectivity.length; first += 6) {
      const place = (k) => [0, 1].map((axis) => points[3 * connectivity[first + k] + axis]);
      for (const k of [0, 1, 2])
        expect(place(3 + k)).toEqual(place(k).map((x, axis) => (x + place((k + 1) % 3)[axis]) / 2));
    }
  });

  test('keep their cellwise controls', async () => {
    const control = { kind: 'distributed', space: 'cellwise' };
    const { answer } = await solved(poisson(box([2, 2, 2], 'P1'), { control }));
    const values = new Snapshot(answer.space, answer.prepared.system, 0).controlValues();
    expect(values.some((value) => value !== 0)).toBe(true);
    expect([...pointFields(answer).cellFields.control]).toEqual([...values]);
  });

  test('of a curved surface stay as they are', async () => {
    const domain = listedBox([2, 2], 'P1', ([x, y]) => [1 - x, y, x * y]);
    const again = await imported({ file: written(await buildGeometry(domain, null), 'msh')[0] });
    expect(again.domain.cells).toEqual(domain.cells);
  });

  test('give the same answer when they are read again and refined', async () => {
    const changes = { mesh: { refine: 2 }, target: 'x + y*z' };
    const original = await solved(poisson(listedBox([2, 2, 2], 'P1', warp), changes));
    const { domain } = await imported({ file: written(original.answer.geometry, 'msh')[0] });
    const again = await solved(poisson(domain, changes));
    expect(again.report.objective).toBeCloseTo(original.report.objective, 9);
  });
});

describe('vertices without a position', () => {
  const problemOn = (vertices) => ({
    version: 1,
    domain: {
      kind: 'graph',
      vertices,
      edges: [
        { from: 'a', to: 'b' },
        { from: 'b', to: 'c' },
        { from: 'c', to: 'd' },
      ],
    },
    mesh: { intervals: 1 },
    equation: { reaction: 1 },
    control: { kind: 'distributed' },
    target: 1,
    beta: 0.01,
  });
  const NONE = [...'abcd'].map((id) => ({ id }));
  const SOME = [{ id: 'a', x: 9, y: 5 }, { id: 'b', x: 11, y: 5 }, ...NONE.slice(2)];

  /** The places of a, b, c and d, of which b and c are written twice. */
  function placesOf(answer, layout) {
    const { points } = pointFields(answer, layout);
    const rounded = (k) => Math.round(1e9 * points[k]) / 1e9 + 0;
    return [0, 1, 3, 5].map((point) => `${rounded(3 * point)} ${rounded(3 * point + 1)}`);
  }

  test.each([[NONE], [SOME]])('put no NaN in any file: %#', async (vertices) => {
    const { answer } = await solved(problemOn(vertices));
    const bytesOf = async (format) =>
      new Uint8Array(await fieldsFile(answer, format).arrayBuffer());
    const files = [
      await bytesOf('csv'),
      await bytesOf('vtu'),
      ...Object.values(unzipSync(await bytesOf('series'))),
      ...written(answer.geometry, 'csv'),
      ...written(answer.geometry, 'graphml'),
    ];
    expect(files).toHaveLength(7);
    for (const bytes of files)
      expect(Buffer.from(bytes).toString()).not.toMatch(/NaN|Infinity|undefined/);
  });

  test('lie on a circle round the others', async () => {
    expect(placesOf((await solved(problemOn(NONE))).answer)).toEqual([
      '1 0',
      '0 1',
      '-1 0',
      '0 -1',
    ]);
    expect(placesOf((await solved(problemOn(SOME))).answer)).toEqual([
      '9 5',
      '11 5',
      '12 5',
      '8 5',
    ]);
  });

  test('lie where the page has laid them out', async () => {
    const { answer } = await solved(problemOn(SOME));
    const layout = { x: Float64Array.of(0, 0, 1, 2), y: Float64Array.of(0, 0, 3, 4) };
    expect(placesOf(answer, layout)).toEqual(['9 5', '11 5', '1 3', '2 4']);
  });
});
