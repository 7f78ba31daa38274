// Problems whose continuous answer is known in closed form, and the rates at which the meshes approach it.
import { expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { CLOSED_FORMS, posedOn } from '../support/closedForms.ts';
import { expectClose } from '../support/dense.ts';
import { nodalError, poisson } from '../support/meshes.ts';

const { PI, sin, cos, sinh, cosh, sqrt } = Math;
const S = 'sin(pi*x)*sin(pi*y)';
const S2 = 'sin(2*pi*x)*sin(2*pi*y)';
const square = (cells) => ({ kind: 'box', cells: [cells, cells], element: 'P1' });

async function solveAll(problems) {
  const answers = [];
  for (const problem of problems) answers.push(await solve(problem));
  expect(answers.map(({ converged }) => converged)).not.toContain(false);
  return answers;
}

function expectRate(errors, least, most = least + 0.6) {
  errors.slice(1).forEach((error, k) => {
    const rate = Math.log2(Math.abs(errors[k] / error));
    expect(rate, `${errors}`).toBeGreaterThan(least);
    expect(rate, `${errors}`).toBeLessThan(most);
  });
}

/** The control's kinks cross the cells, so the cost's error changes its sign from mesh to mesh. It stays below h² / 2. */
function expectWithinSquare(answers, exact) {
  for (const { objective, nodes } of answers)
    expect(Math.abs(objective - exact)).toBeLessThan(0.5 / (sqrt(nodes) - 1) ** 2);
}

const cubic = (cells, changes) =>
  posedOn(CLOSED_FORMS['a cubic law with bounds'], { domain: square(cells), ...changes });
const bump = (x, y) => sin(PI * x) * sin(PI * y);

test('a cubic equation with bounds converges as h²', async () => {
  const answers = await solveAll([16, 32, 64].map((cells) => cubic(cells, { mass: 'lumped' })));
  expectRate(
    answers.map((answer) => nodalError(answer, answer.state, bump)),
    1.8,
  );
  expectWithinSquare(answers, 8.00888);
  for (const { newtonSteps, curvature } of answers) {
    expect(newtonSteps).toBeLessThanOrEqual(4);
    expect(curvature).toBeGreaterThan(0.39);
  }
});

test('with quadratic elements the nonlinear term keeps their order', async () => {
  const smooth = {
    equation: { nonlinear: 'state^3', source: `2*pi^2*${S} + (${S})^3 - 10*${S2}` },
    control: { kind: 'distributed' },
  };
  const answers = await solveAll(
    [8, 16, 32].map((cells) => cubic(cells, { ...smooth, mesh: { degree: 2 } })),
  );
  expectRate(
    answers.map((answer) => nodalError(answer, answer.state, bump)),
    3,
    4.5,
  );
});

test('a sparse control with bounds converges as h², and is zero where it should be', async () => {
  const form = CLOSED_FORMS['a sparse control with bounds'];
  const answers = await solveAll(
    [16, 32, 64].map((cells) => posedOn(form, { domain: square(cells), mass: 'lumped' })),
  );
  expectRate(
    answers.map((answer) => nodalError(answer, answer.control, form.control)),
    1.8,
  );
  expectWithinSquare(answers, 7.87565);
  expect(1 - answers[2].controlsInUse / answers[2].nodes).toBeCloseTo(0.438, 1);
});

const sparseStar = (sparsity, intervals) => {
  const { problem } = CLOSED_FORMS['a sparse star'];
  return { ...problem, mesh: { intervals }, control: { ...problem.control, sparsity } };
};

test('on a star, sparsity switches the controls off one by one', async () => {
  const coarse = await solveAll([4, 8, 16].map((intervals) => sparseStar(0.1, intervals)));
  expectRate(
    coarse.map(({ objective }) => objective - 0.2682794),
    1.9,
  );
  const fine = await solveAll(
    [0.1, 0.35, 0.6118, 0.6119].map((sparsity) => sparseStar(sparsity, 2048)),
  );
  expectClose(fine[0].control, [1.168889, 0.410043, 0], 1e-6);
  expectClose(fine[1].control, [0.649359, 0, 0], 1e-6);
  expect(fine.map(({ controlsInUse }) => controlsInUse)).toEqual([2, 1, 1, 0]);
});

test('an observation on the controlled boundary converges as h²', async () => {
  const answers = await solveAll(
    [8, 16, 32].map((cells) =>
      posedOn(CLOSED_FORMS['an observed boundary'], { domain: square(cells) }),
    ),
  );
  expectRate(
    answers.map(({ objective }) => objective - 0.0937449497),
    1.7,
  );
  const { control, controlNodes, mesh } = answers[2];
  const exact = Array.from(
    controlNodes,
    (node) => 2.752293578 + 4.071958275 * cos(PI * mesh.points[3 * node + 1]),
  );
  expect(Math.max(...exact.map((value, k) => Math.abs(value - control[k])))).toBeLessThan(0.05);
});

test('a sensor at the centre approaches the answer by Green’s function', async () => {
  const answers = await solveAll(
    [16, 32, 64].map((cells) =>
      poisson(square(cells), {
        target: undefined,
        observations: [{ at: [[0.5, 0.5]], target: 1 }],
      }),
    ),
  );
  [0.232788, 0.231849, 0.231578].forEach((cost, k) =>
    expect(answers[k].objective).toBeCloseTo(cost, 6),
  );
  expectRate(
    answers.map(({ objective }) => objective - 0.2314725),
    1.7,
  );
  const [{ measured, reached }] = answers[2].sensors;
  expect(measured).toBe(1);
  expect(reached).toBeCloseTo(0.0116008394 / 0.0216008394, 3);
});

test('one actuator in time approaches Riccati’s answer as h² + τ', async () => {
  const mu = sqrt(4 * PI ** 4 + 250);
  const exact = sinh(0.1 * mu) / (8 * (mu * cosh(0.1 * mu) + 2 * PI ** 2 * sinh(0.1 * mu)));
  const answers = await solveAll(
    [
      [8, 12],
      [16, 50],
      [32, 200],
    ].map(([cells, steps]) =>
      poisson(square(cells), {
        control: { kind: 'actuators', shapes: [S] },
        target: 0,
        beta: 1e-3,
        time: { end: 0.1, steps, initial: S },
      }),
    ),
  );
  expectClose(
    answers.slice(1).map(({ objective }) => 1e3 * objective),
    [2.63579, 2.72544],
    1e-5,
  );
  expectRate(
    answers.map(({ objective }) => objective - exact),
    1.8,
  );
});

test('a point source approaches the answer by Green’s function', async () => {
  const answers = await solveAll(
    [16, 32, 64].map((cells) =>
      poisson(square(cells), {
        control: { kind: 'actuators', shapes: [{ at: [0.5, 0.5] }] },
        target: 1,
      }),
    ),
  );
  expect(answers[2].actuators[0]).toBeCloseTo(3.411483, 6);
  expect(answers[2].objective).toBeCloseTo(0.37436, 6);
  // Green’s function has a logarithm, and so the error is of order h² log h.
  expectRate(
    answers.map(({ actuators }, k) => (actuators[0] - 3.410578) / Math.log(16 * 2 ** k)),
    1.8,
  );
});

test('a rod with a radiating end, a running price and a final target converges as τ', async () => {
  const rod = (count) =>
    posedOn(CLOSED_FORMS['a radiating rod'], {
      mesh: { intervals: count },
      time: { steps: count },
    });
  const answers = await solveAll([32, 64, 128].map(rod));
  expectRate(
    answers.map(({ objective }) => objective - 2.7197988),
    0.8,
  );
});
