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
