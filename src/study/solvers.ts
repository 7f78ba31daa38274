import type { Formulation } from '../formulation/formulation.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import { METHODS, mismatch, named, usualMethod } from '../solvers/methods/index.ts';
import { PRECONDITIONERS } from '../solvers/preconditioners/index.ts';
import { preconditionerNamed, preconditionersOf } from '../solvers/preconditioners/own.ts';
import { INNER_SOLVERS } from '../solvers/preconditioners/parts.ts';
import type { Preconditioner } from '../solvers/preconditioners/preconditioner.ts';
import { refusalOf } from '../solvers/refusals.ts';

export type Contender = Pick<SolverChoice, 'method' | 'preconditioner' | 'inner' | 'krylov'>;

/** Every method with each of these preconditioners that it takes. */
function pairings(preconditioners: Preconditioner[]): Contender[] {
  return METHODS.flatMap((method): Contender[] => {
    if (!method.preconditioners) return [{ method: method.id }];
    const pairs = preconditioners
      .filter((choice) => !mismatch(method, choice))
      .map(({ id }) => ({ method: method.id, preconditioner: id }));
    if (method.preconditioners !== 'interface') return pairs;
    return (['gmres', 'qmr'] as const).flatMap((krylov) =>
      pairs.map((pair) => ({ ...pair, krylov })),
    );
  });
}

/** With the built-in preconditioners and the problem's own. */
export function contendersOf(formulation: Formulation): Contender[] {
  return pairings(preconditionersOf(formulation));
}

export function isSameContender(a: Contender, b: Contender): boolean {
  return contenderName(a) === contenderName(b);
}

export function contenderName({ method, preconditioner, inner, krylov }: Contender = {}): string {
  const chosen = named(METHODS, method);
  const last =
    chosen?.preconditioners === 'interface'
      ? krylov?.toUpperCase()
      : (named(INNER_SOLVERS, inner)?.label.toLowerCase() ?? inner);
  // A label's first part is its name, and the rest describes it.
  const name = named(PRECONDITIONERS, preconditioner)?.label.split(',')[0] ?? preconditioner;
  const isOwn = preconditioner !== undefined && !named(PRECONDITIONERS, preconditioner);
  const more = (chosen ? chosen.preconditioners : isOwn) ? [name, last] : [];
  return [chosen?.label ?? method ?? 'auto', ...more].filter(Boolean).join(' + ');
}

/** Why a contender does not apply, as the rest of a sentence that starts with "it". */
export function contenderRefusal(
  { method, preconditioner }: Contender,
  formulation: Formulation,
): string | undefined {
  return (
    refusalOf(named(METHODS, method), formulation) ??
    refusalOf(preconditionerNamed(formulation, preconditioner), formulation)
  );
}

/** The problem's own preconditioners, and MINRES with each of the papers' that applies; or the problem's own method, if it is one of theirs. */
export function usualContenders(formulation: Formulation, solver?: SolverChoice): Contender[] {
  const given = named(METHODS, solver?.method);
  const kept = given?.preconditioners === 'interface' || given?.preconditioners === 'blocks';
  const [method, dull] = kept ? [given.id, []] : ['minres', ['none', 'ideal']];
  const own = preconditionersOf(formulation).flatMap((choice) =>
    choice.isOwn ? { method: usualMethod(choice).id, preconditioner: choice.id } : [],
  );
  const builtIn = pairings(PRECONDITIONERS).filter(
    (contender) =>
      contender.method === method &&
      contender.krylov !== 'qmr' &&
      !dull.some((id) => id === contender.preconditioner),
  );
  return [...own, ...builtIn].filter((contender) => !contenderRefusal(contender, formulation));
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
