// Problems whose continuous answer is known. `meshes` are some on which to judge an estimate.
import { basis, productRule } from '../../src/discretise/mesh/element.ts';
import { SHAPES } from '../../src/domain/mesh/mesh.ts';
import { compile } from '../../src/formulation/compile.ts';
import { poisson } from './meshes.ts';

const { PI, sin, cos, sinh, cosh, sqrt, exp, min, max, abs, sign } = Math;
const S = 'sin(pi*x)*sin(pi*y)';
const S2 = 'sin(2*pi*x)*sin(2*pi*y)';
const bump = (x, y) => sin(PI * x) * sin(PI * y);
const square = (cells, element = 'P1') => ({ kind: 'box', cells: [cells, cells], element });
const onSquares = (sizes, element) => sizes.map((cells) => ({ domain: square(cells, element) }));
const intervals = (counts) => counts.map((count) => ({ mesh: { intervals: count } }));

/** Over the unit square, by the midpoint rule. */
function integral(f, count = 1500) {
  let sum = 0;
  for (let i = 0.5; i < count; i++)
    for (let j = 0.5; j < count; j++) sum += f(i / count, j / count);
  return sum / count ** 2;
}

/** The target is an eigenfunction, with the eigenvalue d π². */
function oneMode(dimension, meshes) {
  const lambda = dimension * PI ** 2;
  const damping = 1 + 0.01 * lambda ** 2;
  return {
    problem: poisson(meshes[0].domain, { target: dimension === 2 ? S : `${S}*sin(pi*z)` }),
    objective: (1 - 1 / damping) / 2 ** (dimension + 1),
    control: (x, y, z) => (lambda / damping) * bump(x, y) * (dimension === 2 ? 1 : sin(PI * z)),
    meshes,
  };
}

const clamped = (u) => max(-5, min(5, u));
const shrunk = (u) => clamped(sign(u) * max(0, abs(u) - 3));
const wave = (x, y) => 10 * bump(2 * x, 2 * y);
const CLAMPED = `max(-5, min(5, 10*${S2}))`;
const SHRUNK = `max(-5, min(5, sign(${S2})*max(0, 10*abs(${S2}) - 3)))`;

const robin = (changes) => ({
  version: 1,
  domain: square(4),
  boundary: [
    { on: ['right'], dirichlet: 0 },
    { on: ['left'], robin: 2 },
  ],
  control: { kind: 'neumann', on: ['left'] },
  beta: 0.01,
  ...changes,
});

export const line = (length) => ({
  kind: 'graph',
  vertices: [
    { id: 'start', x: 0, y: 0 },
    { id: 'end', x: length, y: 0 },
  ],
  edges: [{ from: 'start', to: 'end' }],
});

const MU = sqrt(4 * PI ** 4 + 250);
const A = exp(1 / 3);
const ETA = '(x - (exp((x - 1)/0.0025) - exp(-400))/(1 - exp(-400)))';
const MIRRORED_ETA = ETA.replaceAll(/\bx\b/g, '(1 - x)');
const eta = (x) => x - (exp((x - 1) / 0.0025) - exp(-400)) / (1 - exp(-400));

const sparseStar = (sparsity) => ({
  version: 1,
  domain: {
    kind: 'graph',
    vertices: ['o', 'a', 'b', 'c'].map((id) => ({ id })),
    edges: ['a', 'b', 'c'].map((to, k) => ({ from: 'o', to, target: 1 - k / 2 })),
  },
  equation: { reaction: 1 },
  control: { kind: 'dirichlet', on: ['a', 'b', 'c'], sparsity },
  target: 0,
  beta: 0.01,
});

