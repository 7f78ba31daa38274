// What the roles of a mesh's boundaries are called.
import type { Problem } from '../../../problem/problem.ts';
import { entryOn, pieceRole, type PieceRole } from '../../edits/boundaries.ts';

const SCALAR_ROLES: Record<PieceRole, string> = {
  free: 'No flux',
  dirichlet: 'Fixed value',
  neumann: 'Given flux',
  robin: 'Robin',
  'dirichlet control': 'Dirichlet control',
  'neumann control': 'Neumann control',
};

const ELASTIC_ROLES: Record<PieceRole, string> = {
  free: 'Free',
  dirichlet: 'Clamped',
  neumann: 'Loaded',
  robin: 'On springs',
  'dirichlet control': 'Displacement control',
  'neumann control': 'Force control',
};

export function pieceRoles({ equation }: Problem): Record<PieceRole, string> {
  return equation?.kind === 'elasticity' ? ELASTIC_ROLES : SCALAR_ROLES;
}

/** Its role, and what else acts there under a Neumann control. */
export function describePiece(problem: Problem, name: string): string {
  const roles = pieceRoles(problem);
  const role = pieceRole(problem, name);
  const beside = (['robin', 'neumann'] as const).find((key) => entryOn(problem, name, key) >= 0);
  return role === 'neumann control' && beside ? `${roles[role]}, ${roles[beside]}` : roles[role];
}
