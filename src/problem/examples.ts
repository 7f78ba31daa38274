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

/** The page opens on the first. */
export const EXAMPLES: Problem[] = [
  {
    ...PAPER,
    title: 'L-shaped grid with an upper bound',
    domain: { kind: 'l-shape' },
    control: { kind: 'dirichlet', on: { rule: 'random', count: 20, seed: 1 }, upper: 1.4 },
  },
  {
    ...PAPER,
    title: 'A star steered from its tips',
    domain: { kind: 'star' },
    control: { kind: 'dirichlet', on: { rule: 'leaves' } },
    target: '1 + x*y',
  },
  {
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
  {
    ...PAPER,
    title: 'Minnesota roads with 12 controls',
    domain: { kind: 'dataset', name: 'minnesota' },
    equation: { reaction: 0.01 },
    control: { kind: 'dirichlet', on: { rule: 'random', count: 12, seed: 1 } },
  },
  {
    ...PAPER,
    title: 'Facebook steered from its hubs',
    domain: { kind: 'dataset', name: 'facebook' },
    mesh: { intervals: 8 },
    control: { kind: 'dirichlet', on: { rule: 'hubs', count: 12 } },
  },
  {
    ...poissonOn(READY_SHAPES.plate.domain, 'A plate with a hole, between two bounds'),
    control: { kind: 'distributed', lower: -40, upper: 60 },
  },
  {
    ...poissonOn(READY_SHAPES.square.domain, 'A stream steered from its walls'),
    equation: { diffusion: 0.05, advection: ['4*y*(1 - y)', 0] },
    boundary: [{ on: ['left'], dirichlet: 0 }],
    control: { kind: 'neumann', on: ['bottom', 'top'], lower: 0 },
    target: 'x*(1 - x)*4',
    beta: 0.01,
  },
  {
    ...poissonOn(READY_SHAPES.cube.domain, 'Neumann control of a cube'),
    boundary: [],
    control: { kind: 'neumann', on: 'all' },
    target: 'if(x > 0.5 && y < 0.5, sin(y) + z*x, 1)',
    beta: 1e-4,
    mass: 'lumped',
  },
];