export const CLOSED_FORMS = {
  'one mode': oneMode(2, onSquares([4, 8, 16, 32])),
  'one mode on Q1 cells': oneMode(2, onSquares([4, 8, 32], 'Q1')),
  'one mode on quadratic elements': oneMode(
    2,
    [4, 8, 16].map((cells) => ({ domain: square(cells), mesh: { degree: 2 } })),
  ),
  'one mode in a cube': oneMode(
    3,
    [4, 8].map((n) => ({ domain: { kind: 'box', cells: [n, n, n], element: 'P1' } })),
  ),
  'a target that jumps': {
    problem: poisson(square(8), { target: 'x < 0.3' }),
    get objective() {
      let reached = 0;
      for (let m = 1; m < 400; m++) {
        for (let n = 1; n < 400; n += 2) {
          const coefficient = (4 * (1 - cos(0.3 * m * PI))) / (m * n * PI ** 2);
          reached += coefficient ** 2 / (1 + 0.01 * PI ** 4 * (m * m + n * n) ** 2);
        }
      }
      return (0.3 - reached) / 2;
    },
    meshes: onSquares([8, 12, 16, 32]),
  },
  'a cubic law with bounds': {
    problem: poisson(square(8), {
      equation: { nonlinear: 'state^3', source: `2*pi^2*${S} + (${S})^3 - ${CLAMPED}` },
      control: { kind: 'distributed', lower: -5, upper: 5 },
      target: `${S} + 0.1*(8*pi^2 + 3*(${S})^2)*${S2}`,
    }),
    get objective() {
      return (
        integral(
          (x, y) =>
            (0.01 * (8 * PI ** 2 + 3 * bump(x, y) ** 2) * wave(x, y)) ** 2 +
            0.01 * clamped(wave(x, y)) ** 2,
        ) / 2
      );
    },
    control: (x, y) => clamped(wave(x, y)),
    meshes: onSquares([8, 16, 32]),
  },
  'a sparse control with bounds': {
    problem: poisson(square(8), {
      equation: { source: `2*pi^2*${S} - ${SHRUNK}` },
      control: { kind: 'distributed', sparsity: 0.03, lower: -5, upper: 5 },
      target: `${S} + 0.8*pi^2*${S2}`,
    }),
    get objective() {
      return (
        0.08 * PI ** 4 +
        integral((x, y) => 0.005 * shrunk(wave(x, y)) ** 2 + 0.03 * abs(shrunk(wave(x, y))))
      );
    },
    control: (x, y) => shrunk(wave(x, y)),
    meshes: onSquares([8, 16, 32]),
  },
  'a sparse star': {
    problem: sparseStar(0.1),
    objective: 0.2682794,
    meshes: intervals([1, 2, 4, 16]),
  },
  'a Robin control': {
    problem: robin({ target: '1 - x + cos(pi*y)*sinh(pi*(1 - x))/sinh(pi)' }),
    objective: 0.0600014621,
    control: (_, y) => 2.362204724 + 1.906984804 * cos(PI * y),
    meshes: onSquares([4, 8, 16, 32]),
  },
  'an observed boundary': {
    problem: robin({ observations: [{ on: ['left'], target: '1 + cos(pi*y)' }] }),
    objective: 0.0937449497,
    control: (_, y) => 2.752293578 + 4.071958275 * cos(PI * y),
    meshes: onSquares([4, 8, 16, 32]),
  },
  'a sensor': {
    problem: poisson(square(4), {
      target: undefined,
      observations: [{ at: [[0.5, 0.5]], target: 1 }],
    }),
    objective: 0.01 / (2 * 0.0216008394),
    meshes: onSquares([4, 8, 16, 32]),
  },
  'a point source': {
    problem: poisson(square(4), {
      control: { kind: 'actuators', shapes: [{ at: [0.5, 0.5] }] },
      target: 1,
    }),
    objective: (1 - 0.07367135 ** 2 / 0.0216008394) / 2,
    control: () => 0.07367135 / 0.0216008394,
    meshes: onSquares([4, 8, 16, 32]),
  },
  'an actuator in time': {
    problem: poisson(square(4), {
      control: { kind: 'actuators', shapes: [S] },
      target: 0,
      beta: 1e-3,
      time: { end: 0.1, steps: 8, initial: S },
    }),
    objective: sinh(0.1 * MU) / (8 * (MU * cosh(0.1 * MU) + 2 * PI ** 2 * sinh(0.1 * MU))),
    meshes: [
      { domain: square(8), time: { steps: 12 } },
      { domain: square(16), time: { steps: 50 } },
      { domain: square(8), time: { steps: 40, scheme: 'crank-nicolson' } },
      { domain: square(24), time: { steps: 8, scheme: 'crank-nicolson' } },
    ],
  },
  // Tröltzsch's example MPara5_1 in Mittelmann's collection, whose state is exp(-t) cos x.
  'a radiating rod': {
    problem: {
      version: 1,
      parameters: { a: A },
      domain: line(PI / 4),
      boundary: [
        {
          on: ['end'],
          robin: 1,
          nonlinear: 'state*abs(state)^3',
          neumann: 'exp(-4*t)/4 - max(0, min(1, (exp(t) - a)/(a^2 - a)))',
        },
      ],
      control: { kind: 'neumann', on: ['end'], lower: 0, upper: 1, price: 'a/sqrt(2)' },
      observations: [
        { target: '(e + 1/e)*cos(x)', when: 'final' },
        { on: ['end'], price: '-exp(-2*t)' },
      ],
      beta: (A * A - A) / Math.SQRT2,
      time: { end: 1, steps: 8, initial: 'cos(x)' },
    },
    objective: 2.7197988,
    meshes: [8, 32, 64].map((count) => ({ mesh: { intervals: count }, time: { steps: count } })),
  },
  // After Collis and Heinkenschloss. The state has a layer at one end, and the control at the other.
  'two layers': {
    problem: {
      version: 1,
      domain: line(1),
      equation: { diffusion: 0.0025, advection: 1, source: `1 - ${MIRRORED_ETA}` },
      boundary: [{ on: ['start', 'end'], dirichlet: 0 }],
      control: { kind: 'distributed' },
      target: `1 + ${ETA}`,
      beta: 1,
    },
    objective: 0.6647979,
    control: (x) => eta(1 - x),
    meshes: [64, 256, 1024].map((count) => ({ mesh: { intervals: count, stabilise: 'supg' } })),
  },
};

