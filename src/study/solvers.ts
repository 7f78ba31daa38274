import { chooseSettings, METHODS, mismatch } from '../control/methods/index.ts';
import { PRECONDITIONERS } from '../control/preconditioners/index.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';

export type Contender = Pick<SolverChoice, 'method' | 'preconditioner'>;

/** Every method with every preconditioner that it takes. */
export const CONTENDERS: Contender[] = METHODS.flatMap((method) =>
  method.preconditioners
    ? PRECONDITIONERS.filter((choice) => !mismatch(method, choice)).map(({ id }) => ({
        method: method.id,
        preconditioner: id,
      }))
    : [{ method: method.id }],
);

export function contenderName(choice: SolverChoice | undefined): string {
  const { method, preconditioner } = chooseSettings(choice);
  return preconditioner ? `${method.label} + ${preconditioner.id}` : method.label;
}

/** The problem under another method, with its tolerance and limits kept. */
export function withContender(problem: Problem, { method, preconditioner }: Contender): Problem {
  return { ...problem, solver: { ...problem.solver, method, preconditioner } };
}
