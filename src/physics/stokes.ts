// Slow incompressible flow: -ν Δy + ∇π, with div y = 0. The state is the velocity, and π is the pressure.
import type { Physics } from './physics.ts';
import { constantOf, FORMS } from './term.ts';
import { factorFor, tex } from './tex.ts';

export const stokes: Physics = {
  id: 'stokes',
  label: 'Stokes flow',
  components: 2,
  hasPressure: true,
  keys: [{ key: 'viscosity', label: 'Viscosity', symbol: 'ν', otherwise: 1 }],
  terms({ problem, coefficient }) {
    const range = { above: 0, rule: 'the viscosity must be positive' };
    const nu = { ...coefficient(problem.equation?.viscosity ?? 1, 'equation.viscosity'), range };
    const viscous =
      constantOf(nu) === undefined
        ? tex`-\nabla{\cdot}(\nu \nabla y)`
        : tex`-${factorFor(nu, tex`\nu`)}\Delta y`;
    return [
      {
        name: 'viscosity',
        form: FORMS.gradient,
        coefficients: [nu],
        tex: tex`${viscous} + \nabla \pi`,
      },
    ];
  },
  flux: ([{ coefficients }]) => tex`${factorFor(coefficients[0], tex`\nu`)}\partial_n y - \pi n`,
  note: tex`\nabla{\cdot}y = 0`,
};
