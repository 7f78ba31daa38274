// What the page needs to know of the methods. It brings all their code with it, so it loads after the first paint.
import { compile } from '../../../formulation/compile.ts';
import type { Problem } from '../../../problem/problem.ts';
import { METHODS, mismatch, named } from '../../../solvers/methods/index.ts';
import { defaultPreconditioner, PRECONDITIONERS } from '../../../solvers/preconditioners/index.ts';
import { preconditionerNamed } from '../../../solvers/preconditioners/own.ts';
import { INNER_SOLVERS } from '../../../solvers/preconditioners/parts.ts';
import type { Preconditioner } from '../../../solvers/preconditioners/preconditioner.ts';
import { refusalOf, type Choosable } from '../../../solvers/refusals.ts';
import { useDocument } from '../../state/document.ts';
import { changePart } from './change.ts';

/** What applied to the problem `before` and now does not goes back to its default. */
export function withSuitedSolver(problem: Problem, before: Problem): Problem {
  const { solver } = problem;
  if (!solver) return problem;
  const isRuledOut = (table: Choosable[], name?: string): boolean => {
    const choice = named(table, name);
    return Boolean(refusalOf(choice, compile(problem))) && !refusalOf(choice, compile(before));
  };
  const parts = { preconditioner: undefined, mass: undefined, inner: undefined };
  if (isRuledOut(METHODS, solver.method))
    return { ...problem, solver: { ...solver, ...parts, method: undefined } };
  if (isRuledOut(PRECONDITIONERS, solver.preconditioner) || isRuledOut(INNER_SOLVERS, solver.inner))
    return { ...problem, solver: { ...solver, ...parts } };
  return problem;
}

export function preconditionerOf(problem: Problem): Preconditioner | undefined {
  const { method, preconditioner } = problem.solver ?? {};
  return preconditioner
    ? preconditionerNamed(compile(problem), preconditioner)
    : defaultPreconditioner(compile(problem), named(METHODS, method));
}

/** The preconditioner stays if the new method takes it. */
export function chooseMethod(id: string): void {
  const method = named(METHODS, id);
  const preconditioner = preconditionerOf(useDocument.getState().problem);
  const keeps = method && preconditioner && !mismatch(method, preconditioner);
  changePart('solver', {
    method: id,
    ...(!keeps && { preconditioner: undefined, mass: undefined, inner: undefined }),
  });
}