/** A closed form's problem with some keys changed. Those of `time` are merged. */
export function posedOn({ problem }, changes) {
  return { ...problem, ...changes, time: problem.time && { ...problem.time, ...changes.time } };
}

/** The relative error of an answer's control in its own norm, by quadrature on the cells that it acts on. */
export function controlError({ prepared: { system }, space }, exact) {
  const u = system.controlValues();
  if (space.controls.actuators) return abs(u[0] / exact() - 1);
  const { control } = system.discrete.formulation.problem;
  const at = new Map(Array.from(space.controls.nodes, (node, k) => [node, u[k]]));
  const sums = [0, 0];
  for (const patch of space.patches(control.on ? { boundary: { on: control.on } } : {})) {
    const coordinates = ['x', 'y', 'z'].map((name) =>
      patch.sample(compile(poisson(square(1), { target: name })).observation.target[0].formula, 0),
    );
    const rule = productRule(SHAPES[patch.shape].dimension, 4, patch.shape !== 'quad');
    const total = rule.reduce((sum, { weight }) => sum + weight, 0);
    const weights = rule.map(({ point }) => basis(patch, point));
    for (let first = 0; first < patch.points.length; first += patch.size) {
      const measure = Array.from(patch.mass(first / patch.size)).reduce((a, b) => a + b);
      rule.forEach(({ weight }, q) => {
        const mean = (valueAt) =>
          weights[q].reduce((sum, share, i) => sum + share * valueAt(first + i), 0);
        const wanted = exact(...coordinates.map((values) => mean((k) => values[k])));
        sums[0] +=
          (measure / total) * weight * (mean((k) => at.get(patch.points[k])) - wanted) ** 2;
        sums[1] += (measure / total) * weight * wanted ** 2;
      });
    }
  }
  return sqrt(sums[0] / sums[1]);
}
