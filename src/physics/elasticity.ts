// Linear elasticity in plane strain: -div σ(y)
import type { Physics } from './physics.ts';
import { FORMS } from './term.ts';
import { tex } from './tex.ts';

const RANGES = {
  young: { above: 0, rule: 'Young’s modulus must be positive' },
  poisson: {
    above: -1,
    rule: 'Poisson’s ratio must be above -1',
    upper: {
      below: 0.5,
      rule: 'Poisson’s ratio must be below 0.5, where the material turns incompressible',
    },
  },
};

export function lame(young: number, poisson: number): { lambda: number; mu: number } {
  const mu = young / (2 * (1 + poisson));
  return { lambda: (2 * mu * poisson) / (1 - 2 * poisson), mu };
}

export const elasticity: Physics = {
  id: 'elasticity',
  label: 'Linear elasticity',
  components: 2,
  keys: [
    { key: 'young', label: 'Young’s modulus', symbol: 'E' },
    { key: 'poisson', label: 'Poisson’s ratio', symbol: 'ν' },
  ],
  terms: ({ problem, coefficient }) => [
    {
      name: 'elasticity',
      form: FORMS.strain,
      coefficients: (['young', 'poisson'] as const).map((key) => ({
        ...coefficient(problem.equation![key]!, `equation.${key}`),
        range: RANGES[key],
      })),
      tex: tex`-\nabla{\cdot}\sigma(y)`,
    },
  ],
  flux: () => tex`\sigma(y)\, n`,
  note: tex`\sigma(y) = \mu\, (\nabla y + \nabla y^\top) + \lambda\, (\nabla{\cdot}y)\, I`,
};
