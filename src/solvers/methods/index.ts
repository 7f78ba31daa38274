import type { SolverChoice } from '../../problem/problem.ts';
import type { Preconditioner } from '../preconditioners/preconditioner.ts';
import { bpcg, gmres, minres, ppcg } from './allAtOnce.ts';
import { complexMultigrid } from './complexMultigrid.ts';
import { coupledMultigrid } from './coupledMultigrid.ts';
import { direct } from './direct.ts';
import { fetiDp } from './fetiDp.ts';
import type { Method } from './method.ts';
import { cg, condensed, gradient, projectedGradient } from './reduced.ts';
import { schurCg } from './schurCg.ts';
import { separable } from './separable.ts';

/** The menus, the command line's help and the test of all combinations read this table. */
export const METHODS: Method[] = [
  condensed,
  separable,
  complexMultigrid,
  coupledMultigrid,
  schurCg,
  direct,
  minres,
  gmres,
  bpcg,
  ppcg,
  fetiDp,
  cg,
  gradient,
  projectedGradient,
];

export const AUTO = 'auto';
/** Two digits past the paper's, for about two iterations: small controls are then right to six. */
export const DEFAULT_TOLERANCE = 1e-10;
export const DEFAULT_MAX_ITERATIONS = 5000;

/** Why a method cannot take a preconditioner, if it cannot. */
export function mismatch(method: Method, preconditioner: Preconditioner): string | undefined {
  if (!method.preconditioners) return `${method.label} takes no preconditioner`;
  const { id, onInterface, schur } = preconditioner;
  if (method.preconditioners === 'interface')
    return onInterface || id === 'none'
      ? undefined
      : `${method.label} takes "dirichlet", "lumped" or "none", not "${id}"`;
  if (onInterface) return `"${id}" is a preconditioner of FETI-DP, not of ${method.label}`;
  if (method.preconditioners === 'constraint')
    return preconditioner.keepsConstraint
      ? undefined
      : `${method.label} needs a constraint preconditioner, which "${id}" is not`;
  if (method.preconditioners === 'blocks' && preconditioner.isOwn)
    return `${method.label} needs a proven bound on its mass blocks, and so takes only the built-in preconditioners`;
  if (method.preconditioners === 'blocks')
    return schur
      ? undefined
      : `${method.label} makes a block triangular preconditioner from a Schur complement approximation, which "${id}" is not`;
  if (method.preconditioners === 'any' || preconditioner.symmetric) return undefined;
  return `${method.label} needs a symmetric preconditioner, which "${preconditioner.id}" is not; use GMRES`;
}

/** The first method that takes a preconditioner. */
export function usualMethod(preconditioner: Preconditioner): Method {
  return [minres, ppcg, gmres].find((method) => !mismatch(method, preconditioner))!;
}

export function named<T extends { id: string }>(
  table: T[],
  name: string | undefined,
): T | undefined {
  return table.find(({ id }) => id.toLowerCase() === name?.toLowerCase());
}

export function isAuto({ method = AUTO }: SolverChoice = {}): boolean {
  return method.toLowerCase() === AUTO;
}
