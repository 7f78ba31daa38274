// The problem's own preconditioners.
import type { Problem } from '../../problem/problem.ts';

function withList(
  problem: Problem,
  change: (list: [name: string, text: string][]) => [string, string][],
  chosen = problem.solver?.preconditioner,
): Problem {
  const list = change(Object.entries(problem.solver?.preconditioners ?? {}));
  const preconditioners = list.length > 0 ? Object.fromEntries(list) : undefined;
  return { ...problem, solver: { ...problem.solver, preconditioner: chosen, preconditioners } };
}

/** Adds one, or changes its text. */
export function withPreconditioner(problem: Problem, name: string, text: string): Problem {
  return withList(problem, (list) => [...new Map(list).set(name, text)]);
}

export function withoutPreconditioner(problem: Problem, name: string): Problem {
  const without = withList(problem, (list) => list.filter(([own]) => own !== name));
  return problem.solver?.preconditioner === name
    ? { ...without, solver: { ...without.solver, preconditioner: undefined } }
    : without;
}

export function withPreconditionerRenamed(problem: Problem, from: string, to: string): Problem {
  const chosen = problem.solver?.preconditioner;
  return withList(
    problem,
    (list) => list.map(([name, text]) => [name === from ? to : name, text]),
    chosen === from ? to : chosen,
  );
}
