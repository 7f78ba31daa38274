import { describe, expect, test } from 'vitest';
import { boxMesh } from '../../src/domain/mesh/box.ts';
import { cellCount } from '../../src/domain/mesh/mesh.ts';
import { partitionBox, partitionMesh } from '../../src/domain/mesh/partition.ts';
import { CORNER, findSkeleton, SHARED } from '../../src/domain/mesh/partitionCorners.ts';
import { addMidpoints, refine } from '../../src/domain/mesh/refine.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { listedBox, mix, plate, warp } from '../support/meshes.ts';
import { forSeeds } from '../support/problems.ts';
import { comb, islands } from './support.ts';

const meshOf = (domain) => buildGeometry(domain, undefined);

/** Each side of a plane mesh, as its two ends and the cells that have it. */
function sidesOf({ blocks }) {
  const sides = new Map();
  let cell = 0;
  for (const { shape, size, nodes } of blocks) {
    const corners = shape === 'quad' ? 4 : 3;
    for (let first = 0; first < nodes.length; first += size, cell++) {
      for (let k = 0; k < corners; k++) {
        const ends = [nodes[first + k], nodes[first + ((k + 1) % corners)]].sort();
        if (!sides.has(`${ends}`)) sides.set(`${ends}`, { ends, cells: [] });
        sides.get(`${ends}`).cells.push(cell);
      }
    }
  }
  return [...sides.values()].filter(({ cells }) => cells.length === 2);
}

function sizesOf({ count, partOf }) {
  const sizes = Array(count).fill(0);
  for (const part of partOf) sizes[part]++;
  return sizes;
}

/** Parts hang together, and two that share a side share two corners. */
function expectSound(mesh, partition) {
  const { count, partOf } = partition;
  const { points, kinds } = findSkeleton(mesh, partition);
  const pointsOf = (part) => [
    ...points.members.subarray(points.start[part], points.start[part + 1]),
  ];
  const link = [...partOf.keys()];
  const root = (cell) => (link[cell] === cell ? cell : (link[cell] = root(link[cell])));
  const neighbours = new Map();
  for (const { cells } of sidesOf(mesh)) {
    const parts = cells.map((cell) => partOf[cell]);
    if (parts[0] === parts[1]) link[root(cells[0])] = root(cells[1]);
    else neighbours.set(`${parts}`, parts);
  }
  expect(new Set(partOf).size).toBe(count);
  expect(new Set(link.map((_, cell) => root(cell))).size).toBe(count);

  const sharedCorners = [...neighbours.values()].map(([a, b]) =>
    pointsOf(a).filter((point) => kinds[point] === CORNER && pointsOf(b).includes(point)),
  );
  expect(sharedCorners.filter(({ length }) => length < 2)).toEqual([]);
  const owners = new Uint8Array(kinds.length);
  for (const point of points.members) owners[point]++;
  expect(kinds.every((kind, v) => kind === CORNER || owners[v] === (kind === SHARED ? 2 : 1))).toBe(
    true,
  );
}

describe('a box', () => {
  test('has every corner of a subdomain primal, on the boundary too', () => {
    const mesh = boxMesh([12, 12], true);
    const partition = partitionBox(mesh, [12, 12], [3, 3]);
    expect(sizesOf(partition)).toEqual(Array(9).fill(32));
    const { kinds } = findSkeleton(mesh, partition);
    const corners = [...kinds.keys()].filter((point) => kinds[point] === CORNER);
    expect(corners).toEqual([4, 8, 52, 56, 60, 64, 104, 108, 112, 116, 160, 164]);
  });

  test('need not divide evenly, and may be refined', () => {
    const { mesh } = refine(boxMesh([5, 4], false));
    const partition = partitionBox(mesh, [10, 8], [3, 2]);
    expect(sizesOf(partition)).toEqual([12, 16, 12, 12, 16, 12]);
    expectSound(mesh, partition);
  });

  test('with an enclosed part gets corners on the closed seam', () => {
    const mesh = boxMesh([6, 6], false);
    const inside = (k) => k >= 2 && k < 4;
    const partOf = Int32Array.from({ length: 36 }, (_, k) => +(inside(k % 6) && inside(k / 6)));
    expectSound(mesh, { count: 2, partOf });
  });
});

describe.each([
  ['a plate with a hole', () => meshOf(plate(0.04))],
  ['quadratic elements', async () => addMidpoints(await meshOf(plate(0.06))).mesh],
  ['mixed cells', () => meshOf(listedBox([24, 20], 'Q1', warp, mix))],
  ['a comb', () => meshOf(comb(0.04))],
  ['islands', () => meshOf(islands(0.05))],
])('%s', (_, build) => {
  test('is cut into any number of sound parts', async () => {
    const mesh = await build();
    const cells = cellCount(mesh.blocks);
    expectSound(mesh, partitionMesh(mesh, cells));
    await forSeeds(8, (random) => {
      const wanted = 3 + Math.floor(random() ** 3 * (cells - 3));
      const partition = partitionMesh(mesh, wanted);
      expect(partition.count).toBe(wanted);
      expectSound(mesh, partition);
    });
  });

  test.each([7, 12, 16])('has %i balanced parts', async (wanted) => {
    const mesh = await build();
    const largest = Math.max(...sizesOf(partitionMesh(mesh, wanted)));
    expect((largest * wanted) / cellCount(mesh.blocks)).toBeLessThan(1.3);
  });
});

test('separate pieces never share a part', async () => {
  const mesh = await meshOf(islands(0.2));
  const partition = partitionMesh(mesh, 2);
  expect(partition.count).toBe(3);
  expectSound(mesh, partition);
});
