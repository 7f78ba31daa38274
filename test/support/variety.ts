// Small problems of every kind: domain, control, bounds and time.
export const DOMAINS = {
  graph: (pick) => ({
    domain: { kind: 'lattice', columns: 3, rows: 2 },
    mesh: pick([{ intervals: 1 }, { intervals: 3 }, { h: 0.3 }]),
    equation: { reaction: pick([1, '1 + t*s']), source: 'cos(x + t)' },
    boundary: [
      { on: ['1'], dirichlet: '0.1*t' },
      { on: ['2'], neumann: '0.2 - t' },
    ],
    places: ['3', '4', '6'],
  }),
  square: (pick) => ({
    domain: { kind: 'box', cells: [4, 3], element: pick(['P1', 'Q1']) },
    equation: { diffusion: pick([1, '1 + x*t']), advection: pick([0, [1, 'x']]), source: 't' },
    boundary: [
      { on: ['left'], dirichlet: '0.1*y*t' },
      { on: ['bottom'], neumann: '0.2 - t' },
    ],
    places: ['right', 'top'],
  }),
  cube: (pick) => ({
    domain: { kind: 'box', cells: [2, 2, 3], element: pick(['P1', 'Q1']) },
    equation: { reaction: 1 },
    boundary: pick([[], [{ on: ['back'], dirichlet: 0 }]]),
    places: ['right', 'top'],
  }),
  elastic: (pick) => ({
    domain: { kind: 'box', cells: [3, 2], element: pick(['P1', 'Q1']) },
    equation: { kind: 'elasticity', young: pick([1, '1 + x']), poisson: 0.3, source: [0, -0.1] },
    boundary: [
      { on: ['left'], dirichlet: 0 },
      { on: ['bottom'], neumann: ['0.1*t', 0] },
    ],
    places: ['right', 'top'],
  }),
};

const CONTROLS = {
  dirichlet: (on) => ({ kind: 'dirichlet', on }),
  neumann: (on) => ({ kind: 'neumann', on }),
  nodal: (_, pick) => ({ kind: 'distributed', region: pick([undefined, 'x > 0.4']) }),
  cellwise: () => ({ kind: 'distributed', space: 'cellwise' }),
};

export const KINDS = Object.keys(DOMAINS).flatMap((domain) =>
  Object.keys(CONTROLS).map((control) => ({ domain, control })),
);

export function variedProblem({ domain, control }, { bounds, stateBounds, time }, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const { places, ...base } = DOMAINS[domain](pick);
  return {
    version: 1,
    ...base,
    control: {
      ...CONTROLS[control](places, pick),
      ...(bounds && { lower: -0.7, upper: '0.5 + t' }),
    },
    target: '2*sin(4*x + 3*t)*cos(y) + 0.5',
    beta: pick([0.2, 0.01]),
    mass: pick(['consistent', 'lumped']),
    stateBounds: stateBounds
      ? { lower: -0.25, upper: '0.3 + 0.1*t', epsilon: pick([0.05, 0.01]) }
      : undefined,
    time: time
      ? {
          end: 0.6,
          steps: pick([2, 3, 4]),
          initial: '0.2*y',
          rule: pick(['rectangle', 'trapezoid', 'optimize-first']),
          observe: pick(['all', 'all', 'final']),
        }
      : undefined,
  };
}
