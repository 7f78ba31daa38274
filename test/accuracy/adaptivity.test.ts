import { expect, test } from 'vitest';
import { meshPatch } from '../../src/discretise/mesh/meshPatches.ts';
import { bisected, rounded } from '../../src/domain/mesh/adapted.ts';
import { outerFacets } from '../../src/domain/mesh/facets.ts';
import { cellCount } from '../../src/domain/mesh/mesh.ts';
import { solve } from '../../src/index.ts';
import { multiplied } from '../../src/linalg/sparse/sparseRows.ts';
import { buildMesh } from '../../src/problem/buildMesh.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { race } from '../../src/study/compare.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';
import { suggestControls } from '../../src/study/suggest/suggest.ts';
import { sweepProblems } from '../../src/study/sweep.ts';
import { listedBox, plate, poisson, warp } from '../support/meshes.ts';
import { forSeeds, reference } from '../support/problems.ts';
import { richProblem } from '../support/richProblems.ts';

function measuresOf(mesh, cells) {
  const patch = meshPatch(mesh, cells, false);
  return Array.from({ length: cellCount([cells]) }, (_, cell) =>
    patch.mass(cell).reduce((a, b) => a + b),
  );
}
const sum = (values) => values.reduce((a, b) => a + b, 0);
const measureOf = (mesh, cells) => sum(measuresOf(mesh, cells));

/** The least measure over the longest edge to the dimension. */
function worstShape(mesh) {
  const {
    points,
    blocks: [{ size, nodes }],
  } = mesh;
  const distance = (a, b) =>
    Math.hypot(...[0, 1, 2].map((axis) => points[3 * a + axis] - points[3 * b + axis]));
  return measuresOf(mesh, mesh.blocks[0]).reduce((worst, measure, cell) => {
    const corners = [...nodes.subarray(size * cell, size * (cell + 1))];
    return Math.min(
      worst,
      measure /
        Math.max(...corners.flatMap((a) => corners.map((b) => distance(a, b)))) ** (size - 1),
    );
  }, Infinity);
}

test.each([[[3, 3]], [[2, 2, 2]]])(
  'bisection keeps a mesh of %j cells conforming and well shaped, with its data',
  (cells) =>
    forSeeds(3, async (random) => {
      const domain = listedBox(cells, 'P1', warp);
      const base = await buildMesh({
        ...domain,
        pointData: { east: domain.points.map(([x]) => x) },
        regions: { some: [0, 3, 4] },
      });
      const ofRegion = (mesh) =>
        sum(
          measuresOf(mesh, mesh.blocks[0]).map(
            (measure, cell) => measure * mesh.columns.cells.get('some')[cell],
          ),
        );
      const focus = Math.floor(random() * domain.points.length);
      let mesh = base;
      for (let round = 0; round < 6; round++) {
        const { nodes, size } = mesh.blocks[0];
        const depths = new Int8Array(cellCount(mesh.blocks)).map((_, cell) =>
          nodes.subarray(size * cell, size * (cell + 1)).includes(focus)
            ? 3
            : Number(random() < 0.02),
        );
        mesh = bisected(mesh, depths);
      }
      // A hanging node would leave facets inside that belong to one cell only.
      expect(cellCount([outerFacets(mesh.blocks)])).toBe(cellCount([mesh.boundaries.get('all')]));
      expect(measureOf(mesh, mesh.blocks[0])).toBeCloseTo(measureOf(base, base.blocks[0]), 12);
      for (const [name, facets] of base.boundaries)
        expect(measureOf(mesh, mesh.boundaries.get(name))).toBeCloseTo(measureOf(base, facets), 12);
      expect(ofRegion(mesh)).toBeCloseTo(ofRegion(base), 12);
      expect(worstShape(mesh)).toBeGreaterThan(worstShape(base) / 10);
      const east = mesh.points.filter((_, k) => k % 3 === 0);
      const carried = mesh.lineage.prolongations.reduceRight(
        (values, P) => multiplied(P, values),
        base.columns.points.get('east'),
      );
      for (const values of [carried, mesh.columns.points.get('east')])
        expect(values.every((value, v) => Math.abs(value - east[v]) < 1e-14)).toBe(true);
    }),
);

test('a drawn circle stays round', async () => {
  let mesh = rounded(await buildMesh(plate(0.2)));
  for (let round = 0; round < 3; round++)
    mesh = bisected(mesh, new Int8Array(cellCount(mesh.blocks)).fill(2));
  for (const v of mesh.boundaries.get('2.1').nodes)
    expect(Math.hypot(mesh.points[3 * v] - 0.4, mesh.points[3 * v + 1] - 0.5)).toBeCloseTo(0.2, 14);
  expect(measureOf(mesh, mesh.blocks[0])).toBeCloseTo(1 - 0.04 * Math.PI, 3.5);
});

