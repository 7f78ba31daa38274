import { expect, test } from 'vitest';
import { boxMesh } from '../../src/domain/mesh/box.ts';
import { sheetOf } from '../../src/domain/mesh/sheet.ts';
import { inflowThrough } from '../../src/lab/edits/flowSides.ts';
import { streamlines } from '../../src/lab/views/mesh/streamlines.ts';

const mesh = boxMesh([4, 4], true);
const { points, triangles } = sheetOf([mesh]);
const sampled = (field) =>
  Float64Array.from(
    Array.from({ length: points.length / 3 }, (_, v) =>
      field(points[3 * v], points[3 * v + 1]),
    ).flat(),
  );

test('the streamlines of a rotation are circles, and a fluid at rest has none', () => {
  const ends = streamlines(
    points,
    triangles,
    sampled((x, y) => [0.5 - y, x - 0.5]),
  );
  const radius = (at) => Math.hypot(ends[at] - 0.5, ends[at + 1] - 0.5);
  const strays = Array.from({ length: ends.length / 6 }, (_, k) =>
    Math.abs(radius(6 * k) - radius(6 * k + 3)),
  );
  expect(strays.length).toBeGreaterThan(3000);
  // The rest are arrowheads.
  expect(strays.filter((stray) => stray < 1e-5).length / strays.length).toBeGreaterThan(0.95);
  expect(
    streamlines(
      points,
      triangles,
      sampled(() => [0, 0]),
    ),
  ).toHaveLength(0);
});

test('an inflow points into the fluid', () => {
  expect(['left', 'right', 'bottom', 'top'].map((side) => inflowThrough(mesh, side))).toEqual([
    ['4*y*(1 - y)', 0],
    ['-4*y*(1 - y)', 0],
    [0, '4*x*(1 - x)'],
    [0, '-4*x*(1 - x)'],
  ]);
});
