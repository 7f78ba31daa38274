import { ProblemError, quote } from '../../problem/errors.ts';
import type { SolverChoice } from '../../problem/problem.ts';
import { DEFAULT_PRECONDITIONER, PRECONDITIONERS } from '../preconditioners/index.ts';
import type { Preconditioner } from '../preconditioners/preconditioner.ts';
import { gmres, minres } from './allAtOnce.ts';
import { condensed } from './condensed.ts';
import { direct } from './direct.ts';
import type { Method, Settings } from './method.ts';

/** The menus, the command line's help and the test of all combinations read this table. */
export const METHODS: Method[] = [condensed, direct, minres, gmres];

export const AUTO = 'auto';
/** Two digits past the paper's, for about two iterations: small controls are then right to six. */
export const DEFAULT_TOLERANCE = 1e-10;
export const DEFAULT_MAX_ITERATIONS = 5000;

/** Why a method cannot take a preconditioner, if it cannot. */
export function mismatch(method: Method, preconditioner: Preconditioner): string | undefined {
  if (!method.preconditioners) return `${method.label} takes no preconditioner`;
  if (method.preconditioners === 'any' || preconditioner.symmetric) return undefined;
  return `${method.label} needs a symmetric preconditioner, which "${preconditioner.id}" is not; use GMRES`;
}

export function chooseSettings(choice: SolverChoice = {}, warnings: string[] = []): Settings {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS, restart } = choice;
  const name = choice.method ?? AUTO;
  const method = name.toLowerCase() === AUTO ? condensed : find(METHODS, name, 'method', [AUTO]);
  const preconditioner = find(
    PRECONDITIONERS,
    choice.preconditioner ?? DEFAULT_PRECONDITIONER,
    'preconditioner',
  );
  const reason = mismatch(method, preconditioner);
  if (reason && method.preconditioners)
    throw new ProblemError('solver.preconditioner', `${reason}.`);
  if (reason && choice.preconditioner && preconditioner.id !== 'none') {
    warnings.push(`${reason}, so "${preconditioner.id}" is not used.`);
  }
  return {
    method,
    preconditioner: reason ? undefined : preconditioner,
    tolerance,
    maxIterations,
    restart,
  };
}

function find<T extends { id: string }>(
  table: T[],
  name: string,
  what: string,
  more: string[] = [],
): T {
  const found = table.find(({ id }) => id.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const known = [...more, ...table.map(({ id }) => id)].join(', ');
  throw new ProblemError(
    `solver.${what}`,
    `there is no ${what} ${quote(name)}; choose from ${known}.`,
  );
}
