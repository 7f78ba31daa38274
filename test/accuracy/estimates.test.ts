// An estimate must lie between half and five times the true error, and an accuracy that is asked for must be met.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { CLOSED_FORMS, controlError, line, posedOn } from '../support/closedForms.ts';
import { poisson } from '../support/meshes.ts';
import { reference } from '../support/problems.ts';
import { estimated, withSolved } from '../support/solving.ts';

const gap = (value, exact) => Math.abs(value / exact - 1);

function expectFair(estimate, error, where) {
  expect(estimate / error, where).toBeGreaterThan(0.5);
  expect(estimate / error, where).toBeLessThan(5);
}

const LOOSE = {
  'one mode in a cube': 5e-2,
  'a cubic law with bounds': 1e-2,
  'a sparse control with bounds': 2e-2,
  'a sensor': 3e-3,
  'an actuator in time': 3e-3,
};

describe.each(Object.entries(CLOSED_FORMS))('%s', (name, form) => {
  test('is estimated fairly on a range of meshes', async () => {
    const exact = form.objective;
    for (const changes of form.meshes) {
      await withSolved(posedOn(form, changes), { estimates: true }, (solved) => {
        const { error, objective } = solved.report;
        expectFair(error.objective, gap(objective, exact), JSON.stringify(changes));
        if (form.control)
          expectFair(error.control, controlError(solved, form.control), JSON.stringify(changes));
      });
    }
  });

  test('meets an accuracy', async () => {
    const accuracy = LOOSE[name] ?? 1e-3;
    await withSolved(posedOn(form, { mesh: { accuracy } }), {}, (solved) => {
      expect(solved.report).toMatchObject({ converged: true, warnings: [] });
      expect(gap(solved.report.objective, form.objective)).toBeLessThan(accuracy);
      if (form.control) expect(controlError(solved, form.control)).toBeLessThan(accuracy);
    });
  });
});

describe.each(Object.entries(reference('true/expected')))('%s', (name, exact) => {
  const problem = reference(`true/${name}`);
  const onGraph = name.startsWith('graph');

  test('meets its accuracy', async () => {
    const { converged, objective, controlNorm, meshes } = await solve(problem);
    expect(converged).toBe(true);
    expect(gap(objective, exact.objective)).toBeLessThan(onGraph ? 1e-13 : problem.mesh.accuracy);
    expect(gap(controlNorm, exact.controlNorm)).toBeLessThan(
      onGraph ? 1e-13 : problem.mesh.accuracy,
    );
    for (const each of onGraph ? [] : meshes)
      expectFair(each.error.objective, gap(each.objective, exact.objective), `${each.nodes} nodes`);
  });

  test('is estimated fairly on given meshes', async () => {
    const stabilise = problem.equation.advection ? 'supg' : undefined;
    const meshes = onGraph
      ? [16, 128, 1024, 8192].map((intervals) => ({ intervals }))
      : // Twice refined, the disc's polygon and its elements err by opposite amounts, and the true error is zero by chance.
        [0, 1, name === 'mesh-disc' ? 3 : 2].map((refine) => ({ refine }));
    for (const mesh of meshes) {
      const { error, objective } = await estimated({ ...problem, mesh: { ...mesh, stabilise } });
      expectFair(error.objective, gap(objective, exact.objective), JSON.stringify(mesh));
    }
  });
});

test('on the L-shaped domain adaptivity has the optimal rate, and saves most of the nodes', async () => {
  const problem = reference('true/mesh-corner');
  const exact = reference('true/expected')['mesh-corner'].objective;
  // The cost's error falls as 1 / nodes for linear elements, and as its square for quadratic ones. Uniform meshes give 2/3 for both.
  const rateOf = ({ meshes }) => {
    const [first, last] = [meshes[1], meshes.at(-1)];
    return (
      Math.log(gap(first.objective, exact) / gap(last.objective, exact)) /
      Math.log(last.nodes / first.nodes)
    );
  };
  expect(rateOf(await solve({ ...problem, mesh: { accuracy: 2e-3, degree: 1 } }))).toBeGreaterThan(
    0.9,
  );
  const adapted = await solve({ ...problem, mesh: { accuracy: 5e-5 } });
  expect(rateOf(adapted)).toBeGreaterThan(1.8);
  expect(gap(adapted.objective, exact)).toBeLessThan(1e-5);
  const uniform = await solve({ ...problem, mesh: { refine: 5, degree: 2 } });
  expect(uniform.nodes).toBeGreaterThan(4 * adapted.nodes);
  expect(gap(uniform.objective, exact)).toBeGreaterThan(1e-5);
});

