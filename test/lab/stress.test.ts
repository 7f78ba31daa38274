import { expect, test } from 'vitest';
import { discretise } from '../../src/discretise/discreteProblem.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { vonMises } from '../../src/results/stress.ts';
import { expectClose } from '../support/dense.ts';
import { listedBox, mix, warp } from '../support/meshes.ts';
import { forSeeds, reference } from '../support/problems.ts';

/** From Hooke's law with all three normal stresses, and the displacement's gradient [[a, b], [c, d]]. */
function textbook(young, poisson, [a, b, c, d]) {
  const factor = young / ((1 + poisson) * (1 - 2 * poisson));
  const xx = factor * ((1 - poisson) * a + poisson * d);
  const yy = factor * (poisson * a + (1 - poisson) * d);
  const zz = poisson * (xx + yy);
  const xy = (young / (2 * (1 + poisson))) * (b + c);
  return Math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy ** 2);
}

async function stressOf(domain, degree, material, displacement) {
  const equation = { kind: 'elasticity', ...material };
  const problem = { ...reference('elasticity-square'), domain, mesh: { degree }, equation };
  const { mesh, terms } = discretise(problem, await buildGeometry(domain, null)).space;
  const places = Array.from({ length: mesh.points.length / 3 }, (_, v) => [
    ...mesh.points.subarray(3 * v, 3 * v + 2),
  ]);
  const nodal = Float64Array.from(places.flatMap((place) => displacement(...place)));
  return { places, stress: vonMises(mesh, terms, nodal) };
}

test('a linear displacement has its exact stress on distorted triangles and quadrilaterals', () =>
  forSeeds(10, async (random) => {
    const [a, b, c, d] = [0, 1, 2, 3].map(() => random() - 0.5);
    const material = { young: 0.1 + 200 * random(), poisson: 0.49 * random() };
    const domain = listedBox([5, 4], 'Q1', warp, mix);
    const { stress } = await stressOf(domain, 1, material, (x, y) => [
      1 + a * x + b * y,
      c * x + d * y,
    ]);
    const exact = textbook(material.young, material.poisson, [a, b, c, d]);
    expectClose(
      stress,
      stress.map(() => exact),
      1e-12,
    );
  }));

test('quadratic elements give a quadratic displacement’s stress, in a material that varies', async () => {
  const material = { young: '2 + x', poisson: '0.1 + 0.3*y' };
  const { places, stress } = await stressOf(listedBox([3, 4], 'P1', warp), 2, material, (x, y) => [
    x * x - 3 * x * y,
    y * y + 2 * x * x,
  ]);
  const exact = places.map(([x, y]) =>
    textbook(2 + x, 0.1 + 0.3 * y, [2 * x - 3 * y, -3 * x, 4 * x, 2 * y]),
  );
  expectClose(stress, exact, 1e-12);
});

test('a rigid motion has no stress', async () => {
  const material = { young: 1, poisson: 0.3 };
  const { stress } = await stressOf(listedBox([3, 3], 'P1'), 1, material, (x, y) => [2 - y, x]);
  expect(Math.max(...stress)).toBeLessThan(1e-14);
});
