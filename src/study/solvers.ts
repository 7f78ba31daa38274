import { METHODS, mismatch, named } from '../control/methods/index.ts';
import { PRECONDITIONERS } from '../control/preconditioners/index.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import type { Traits } from '../problem/traits.ts';

export type Contender = Pick<SolverChoice, 'method' | 'preconditioner' | 'inner'>;

/** Every method with every preconditioner that it takes. */
export const CONTENDERS: Contender[] = METHODS.flatMap((method) =>
  method.preconditioners
    ? PRECONDITIONERS.filter((choice) => !mismatch(method, choice)).map(({ id }) => ({
        method: method.id,
        preconditioner: id,
      }))
    : [{ method: method.id }],
);

export function contenderName({ method, preconditioner, inner }: Contender = {}): string {
  const chosen = named(METHODS, method);
  const more = chosen?.preconditioners
    ? [named(PRECONDITIONERS, preconditioner)?.id ?? preconditioner, inner]
    : [];
  return [chosen?.label ?? method ?? 'auto', ...more].filter(Boolean).join(' + ');
}

/** Why a contender does not apply, as the rest of a sentence that starts with "it". */
export function contenderObstacle(
  { method, preconditioner }: Contender,
  traits: Traits,
): string | undefined {
  return (
    named(METHODS, method)?.obstacle?.(traits) ??
    named(PRECONDITIONERS, preconditioner)?.obstacle?.(traits)
  );
}

/** MINRES with each of the papers' preconditioners that applies. */
export function usualContenders(traits: Traits): Contender[] {
  return CONTENDERS.filter(
    (contender) =>
      contender.method === 'minres' &&
      !['none', 'ideal'].includes(contender.preconditioner!) &&
      !contenderObstacle(contender, traits),
  );
}

/** The problem under another method, with its tolerance, limits and parts kept. */
export function withContender(
  problem: Problem,
  { method, preconditioner, inner = problem.solver?.inner }: Contender,
): Problem {
  return { ...problem, solver: { ...problem.solver, method, preconditioner, inner } };
}
