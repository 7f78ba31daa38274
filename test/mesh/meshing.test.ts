import { expect, test } from 'vitest';
import { outerFacets } from '../../src/domain/mesh/facets.ts';
import { cellCount } from '../../src/domain/mesh/mesh.ts';
import { SMALLEST_ANGLE } from '../../src/domain/mesh/mesher.ts';
import { refine } from '../../src/domain/mesh/refine.ts';
import { sheetOf } from '../../src/domain/mesh/sheet.ts';
import { cellPattern } from '../../src/discretise/mesh/meshPattern.ts';
import { ProblemError, solve } from '../../src/index.ts';
import { withoutDiagonal } from '../../src/linalg/pattern.ts';
import { analyse } from '../../src/linalg/sparse/analysis.ts';
import { nestedDissectionOrder } from '../../src/linalg/sparse/nestedDissection.ts';
import { buildMesh } from '../../src/problem/buildMesh.ts';
import { listedBox, plate, poisson, warp } from '../support/meshes.ts';
import { forSeeds } from '../support/problems.ts';

const area = (corners) =>
  Math.abs(
    corners.reduce(
      (sum, [x, y], k) => sum + x * corners.at(k - 1)[1] - y * corners.at(k - 1)[0],
      0,
    ),
  ) / 2;
const anglesOf = (corners) =>
  corners.map(([x, y], k) => {
    const [u, v] = [corners.at(k - 1), corners[(k + 1) % corners.length]].map(([a, b]) =>
      Math.atan2(b - y, a - x),
    );
    return (Math.acos(Math.cos(u - v)) * 180) / Math.PI;
  });

function triangles({ points, blocks: [{ nodes }] }) {
  return Array.from({ length: nodes.length / 3 }, (_, t) =>
    [...nodes.subarray(3 * t, 3 * t + 3)].map((v) => [points[3 * v], points[3 * v + 1]]),
  );
}

test('random outlines with a hole are filled exactly, with good angles where the drawing allows', async () => {
  let blunt = 0;
  await forSeeds(80, async (random) => {
    const count = 5 + Math.floor(12 * random());
    const spikiness = random() ** 2;
    const points = Array.from({ length: count }, (_, k) => {
      const [angle, radius] = [
        (2 * Math.PI * (k + 0.8 * random())) / count,
        1 + 3 * spikiness * random(),
      ];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    });
    const slit = { kind: 'rectangle', from: [-0.2, 0], to: [0.2, 0.003 + 0.1 * random()] };
    const size = 0.08 + random();
    const mesh = await buildMesh({
      kind: 'drawn',
      size,
      figures: [{ kind: 'polygon', points }, slit],
    });
    const cells = triangles(mesh);
    expect(cells.reduce((sum, cell) => sum + area(cell), 0)).toBeCloseTo(
      area(points) - 0.4 * slit.to[1],
      10,
    );
    expect(outerFacets(mesh.blocks).nodes.length).toBe(mesh.boundaries.get('all').nodes.length);
    expect(
      Math.max(...cells.map(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]))),
    ).toBeLessThanOrEqual(1.5 * size);
    if (Math.min(...anglesOf(points)) < 60) return;
    blunt++;
    expect(Math.min(...cells.flatMap(anglesOf))).toBeGreaterThan(SMALLEST_ANGLE - 1e-6);
  });
  expect(blunt).toBeGreaterThan(20);
});

test('a needle of one degree and an island in a hole are meshed', async () => {
  const needle = await buildMesh({
    kind: 'drawn',
    size: 0.2,
    figures: [
      {
        kind: 'polygon',
        points: [
          [0, 0],
          [3, 0],
          [2, 0.035],
        ],
      },
    ],
  });
  expect(triangles(needle).reduce((sum, cell) => sum + area(cell), 0)).toBeCloseTo(0.0525, 12);
  const figures = [3, 2, 1].map((r) => ({ kind: 'rectangle', from: [-r, -r], to: [r, r] }));
  expect(
    triangles(await buildMesh({ kind: 'drawn', size: 0.7, figures })).reduce(
      (sum, cell) => sum + area(cell),
      0,
    ),
  ).toBeCloseTo(24, 10);
});

test.each([
  [[2, 3], 'Q1'],
  [[2, 3], 'P1'],
  [[2, 1, 2], 'Q1'],
  [[2, 1, 2], 'P1'],
])('refining a %j box of %s gives a conforming mesh', async (cells, element) => {
  const { mesh } = refine(await buildMesh(listedBox(cells, element, warp)));
  const finer = await buildMesh({ kind: 'box', cells: cells.map((count) => 2 * count), element });
  const counts = ({ points, blocks, boundaries }) => [
    points.length,
    cellCount(blocks),
    outerFacets(blocks).nodes.length,
    boundaries.get('top').nodes.length,
  ];
  expect(counts(mesh)).toEqual(counts(finer));
});

test('nested dissection fills less than minimum degree in a cube', async () => {
  const mesh = await buildMesh({ kind: 'box', cells: [20, 20, 20] });
  const pattern = withoutDiagonal(cellPattern(mesh));
  expect(analyse(pattern, nestedDissectionOrder(pattern, mesh.points)).entries).toBeLessThan(
    0.8 * analyse(pattern).entries,
  );
});

test('the views get a thinner box than a large one, at its own nodes', async () => {
  const mesh = await buildMesh({ kind: 'box', cells: [601, 400] });
  const { points, nodes, thinned } = sheetOf([mesh]);
  expect([thinned, nodes.length < 70_000, nodes.at(-1)]).toEqual([true, true, 602 * 401 - 1]);
  expect(points[3 * 1234]).toBeCloseTo(mesh.points[3 * nodes[1234]], 6);
});

