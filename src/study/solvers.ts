import type { Formulation } from '../formulation/formulation.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import { METHODS, mismatch, named } from '../solvers/methods/index.ts';
import { PRECONDITIONERS } from '../solvers/preconditioners/index.ts';
import { refusalOf } from '../solvers/refusals.ts';

export type Contender = Pick<SolverChoice, 'method' | 'preconditioner' | 'inner' | 'krylov'>;

/** Every method with every preconditioner that it takes. */
export const CONTENDERS: Contender[] = METHODS.flatMap((method): Contender[] => {
  if (!method.preconditioners) return [{ method: method.id }];
  const pairs = PRECONDITIONERS.filter((choice) => !mismatch(method, choice)).map(({ id }) => ({
    method: method.id,
    preconditioner: id,
  }));
  if (method.preconditioners !== 'interface') return pairs;
  return (['gmres', 'qmr'] as const).flatMap((krylov) =>
    pairs.map((pair) => ({ ...pair, krylov })),
  );
});

export function contenderName({ method, preconditioner, inner, krylov }: Contender = {}): string {
  const chosen = named(METHODS, method);
  const last = chosen?.preconditioners === 'interface' ? krylov?.toUpperCase() : inner;
  const more = chosen?.preconditioners
    ? [named(PRECONDITIONERS, preconditioner)?.id ?? preconditioner, last]
    : [];
  return [chosen?.label ?? method ?? 'auto', ...more].filter(Boolean).join(' + ');
}

/** Why a contender does not apply, as the rest of a sentence that starts with "it". */
export function contenderRefusal(
  { method, preconditioner }: Contender,
  formulation: Formulation,
): string | undefined {
  return (
    refusalOf(named(METHODS, method), formulation) ??
    refusalOf(named(PRECONDITIONERS, preconditioner), formulation)
  );
}

/** MINRES with each of the papers' preconditioners that applies; or the problem's own method, if it is one of theirs. */
export function usualContenders(formulation: Formulation, solver?: SolverChoice): Contender[] {
  const own = named(METHODS, solver?.method);
  const kept = own?.preconditioners === 'interface' || own?.preconditioners === 'blocks';
  const [method, dull] = kept ? [own.id, []] : ['minres', ['none', 'ideal']];
  return CONTENDERS.filter(
    (contender) =>
      contender.method === method &&
      contender.krylov !== 'qmr' &&
      !dull.some((id) => id === contender.preconditioner) &&
      !contenderRefusal(contender, formulation),
  );
}

/** The problem under another method, with its tolerance, limits and parts kept. */
export function withContender(
  problem: Problem,
  {
    method,
    preconditioner,
    inner = problem.solver?.inner,
    krylov = problem.solver?.krylov,
  }: Contender,
): Problem {
  return { ...problem, solver: { ...problem.solver, method, preconditioner, inner, krylov } };
}
