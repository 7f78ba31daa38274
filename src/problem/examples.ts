import type { Problem } from './problem.ts';
import { poissonOn, READY_SHAPES } from './shapes.ts';

/** The data of Stoll and Winkler's experiments. */
const PAPER = {
  version: 1,
  equation: { reaction: 1, source: 0.5 },
  target: 1,
  beta: 0.01,
} as const;

export const BLANK: Problem = {
  ...PAPER,
  title: 'Untitled drawing',
  domain: { kind: 'graph', vertices: [], edges: [] },
  control: { kind: 'dirichlet', on: [] },
};

/** Each vertex of a small neuron: its id, its parent, and its x, y and radius in µm. */
const NEURITES: [string, string, number, number, number][] = [
  ['soma', '', 0, 0, 4],
  ['trunk', 'soma', 120, 10, 2],
  ['fork', 'trunk', 300, 0, 1.5],
  ['upper', 'fork', 420, 80, 0.8],
  ['lower', 'fork', 430, -70, 0.8],
  ['tuft 1', 'upper', 520, 170, 0.3],
  ['tuft 2', 'upper', 580, 70, 0.4],
  ['tuft 3', 'lower', 590, -40, 0.4],
  ['tuft 4', 'lower', 530, -170, 0.3],
  ['oblique 1', 'trunk', 210, 150, 0.3],
  ['oblique 2', 'trunk', 230, -130, 0.3],
  ['basal', 'soma', -80, 50, 0.9],
  ['basal 1', 'basal', -130, 160, 0.3],
  ['basal 2', 'basal', -200, 30, 0.3],
  ['basal 3', 'soma', -130, -130, 0.4],
];

/**
 * The passive cable equation, for the voltage above rest. With Ra in Ω cm, Rm in Ω cm² and 1 µF/cm²,
 * the factors give nS and pF. The soma's own leak is a Robin term.
 */
const NEURON: Problem = {
  version: 1,
  title: 'A neuron clamped by two electrodes',
  parameters: {
    Ra: { value: 150, min: 30, max: 1000, log: true },
    Rm: { value: 20000, min: 2000, max: 100000, log: true },
  },
  series: { command: { t: [0, 2, 5, 9, 13, 17, 20], values: [0, 0, 20, 20, 0, 0, 20] } },
  domain: {
    kind: 'graph',
    vertices: NEURITES.map(([id, , x, y, radius]) => ({ id, x, y, data: { radius } })),
    edges: NEURITES.slice(1).map(([to, from]) => ({ from, to })),
  },
  mesh: { intervals: 12 },
  equation: {
    capacity: '0.01*2*pi*radius',
    diffusion: '1e5*pi*radius^2/Ra',
    reaction: '10*2*pi*radius/Rm',
  },
  boundary: [{ on: ['soma'], robin: '10*4*pi*10^2/Rm' }],
  control: { kind: 'neumann', on: ['soma', 'fork'], lower: -600, upper: 600 },
  target: 'command',
  beta: 0.01,
  time: { end: 20, steps: 40 },
};

/** Steel with a disc of copper, heated along its bottom edge in W/m², and cooled by water along its top. */
const PLATE: Problem = {
  version: 1,
  title: 'A steel plate with a copper core',
  parameters: {
    h: { value: 200, min: 10, max: 2000, log: true },
    water: { value: 15, min: 0, max: 50 },
  },
  domain: {
    kind: 'drawn',
    size: 0.004,
    figures: [
      {
        kind: 'rectangle',
        from: [0, 0],
        to: [0.16, 0.1],
        names: ['heater', 'ends', 'cooled', 'ends'],
      },
      { kind: 'circle', centre: [0.055, 0.05], radius: 0.032, region: 'copper' },
    ],
  },
  equation: { diffusion: 'if(copper, 400, 50)' },
  boundary: [{ on: ['cooled'], robin: 'h', neumann: 'h*water' }],
  control: { kind: 'neumann', on: ['heater'], lower: 0 },
  target: 60,
  beta: 1e-9,
};

