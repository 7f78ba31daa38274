// -div(a ∇y) + b·∇y + c y
import type { Compiler, Physics } from './physics.ts';
import { constantOf, FORMS, isZero, type Term } from './term.ts';
import { factorFor, tex } from './tex.ts';

function diffusionTerm({ problem, onGraph, coefficient }: Compiler): Term {
  const { diffusion = 1 } = problem.equation ?? {};
  const field = 'equation.diffusion';
  const varying = onGraph ? "-(a y')'" : tex`-\nabla{\cdot}(a \nabla y)`;
  if (Array.isArray(diffusion)) {
    const coefficients = diffusion.flatMap((row, i) =>
      row.map((entry, j) => coefficient(entry, `${field}[${i}][${j}]`)),
    );
    return { name: 'a matrix as diffusion', form: FORMS.tensor, coefficients, tex: varying };
  }
  const range = { above: 0, rule: 'the diffusion must be positive' };
  const a = { ...coefficient(diffusion, field, 'diffusion'), range };
  const constant = `-${factorFor(a, 'a')}${onGraph ? "y''" : tex`\Delta y`}`;
  return {
    name: 'diffusion',
    form: FORMS.gradient,
    coefficients: [a],
    tex: constantOf(a) === undefined ? varying : constant,
  };
}

function advectionTerm({ problem, coefficient }: Compiler): Term {
  const { advection = 0 } = problem.equation ?? {};
  const field = 'equation.advection';
  const common = { name: 'advection', form: FORMS.transport };
  if (Array.isArray(advection)) {
    const coefficients = advection.map((entry, axis) => coefficient(entry, `${field}[${axis}]`));
    return { ...common, coefficients, tex: tex`b{\cdot}\nabla y` };
  }
  const b = coefficient(advection, field);
  return { ...common, coefficients: [b], tex: `${factorFor(b, 'b')}y'` };
}

function reactionTerm({ problem, coefficient }: Compiler): Term {
  const c = coefficient(problem.equation?.reaction ?? 0, 'equation.reaction', 'reaction');
  return { name: 'a reaction', form: FORMS.mass, coefficients: [c], tex: `${factorFor(c, 'c')}y` };
}

export const diffusion: Physics = {
  id: 'scalar',
  label: 'Scalar: diffusion',
  components: 1,
  keys: [
    { key: 'diffusion', label: 'Diffusion', symbol: 'a', otherwise: 1 },
    { key: 'reaction', label: 'Reaction', symbol: 'c', otherwise: 0 },
  ],
  terms: (compiler) => [
    diffusionTerm(compiler),
    ...[advectionTerm(compiler), reactionTerm(compiler)].filter((term) => !isZero(term)),
  ],
  flux: ([{ form, coefficients }]) =>
    form === FORMS.tensor
      ? tex`a \nabla y{\cdot}n`
      : tex`${factorFor(coefficients[0], 'a')}\partial_n y`,
};
