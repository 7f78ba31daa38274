import { compile } from '../../../formulation/compile.ts';
import type { Problem } from '../../../problem/problem.ts';
import { METHODS, mismatch, named } from '../../../solvers/methods/index.ts';
import { defaultPreconditioner, PRECONDITIONERS } from '../../../solvers/preconditioners/index.ts';
import type { Preconditioner } from '../../../solvers/preconditioners/preconditioner.ts';
import { withSuitedSolver } from '../../edits/kinds.ts';
import { edit, useDocument } from '../../state/document.ts';

type Part = 'domain' | 'mesh' | 'equation' | 'control' | 'solver' | 'time' | 'stateBounds';

/** A change that may be of the problem's kind, after which the solver must still apply. */
export function changeKind(change: (problem: Problem) => Problem, gesture?: string): void {
  edit((problem) => withSuitedSolver(change(problem), problem), gesture);
}

/** Changes some keys of one part of the problem. An undefined value goes back to the default. */
export function changePart<Key extends Part>(
  key: Key,
  values: Partial<Problem[Key]>,
  gesture?: string,
): void {
  const apply = key === 'solver' ? edit : changeKind;
  apply((problem) => ({ ...problem, [key]: { ...problem[key], ...values } }), gesture);
}

export function preconditionerOf(problem: Problem): Preconditioner | undefined {
  const { method, preconditioner } = problem.solver ?? {};
  return preconditioner
    ? named(PRECONDITIONERS, preconditioner)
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