/** Each example, with a sentence on what to notice and one on what to try. */
export const EXAMPLE_GUIDES: { problem: Problem; notice: string; attempt: string }[] = [
  {
    problem: {
      ...PAPER,
      title: 'L-shaped grid with an upper bound',
      domain: { kind: 'l-shape' },
      control: { kind: 'dirichlet', on: { rule: 'random', count: 20, seed: 1 }, upper: 1.4 },
    },
    notice: 'Controls hold the state up like tent poles, and the lonely ones meet their bound.',
    attempt: 'Click a vertex where it sags, or let Suggest place them all.',
  },
  {
    problem: {
      ...PAPER,
      title: 'A warm spot circles a honeycomb',
      domain: { kind: 'honeycomb', columns: 6, rows: 6 },
      mesh: { intervals: 6 },
      equation: { reaction: 0.2 },
      control: { kind: 'neumann', on: { rule: 'random', count: 30, seed: 1 }, lower: 0 },
      target: 'exp(-((x - 5.6 - 3*cos(pi*t/10))^2 + (y - 4.3 - 3*sin(pi*t/10))^2)/6)',
      time: { end: 20, steps: 40 },
    },
    notice: 'Thirty heaters take turns, each coming on as the spot draws near.',
    attempt: 'Press play, then clear the lower bound so that they can cool as well.',
  },
  {
    problem: {
      ...poissonOn({ kind: 'box', cells: [40, 40] }, 'A membrane under a ceiling'),
      target: 'sin(2*pi*x)*sin(pi*y)',
      stateBounds: { upper: 0.45, epsilon: 1e-5 },
      mass: 'lumped',
      solver: { nested: false },
    },
    notice: 'The hill is cut flat by a bound on the state, while the valley is left alone.',
    attempt: 'Step through the Newton steps to see the contact settle, or raise ε to soften it.',
  },
  {
    problem: {
      version: 1,
      title: 'An elastic plate bent by FETI-DP',
      domain: { ...READY_SHAPES.plate.domain, size: 0.035 },
      equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
      boundary: [{ on: ['left'], dirichlet: [0, 0] }],
      control: { kind: 'distributed', space: 'cellwise' },
      target: ['-0.35*x*(y - 0.5)', '0.2*x^2'],
      beta: 1e-3,
      solver: { method: 'feti-dp', subdomains: 12 },
    },
    notice: 'Subdomains are solved apart, and the gaps between them close as GMRES runs.',
    attempt: 'Change their number, or raise β to make force dearer.',
  },
  {
    problem: {
      version: 1,
      title: 'Two eddies in a driven cavity',
      domain: { kind: 'box', cells: [24, 24], element: 'P1' },
      equation: { kind: 'stokes', viscosity: 1 },
      boundary: [
        { on: ['left', 'right', 'bottom'], dirichlet: 0 },
        { on: ['top'], dirichlet: ['16*x^2*(1 - x)^2', 0] },
      ],
      control: { kind: 'distributed' },
      target: [
        '0.5*sin(pi*x)^2*(cos(2*pi*y) - cos(3*pi*y))',
        'sin(2*pi*x)*(sin(3*pi*y)/6 - sin(2*pi*y)/4)',
      ],
      beta: 1e-6,
    },
    notice: 'The lid drives one eddy. A force in the fluid stirs up a second beneath it.',
    attempt: 'Raise β and see the lower eddy fade, or confine the force to y < 0.5.',
  },
  {
    problem: {
      version: 1,
      title: 'Steering a flow past an obstacle',
      domain: {
        kind: 'drawn',
        size: 0.06,
        figures: [
          {
            kind: 'rectangle',
            from: [0, 0],
            to: [2, 1],
            names: ['bottom', 'right', 'top', 'left'],
          },
          { kind: 'circle', centre: [0.8, 0.5], radius: 0.18, names: ['obstacle'] },
        ],
      },
      equation: { kind: 'stokes', viscosity: 1 },
      boundary: [
        { on: ['bottom', 'top', 'obstacle'], dirichlet: 0 },
        { on: ['left'], dirichlet: ['4*y*(1 - y)', 0] },
      ],
      control: { kind: 'distributed', region: 'x > 0.3 && x < 1.3' },
      observation: 'y < 0.5 && x > 0.5 && x < 1.1',
      target: [0, 0],
      beta: 1e-6,
    },
    notice: 'The fluid under the obstacle is to rest, so a force sends all of it over the top.',
    attempt: 'Bound the force, or click the top side and make it an outflow.',
  },
  {
    problem: {
      ...poissonOn({ ...READY_SHAPES.disc.domain, size: 0.04 }, 'A hot spot stirs a disc'),
      equation: { diffusion: 0.02 },
      target: 'exp(-40*((x - 0.5 - 0.25*cos(2*pi*t))^2 + (y - 0.5 - 0.25*sin(2*pi*t))^2))',
      time: { end: 1, steps: 24 },
      beta: 1e-3,
    },
    notice: 'The control heats ahead of the spot, and cools behind it to wipe out the trail.',
    attempt: 'Press play, then set its lower bound to 0 so that it cannot cool.',
  },
  {
    problem: NEURON,
    notice:
      'Two electrodes make a whole cell follow a table of voltages, in µm, ms, mV and pA. Thin dendrites lag.',
    attempt:
      'Slide the axial resistivity Ra, in Ω\u00a0cm, or show the radius and thicken a branch.',
  },
  {
    problem: PLATE,
    notice:
      'A heater holds a water-cooled plate near 60\u00a0°C, in SI units. The copper evens out the heat.',
    attempt: 'Slide the heat transfer coefficient h, or drag the copper disc.',
  },
  {
    problem: {
      ...PAPER,
      title: 'Minnesota roads with 12 controls',
      domain: { kind: 'dataset', name: 'minnesota' },
      equation: { reaction: 0.01 },
      control: { kind: 'dirichlet', on: { rule: 'random', count: 12, seed: 1 } },
    },
    notice: 'Twelve random junctions leave whole regions out of reach.',
    attempt: 'Run Suggest for twelve better ones, and compare the cost.',
  },
  {
    problem: {
      ...PAPER,
      title: 'A star steered from its tips',
      domain: { kind: 'star' },
      control: { kind: 'dirichlet', on: { rule: 'leaves' } },
      target: '1 + x*y',
    },
    notice: 'Each tip follows the target along its own ray, but all share one value at the hub.',
    attempt: 'Type another target, or raise β and watch the tips give up.',
  },
  {
    problem: {
      ...poissonOn(READY_SHAPES.plate.domain, 'A plate with a hole, between two bounds'),
      control: { kind: 'distributed', lower: -40, upper: 60 },
    },
    notice: 'The control works hardest, up to its bounds, where the edges pin the state to zero.',
    attempt: 'Loosen the bounds, or draw a second hole.',
  },
  {
    problem: {
      ...PAPER,
      title: 'A wave on a honeycomb, between two bounds',
      domain: { kind: 'honeycomb' },
      equation: { reaction: 0.1 },
      control: {
        kind: 'dirichlet',
        on: { rule: 'random', count: 30, seed: 1 },
        lower: -0.8,
        upper: 0.8,
      },
      target: 'sin(x/2)*cos(y/3)',
      solver: { method: 'minres', preconditioner: 'P1' },
    },
    notice:
      'The residual chart shows MINRES starting anew each time the set of bound controls changes.',
    attempt: 'Race the preconditioners under Compare.',
  },
  {
    problem: {
      ...poissonOn(READY_SHAPES.square.domain, 'A stream steered from its walls'),
      equation: { diffusion: 0.05, advection: ['4*y*(1 - y)', 0] },
      boundary: [{ on: ['left'], dirichlet: 0 }],
      control: { kind: 'neumann', on: ['bottom', 'top'], lower: 0 },
      target: 'x*(1 - x)*4',
      beta: 0.01,
    },
    notice:
      'The walls heat upstream of where the warmth is wanted, since the flow carries it along.',
    attempt: 'Raise the diffusion, and the heat reaches the middle.',
  },
  {
    problem: {
      version: 1,
      title: 'Four heaters and five thermometers',
      parameters: { emissivity: { value: 0.8, min: 0.05, max: 1 } },
      domain: READY_SHAPES.plate.domain,
      // A steel sheet of 5 mm that radiates from both faces, in metres, kelvins and watts.
      equation: { diffusion: 0.25, nonlinear: '2*emissivity*5.67e-8*(state^4 - 293^4)' },
      control: {
        kind: 'actuators',
        shapes: [
          [0.15, 0.2],
          [0.15, 0.8],
          [0.95, 0.25],
          [0.95, 0.75],
        ].map((at) => ({ at })),
        lower: 0,
      },
      observations: [
        {
          at: [
            [0.1, 0.5],
            [0.45, 0.1],
            [0.45, 0.9],
            [0.8, 0.5],
            [1.1, 0.5],
          ],
          target: [320, 310, 310, 325, 330],
        },
      ],
      beta: 1e-3,
    },
    notice: 'A steel sheet radiates its heat away, so Newton’s method finds the heaters’ watts.',
    attempt: 'Drag a heater or a thermometer, and compare measured with reached.',
  },
  {
    problem: {
      ...poissonOn(READY_SHAPES.square.domain, 'Sparse control'),
      control: { kind: 'distributed', sparsity: 1e-3, lower: -30, upper: 30 },
      target: 'sin(2*pi*x)*sin(2*pi*y)*exp(2*x)/6',
    },
    notice:
      'A price on |u| switches the control off wherever it gains too little. The data are Stadler’s.',
    attempt: 'Move the sparsity, or run Trade-off over it.',
  },
  {
    problem: {
      ...poissonOn(READY_SHAPES.cube.domain, 'Neumann control of a cube'),
      boundary: [],
      control: { kind: 'neumann', on: 'all' },
      target: 'if(x > 0.5 && y < 0.5, sin(y) + z*x, 1)',
      beta: 1e-4,
      mass: 'lumped',
    },
    notice: 'Flux through the faces can only blur the target’s jump.',
    attempt: 'Move the slices, then raise β and see the blur widen.',
  },
  {
    problem: {
      ...PAPER,
      title: 'Facebook steered from its hubs',
      domain: { kind: 'dataset', name: 'facebook' },
      mesh: { intervals: 8 },
      control: { kind: 'dirichlet', on: { rule: 'hubs', count: 12 } },
    },
    notice: 'The 88,234 edges condense to a problem on 4039 vertices.',
    attempt: 'Refine the edges, and see how little the time grows.',
  },
];

/** The page opens on the first. */
export const EXAMPLES: Problem[] = EXAMPLE_GUIDES.map(({ problem }) => problem);
