// The preconditioner that a problem's solver gives of its own: by a name in its list, as a text, or as a function.
import type { Formulation } from '../../formulation/formulation.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { SolverChoice } from '../../problem/problem.ts';
import { entryOf } from '../language/symbols.ts';
import { named } from '../methods/index.ts';
import { PRECONDITIONERS } from './index.ts';
import type { Preconditioner } from './preconditioner.ts';
import { ownPreconditioner } from './written.ts';

/** A solver's choice as the library may extend it. */
export type GivenChoice = SolverChoice & { given?: Preconditioner };

export function isExpression(name: string): boolean {
  return /[(=]/.test(name);
}

export function ownChoice(
  { given, preconditioner: name, preconditioners = {} }: GivenChoice,
  formulation: Formulation,
): Preconditioner | undefined {
  if (given || name === undefined) return given;
  const source = entryOf(preconditioners, name);
  if (source === undefined)
    return isExpression(name)
      ? ownPreconditioner(name, name, 'solver.preconditioner', formulation)
      : undefined;
  const field = `solver.preconditioners.${name}`;
  if (PRECONDITIONERS.some(({ id }) => id.toLowerCase() === name.toLowerCase()))
    throw new ProblemError(field, 'a built-in preconditioner has this name; choose another.');
  return ownPreconditioner(name, source, field, formulation);
}

const listed = new WeakMap<Formulation, Preconditioner[]>();

/** The problem's own, and then the built-in ones. One that is at fault says so as its refusal. */
export function preconditionersOf(formulation: Formulation): Preconditioner[] {
  if (listed.has(formulation)) return listed.get(formulation)!;
  const { solver = {} } = formulation.problem;
  const names = new Set(Object.keys(solver.preconditioners ?? {}));
  if (isExpression(solver.preconditioner ?? '')) names.add(solver.preconditioner!);
  const own = [...names].map((name): Preconditioner => {
    try {
      return ownChoice({ ...solver, preconditioner: name }, formulation)!;
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      const refusal = (): string => `has a fault: ${error.reason.slice(0, -1)}`;
      return {
        id: name,
        label: name,
        summary: '',
        isOwn: true,
        symmetric: true,
        formula: () => '',
        refusal,
      };
    }
  });
  listed.set(formulation, [...own, ...PRECONDITIONERS]);
  return listed.get(formulation)!;
}

/** An own name counts as it is written, and a built-in one in any case. */
export function preconditionerNamed(
  formulation: Formulation,
  name?: string,
): Preconditioner | undefined {
  return (
    preconditionersOf(formulation).find(({ id }) => id === name) ?? named(PRECONDITIONERS, name)
  );
}
