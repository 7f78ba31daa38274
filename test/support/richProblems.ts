// Small problems that mix actuators, observations, the controls' other terms and nonlinear terms.
import { picker } from './rescaling.ts';

const SETTINGS = {
  graph: (pick, size) => ({
    domain: { kind: 'lattice', columns: 3, rows: 2 },
    mesh: { intervals: size * size * pick([1, 2, 4]) },
    fixed: ['1'],
    loaded: ['2'],
    places: ['3', '4', '6'],
    points: ['5', { from: '1', to: '2', s: 0.3 }, { from: '6', to: '5', s: 0.8 }],
  }),
  square: (pick, size) => ({
    ...pick([
      { domain: { kind: 'box', cells: [4 * size, 3 * size], element: pick(['P1', 'Q1']) } },
      { domain: { kind: 'box', cells: [2 * size, 2 * size], element: 'P1' }, mesh: { degree: 2 } },
    ]),
    points: [
      [0.3, 0.4],
      [0.81, 0.5],
      [1, 0.2],
    ],
  }),
  cube: (pick, size) => ({
    domain: { kind: 'box', cells: [1 + size, 1 + size, 3], element: pick(['P1', 'Q1']) },
    points: [
      [0.3, 0.4, 0.1],
      [0.81, 0.5, 0.5],
      [1, 0.2, 0.9],
    ],
  }),
};

/**
 * `size` refines the mesh. The state is measured in the unit 1 / `state`, and the equation is multiplied by `force`:
 * the cost is then state² times as large.
 */
export function richProblem(random, { size = 1, state: Y = 1, force: A = 1 } = {}) {
  const pick = picker(random);
  const maybe = (value, chance = 0.35) => (random() < chance ? value : undefined);
  const setting = pick(Object.keys(SETTINGS));
  const {
    fixed = ['left'],
    loaded = ['bottom'],
    places = ['right', 'top'],
    points,
    ...base
  } = SETTINGS[setting](pick, size);
  const time = maybe({
    end: 0.6,
    steps: pick([1, 2, 4]),
    initial: '0.2*Y*y',
    rule: pick(['rectangle', 'trapezoid', 'optimize-first']),
  });
  const kind = pick(['dirichlet', 'neumann', 'distributed', 'distributed', 'actuators']);
  const space = kind === 'distributed' ? pick(['nodal', 'nodal', 'cellwise']) : undefined;
  const law = (laws) => `A*Y*(${pick(laws).replaceAll('v', '(state/Y)')})`;
  const nonlinear = maybe(
    law(['5*v^3', 'exp(v) - 1', 'v*abs(v)*(1 + x)', 'sinh(2*v)*(1 + t)', '2*v*(v - 0.25)*(v - 1)']),
  );
  const radiation = maybe(law(['v^3*abs(v)', 'v + v^3']), 0.15);
  const isFixed = random() < 0.7;
  const U = kind === 'dirichlet' ? Y : A * Y;
  const weight = (Y / U) ** 2;
  const when = () => (time ? pick(['all', 'final']) : undefined);
  const observations = [
    maybe({
      at: points,
      target: ['Y', '0.2*Y*t', '-0.5*Y'],
      weight: pick([1, [1, 2, 0.5]]),
      when: when(),
    }),
    maybe(
      { on: places, target: 'Y*(0.5 + y)', weight: 3, price: maybe('0.1*Y'), when: when() },
      0.2,
    ),
    maybe({ region: 'x > 0.4', target: 'Y*cos(x + t)', weight: '1 + y', when: when() }, 0.2),
    maybe({ price: '0.05*Y*x' }, 0.1),
    maybe(
      setting === 'graph' &&
        isFixed && { on: fixed, flux: true, target: '-0.3*A*Y', weight: '1/A^2', when: when() },
    ),
  ].filter(Boolean);
  const isObserved = observations.some(({ target }) => target);
  return {
    version: 1,
    parameters: { Y, A, U },
    ...base,
    equation: {
      diffusion: pick(['A', 'A*(1 + x*t)']),
      advection: maybe(
        setting === 'graph' ? '0.5*A' : ['A', 'A*x', 0].slice(0, points[0].length),
        0.2,
      ),
      reaction: pick(['A', 'A', 0]),
      capacity: time && 'A',
      source: 'A*Y*0.3*cos(x + t)',
      nonlinear,
    },
    boundary: [
      ...(isFixed ? [{ on: fixed, dirichlet: '0.1*Y*(1 + t)' }] : []),
      { on: loaded, neumann: 'A*Y*(0.2 - t)', nonlinear: radiation },
    ],
    control: {
      kind,
      space,
      on: kind === 'dirichlet' || kind === 'neumann' ? places : undefined,
      region: maybe(kind === 'distributed' ? 'x > 0.4' : undefined, 0.2),
      shapes:
        kind === 'actuators'
          ? [pick(['x*y', 'exp(-9*(x - t)^2)']), 'x < 0.6', { at: points[1] }]
          : undefined,
      ...maybe({ lower: pick(['-3*U', '-3*U', '-0.7*U']), upper: pick(['U*(0.5 + t)', '2*U']) }),
      reference: maybe('0.3*U*(1 + t)', 0.2),
      price: maybe(0.02 * weight * U, 0.2),
      sparsity: maybe(pick([0.003, 0.03, 0.3]) * weight * U),
      smoothness: {
        space: maybe(space === 'nodal' ? pick([1e-4, 1e-2]) * weight : undefined),
        time: maybe(time && pick([1e-4, 1e-2]) * weight),
      },
    },
    target: isObserved && random() < 0.5 ? undefined : 'Y*(2*sin(4*x + 3*t)*cos(y) + 0.5)',
    observations,
    beta: pick([0.2, 0.01, 1e-4]) * weight,
    mass: base.mesh?.degree ? undefined : pick(['consistent', 'lumped']),
    stateBounds: maybe(
      { lower: '-0.25*Y', upper: 'Y*(0.3 + 0.1*t)', epsilon: pick([0.05, 0.02]) },
      0.2,
    ),
    time,
  };
}
