// The terms that every kind of equation may have.
import type { BoundaryCondition, Datum, Problem } from '../problem/problem.ts';
import type { Compiler } from './physics.ts';
import {
  constantOf,
  FORMS,
  type Boundary,
  type Load,
  type NonlinearTerm,
  type Term,
} from './term.ts';
import { factorFor, symbolFor, tex } from './tex.ts';

/** What multiplies ∂ₜy, unless that is 1. */
export function capacityTerm({ problem, coefficient }: Compiler): Term | undefined {
  const range = { above: 0, rule: 'the capacity must be positive' };
  const m = { ...coefficient(problem.equation?.capacity ?? 1, 'equation.capacity'), range };
  if (constantOf(m) === 1) return undefined;
  return {
    name: 'a capacity',
    form: FORMS.mass,
    coefficients: [m],
    tex: tex`${factorFor(m, 'm')}\partial_t y`,
  };
}

export function source({ problem, components }: Compiler): Load {
  const coefficients = components(problem.equation?.source ?? 0, 'equation.source', 'source');
  return { name: 'a source', coefficients, tex: symbolFor(coefficients, 'f') };
}

/** The entries of `boundary` that have a key. */
export function conditions<Key extends Exclude<keyof BoundaryCondition, 'on'>>(
  { boundary = [] }: Problem,
  key: Key,
): { boundary: Boundary; data: NonNullable<BoundaryCondition[Key]>; field: string }[] {
  return boundary.flatMap((entry, k) => {
    const data = entry[key];
    if (data === undefined) return [];
    return [
      {
        boundary: { on: entry.on, field: `boundary[${k}].on` },
        data,
        field: `boundary[${k}].${key}`,
      },
    ];
  });
}

/** The values that are given on the boundary: the state's for "dirichlet", and the flux's for "neumann". */
export function boundaryValues(
  { problem, components }: Compiler,
  key: 'dirichlet' | 'neumann',
): Load[] {
  return conditions(problem, key).map(({ boundary, data, field }) => {
    const coefficients = components(data, field);
    return {
      name: key,
      boundary,
      coefficients,
      tex: symbolFor(coefficients, key === 'neumann' ? 'g' : 'y_D'),
    };
  });
}

export function robinTerms({ problem, coefficient }: Compiler): Term[] {
  return conditions(problem, 'robin').map(({ boundary, data, field }) => {
    const r = coefficient(data, field);
    return {
      name: 'a Robin condition',
      form: FORMS.mass,
      boundary,
      coefficients: [r],
      tex: `${factorFor(r, 'r')}y`,
    };
  });
}

/** The term on the cells first, if there is one. A zero on the boundary stays, since it holds over an earlier entry. */
export function nonlinearTerms({ problem, law: compileLaw }: Compiler): NonlinearTerm[] {
  const termOf = (datum: Datum, field: string, boundary?: Boundary): NonlinearTerm => {
    const law = compileLaw(datum, field);
    return {
      name: boundary ? 'a nonlinear boundary law' : 'a nonlinear term',
      boundary,
      law,
      coefficients: law.data.map((formula) => ({ formula })),
      tex: law.formula.constant === 0 ? '' : tex`${boundary ? tex`\psi` : tex`\varphi`}(y)`,
    };
  };
  const inCells = termOf(problem.equation?.nonlinear ?? 0, 'equation.nonlinear');
  const onBoundary = conditions(problem, 'nonlinear').map(({ boundary, data, field }) =>
    termOf(data, field, boundary),
  );
  const isUsed = ({ law }: NonlinearTerm): boolean => law.formula.constant !== 0;
  return [...(isUsed(inCells) ? [inCells] : []), ...(onBoundary.some(isUsed) ? onBoundary : [])];
}