test('multigrid on the adapted meshes keeps its iterations', async () => {
  const solver = { method: 'minres', inner: 'gmg' };
  for (const accuracy of [1e-2, 2e-4]) {
    const { converged, iterations, parts } = await solve({
      ...reference('true/mesh-corner'),
      mesh: { accuracy },
      solver,
    });
    expect({ converged, inner: parts.inner }).toEqual({ converged: true, inner: 'gmg' });
    expect(iterations).toBeLessThan(70);
  }
});

test('the mesh and its errors do not depend on the units', async () => {
  const inUnits = (length, state) =>
    solve(
      poisson(
        {
          kind: 'drawn',
          size: 0.3 * length,
          figures: [
            {
              kind: 'polygon',
              points: [
                [0, 0],
                [1.1, 0.1],
                [0.5, 0.4],
                [0.1, 1],
              ].map((point) => point.map((x) => x * length)),
            },
          ],
        },
        { equation: { diffusion: length ** 2 }, target: state, mesh: { accuracy: 1e-2 } },
      ),
    );
  const [plain, scaled] = [await inUnits(1, 1), await inUnits(2 ** -12, 2 ** 20)];
  expect(scaled.nodes).toBe(plain.nodes);
  expect(scaled.error.control).toBeCloseTo(plain.error.control, 6);
});

test('mixed problems come within their estimates of a more accurate answer', () =>
  forSeeds(Number(process.env.CASES ?? 8), async (random) => {
    let problem;
    do problem = { ...richProblem(random), beta: 0.05 };
    while (
      problem.domain.cells?.length === 3 ||
      (problem.time && problem.domain.cells) ||
      problem.control.kind === 'dirichlet'
    );
    const time = problem.time && { ...problem.time, rule: undefined };
    const rough = await solve({ ...problem, time, mesh: { accuracy: 0.15 } });
    const better = await solve({ ...problem, time, mesh: { accuracy: 0.04 } });
    expect([rough.warnings, better.warnings], JSON.stringify(problem)).toEqual([[], []]);
    for (const [key, value] of [
      ['objective', 'objective'],
      ['control', 'controlNorm'],
    ])
      expect(Math.abs(rough[value] - better[value]), JSON.stringify(problem)).toBeLessThanOrEqual(
        2 * (rough.error[key] + better.error[key]) * Math.abs(better[value]),
      );
  }));

test('a live solver keeps its mesh while beta moves, and refines when it finishes', async () => {
  const problem = { ...reference('true/mesh-corner'), beta: 1, mesh: { accuracy: 5e-3 } };
  const geometry = await buildGeometry(problem.domain);
  const live = new LiveSolver();
  await live.update(problem, geometry);
  const first = await live.finish();
  const moved = { ...problem, beta: 1e-3 };
  expect((await live.update(moved, geometry)).space.nodeCount).toBe(first.nodes);
  const heard = [];
  const second = await live.finish({ onMesh: (_, { nodes }) => heard.push(nodes) });
  expect(heard).toEqual(second.meshes.map(({ nodes }) => nodes));
  expect(second.error.control).toBeLessThan(5e-3);
  expect(second.objective / reference('true/expected')['mesh-corner'].objective).toBeCloseTo(1, 2);
  expect((await live.uncontrolled())?.objective).toBeCloseTo(0.375, 10);
});

test('exact edges take new data without being set up again', async () => {
  const posed = (level) => ({
    ...reference('true/graph-transport'),
    parameters: { level },
    target: 'level',
  });
  const geometry = await buildGeometry(posed(1).domain);
  const live = new LiveSolver();
  await live.update(posed(1), geometry);
  expect((await live.update(posed(3), geometry)).adjusted).toBe(true);
  expect((await live.finish()).objective / (await solve(posed(3))).objective).toBeCloseTo(1, 12);
});

test('studies work on the mesh that an accuracy leads to', async () => {
  const problem = reference('true/graph-metres');
  const geometry = await buildGeometry(problem.domain);
  const { report } = await race({ ...problem, solver: { method: 'minres' } }, geometry);
  expect(report).toMatchObject({
    method: 'minres',
    warnings: [],
    objective: expect.closeTo(1421.112833849, 7),
  });
  const last = (await suggestControls(problem, geometry, { count: 2, keep: true })).at(-1);
  expect(last.cost).toBeLessThan(report.objective);
  const meshesOf = (parameter, values) =>
    sweepProblems({ problem, rows: { parameter, values } }).map(({ mesh }) => mesh);
  expect(meshesOf('intervals', [4])).toEqual([{ intervals: 4 }]);
  expect(meshesOf('accuracy', [0.1])).toEqual([{ accuracy: 0.1 }]);
});