const square = { kind: 'box', cells: [8, 8], element: 'P1' };

test('a source that falls between the nodes of both meshes is found', async () => {
  const source = '1e4*exp(-2e4*((x - 0.41)^2 + (y - 0.47)^2))';
  const problem = poisson(square, { equation: { source }, target: 0 });
  expect((await estimated(problem)).error.objective).toBeGreaterThan(0.5);
  // So narrow a source acts like a point source of the same total.
  const shapes = [{ at: [0.41, 0.47] }];
  const mesh = { accuracy: 1e-3 };
  const alone = await solve({ ...problem, control: { kind: 'none' }, mesh });
  const point = await solve(
    poisson(square, {
      control: { kind: 'actuators', shapes, lower: Math.PI / 2, upper: Math.PI / 2 },
      target: 0,
      mesh,
    }),
  );
  expect(gap(alone.terms.target, point.terms.target)).toBeLessThan(3e-3);
});

test('the edge of a region is found, though two meshes put it in the same wrong place', async () => {
  const problem = {
    version: 1,
    domain: line(1),
    boundary: [{ on: ['start', 'end'], dirichlet: 0 }],
    control: { kind: 'distributed', region: 'x < 0.3' },
    target: 1,
    beta: 1e-3,
  };
  const exact = (await solve({ ...problem, mesh: { intervals: 10_000 } })).objective;
  const coarse = await estimated({ ...problem, mesh: { intervals: 16 } });
  expectFair(coarse.error.objective, gap(coarse.objective, exact));
  expect(
    gap((await solve({ ...problem, mesh: { accuracy: 1e-6 } })).objective, exact),
  ).toBeLessThan(1e-6);
});

test('a region that holds no cell of the first mesh is looked for', async () => {
  const observation = '(x - 0.5)^2 + (y - 0.5)^2 < 0.02^2';
  const { objective } = await solve(
    poisson(square, {
      control: { kind: 'none' },
      target: 1,
      observation,
      mesh: { accuracy: 0.02 },
    }),
  );
  expect(gap(objective, (Math.PI * 0.02 ** 2) / 2)).toBeLessThan(0.02);
});

test('an accuracy that is out of reach leaves the best answer, its estimate and the reason', async () => {
  const problem = reference('true/graph-metres');
  const beyondRounding = await solve({ ...problem, mesh: { accuracy: 1e-15 } });
  expect(beyondRounding).toMatchObject({
    converged: false,
    error: { objective: expect.closeTo(0, 11) },
  });
  expect(beyondRounding.warnings.join()).toMatch(
    /accuracy 1e-15 is out of reach, since .* rounding/,
  );

  // This target is not square-integrable, so the cost grows with every mesh.
  const singular = await solve({
    ...problem,
    target: '1/sqrt(s + 1e-300)',
    mesh: { accuracy: 1e-3 },
  });
  expect(singular.converged).toBe(false);
  expect(singular.warnings.join()).toMatch(/out of reach.*The estimated error is/);
});

test('an unresolved layer is named with its place and the cure, and a resolved one is not', async () => {
  const problem = reference('true/graph-metres');
  const warningsOn = async (changed) => (await solve(changed)).warnings.join();
  expect(await warningsOn({ ...problem, mesh: {} })).toMatch(
    /layer about 1 wide is not resolved on the edge from "v\d" to "v\d".*ask for an accuracy/,
  );
  expect(await warningsOn({ ...problem, mesh: { h: 0.25 } })).toBe('');
  const stiff = poisson(square, { equation: { reaction: 1e4, source: 1e4 } });
  expect(await warningsOn(stiff)).toMatch(/layer about 0.01 wide is not resolved near \(/);
  expect(await warningsOn({ ...stiff, boundary: [] })).toBe('');
  expect(await warningsOn(poisson(square, { target: 1, beta: 1e-8 }))).toMatch(
    /layer about 0.014 wide/,
  );
  expect(await warningsOn(poisson(square, { target: 'sin(pi*x)*sin(pi*y)', beta: 1e-8 }))).toBe('');
  expect(await warningsOn({ ...reference('true/mesh-layer'), mesh: {} })).toMatch(
    /Péclet number is 12.5, above 1, near \(.*SUPG/,
  );
});
