import type { MeshDomain, Problem } from './problem.ts';

/** The ready-made domains of the page's menu. */
export const READY_SHAPES = {
  square: { label: 'Square', domain: { kind: 'box', cells: [32, 32] } },
  'l-domain': {
    label: 'L-shaped domain',
    domain: {
      kind: 'drawn',
      size: 0.03,
      figures: [
        {
          kind: 'polygon',
          points: [
            [0, 0],
            [1, 0],
            [1, 0.5],
            [0.5, 0.5],
            [0.5, 1],
            [0, 1],
          ],
          names: ['bottom', 'right', 'notch', 'notch', 'top', 'left'],
        },
      ],
    },
  },
  disc: {
    label: 'Disc',
    domain: {
      kind: 'drawn',
      size: 0.03,
      figures: [{ kind: 'circle', centre: [0.5, 0.5], radius: 0.5, names: ['rim'] }],
    },
  },
  plate: {
    label: 'Plate with a hole',
    domain: {
      kind: 'drawn',
      size: 0.03,
      figures: [
        {
          kind: 'rectangle',
          from: [0, 0],
          to: [1.2, 1],
          names: ['bottom', 'right', 'top', 'left'],
        },
        { kind: 'circle', centre: [0.45, 0.5], radius: 0.2, names: ['hole'] },
      ],
    },
  },
  cube: { label: 'Cube', domain: { kind: 'box', cells: [16, 16, 16] } },
} satisfies Record<string, { label: string; domain: MeshDomain }>;

export const BLANK_DOMAIN: MeshDomain = { kind: 'drawn', size: 0.04, figures: [] };

/** Distributed Poisson control with zero boundary values, which any mesh can start from. */
export function poissonOn(domain: MeshDomain, title?: string): Problem {
  return {
    version: 1,
    title,
    domain,
    boundary: [{ on: 'all', dirichlet: 0 }],
    control: { kind: 'distributed' },
    target:
      domain.kind === 'box' && domain.cells.length === 3 ? 'sin(2*pi*x*y*z)' : 'sin(2*pi*x*y)',
    beta: 1e-5,
  };
}
