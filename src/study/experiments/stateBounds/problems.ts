// The problems of the paper on state bounds.
import type { Problem } from '../../../problem/problem.ts';

export const BETAS = [1e-2, 1e-4, 1e-6];
const WAVE = 'sin(2*pi*x*y)';

export const box = (cells: number, dimension: number): Problem['domain'] => ({
  kind: 'box',
  cells: Array(dimension).fill(cells),
});

export const UNBOUNDED: Problem = {
  version: 1,
  domain: box(64, 2),
  boundary: [{ on: 'all', dirichlet: WAVE }],
  control: { kind: 'distributed' },
  target: WAVE,
  beta: 1e-2,
  mass: 'lumped',
};
export const square = (epsilon: number): Problem => ({
  ...UNBOUNDED,
  boundary: [{ on: 'all', dirichlet: `min(${WAVE}, 0.1)` }],
  stateBounds: { upper: 0.1, epsilon },
});
export const CUBE: Problem = {
  ...square(1e-4),
  domain: box(16, 3),
  boundary: [{ on: 'all', dirichlet: 0 }],
  target: 'sin(2*pi*x*y*z)',
};
export const INSULATED: Problem = {
  ...CUBE,
  equation: { reaction: 1 },
  boundary: undefined,
  beta: 1e-3,
  stateBounds: { lower: 0, epsilon: 1e-5 },
};
export const STEP: Problem = {
  ...INSULATED,
  target: 'if(x < 0.5, 1, -2)',
  beta: 1e-2,
  stateBounds: { upper: 0, epsilon: 1e-4 },
};