const square = () => listedBox([2, 2], 'Q1');
const drawn = (...figures) => ({ domain: { kind: 'drawn', size: 0.2, figures } });

test.each([
  [
    'domain.figures[0]',
    /crosses or touches itself near \(0.5, 0.5\)/,
    drawn({
      kind: 'polygon',
      points: [
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ],
    }),
  ],
  [
    'domain.figures[0]',
    /touches itself/,
    drawn({
      kind: 'polygon',
      points: [
        [0, 0],
        [1, 0],
        [2, 0],
      ],
    }),
  ],
  ['domain.figures[0]', /touches itself/, drawn({ kind: 'rectangle', from: [0, 0], to: [1, 0] })],
  [
    'domain.figures[1]',
    /figure 2 crosses or touches figure 1/,
    drawn(plate(1).figures[0], { kind: 'circle', centre: [1, 0.5], radius: 0.3 }),
  ],
  ['domain.size', /too large for memory/, { domain: plate(1e-5) }],
  ['domain.cells', /too large for memory/, { domain: { kind: 'box', cells: [1000, 1000, 1000] } }],
  ['mesh.refine', /too large for memory/, { mesh: { refine: 20 } }],
  [
    'domain.cells[4]',
    /triangle on the points 0, 1, 2 is degenerate/,
    { domain: { ...square(), cells: [...square().cells, [0, 1, 2]] } },
  ],
  ['domain.cells[0]', /folded/, { domain: { ...square(), cells: [[0, 1, 3, 4]] } }],
  ['domain.cells[0]', /no point 9/, { domain: { ...square(), cells: [[0, 1, 9]] } }],
  [
    'domain.boundaries.cut[0]',
    /not a side of any cell/,
    { domain: { ...square(), boundaries: { cut: [[0, 4]] } } },
  ],
  [
    'boundary[0].on[0]',
    /no boundary is named "inlet"; the known ones are "left", "right", "bottom", "top", "all"/,
    { boundary: [{ on: ['inlet'], dirichlet: 0 }] },
  ],
  [
    'equation.diffusion',
    /must be positive, but is -0.5 at \(0, 0\)/,
    { equation: { diffusion: 'x - 0.5' } },
  ],
  [
    'equation.diffusion',
    /not positive definite/,
    {
      equation: {
        diffusion: [
          [1, 2],
          [2, 1],
        ],
      },
    },
  ],
  [
    'equation.diffusion',
    /not symmetric/,
    {
      equation: {
        diffusion: [
          [1, 0.1],
          [0, 1],
        ],
      },
    },
  ],
  ['equation.advection', /must have 2 entries/, { equation: { advection: [1, 0, 0] } }],
  ['target', /not finite at \(0, 0\)/, { target: 'log(x)' }],
  ['mesh.degree', /need a mesh of triangles/, { mesh: { degree: 2 } }],
  ['mass', /cannot be lumped/, { mesh: { degree: 2 }, mass: 'lumped' }],
  ['mesh', /for graphs/, { mesh: { intervals: 4 } }],
  ['control.region', /empty/, { control: { kind: 'distributed', region: 'x > 2' } }],
  ['control.on', /Dirichlet condition fixes all/, { control: { kind: 'neumann', on: ['top'] } }],
  [
    'control.lower',
    /must balance the source/,
    { boundary: [], equation: { source: 1 }, control: { kind: 'neumann', on: 'all', lower: 0 } },
  ],
  ['solver.method', /vertices of a graph/, { solver: { method: 'condensed' } }],
  [
    'solver.method',
    /takes no bounds/,
    { control: { kind: 'distributed', upper: 1 }, solver: { method: 'gradient' } },
  ],
  [
    'solver.preconditioner',
    /is for Neumann control/,
    { solver: { method: 'minres', preconditioner: 'S1' } },
  ],
  ['solver.inner', /needs a box or a refined mesh/, { solver: { method: 'minres', inner: 'gmg' } }],
])('%s: %s', async (field, message, changes) => {
  const error = await solve(poisson(square(), changes)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProblemError);
  expect([error.field, error.message]).toEqual([field, expect.stringMatching(message)]);
});

test('a high Péclet number and unused points are said', async () => {
  const domain = { ...square(), points: [...square().points, [7, 7]] };
  const { warnings, nodes } = await solve(poisson(domain, { equation: { advection: [20, 0] } }));
  expect([nodes, ...warnings]).toEqual([
    9,
    expect.stringMatching(/left out: 1/),
    expect.stringMatching(/Péclet number is 5,/),
  ]);
});

test('a large drawing, whose band along the boundary is refined first, has good triangles throughout', async () => {
  const size = 0.006;
  const figures = [
    { kind: 'rectangle', from: [0, 0], to: [1, 1] },
    { kind: 'circle', centre: [0.4, 0.5], radius: 0.01 },
  ];
  const {
    points,
    blocks: [{ nodes }],
  } = await buildMesh({ kind: 'drawn', size, figures });
  expect(points.length / 3).toBeGreaterThan(30_000);
  let [longest, smallestSine] = [0, 1];
  for (let first = 0; first < nodes.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => points.subarray(3 * nodes[first + k]));
    const [, middle, long] = [
      [a, b],
      [b, c],
      [c, a],
    ]
      .map(([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1]))
      .sort((p, q) => p - q);
    const doubleArea = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    longest = Math.max(longest, long);
    smallestSine = Math.min(smallestSine, doubleArea / (middle * long));
  }
  expect(longest).toBeLessThanOrEqual(1.5 * size);
  expect(smallestSine).toBeGreaterThanOrEqual(Math.sin((25 * Math.PI) / 180));
});
