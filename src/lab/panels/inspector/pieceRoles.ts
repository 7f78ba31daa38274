// What the roles of a mesh's boundaries are called.
import type { Problem } from '../../../problem/problem.ts';
import { entryOn, pieceRole, type PieceRole } from '../../edits/boundaries.ts';
import { flowRole, type FlowRole } from '../../edits/flowSides.ts';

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

const FLOW_ROLES: Record<FlowRole, string> = {
  dirichlet: 'Wall',
  inflow: 'Inflow or moving wall',
  free: 'Outflow',
  neumann: 'Given traction',
  robin: 'Resistance',
  'dirichlet control': 'Velocity control',
  'neumann control': 'Traction control',
};

export function pieceRoles({ equation }: Problem): Record<PieceRole, string> {
  return { scalar: SCALAR_ROLES, elasticity: ELASTIC_ROLES, stokes: FLOW_ROLES }[
    equation?.kind ?? 'scalar'
  ];
}

/** Only a flow tells an inflow from other given values. */
export function shownRole(problem: Problem, name: string): FlowRole {
  return problem.equation?.kind === 'stokes' ? flowRole(problem, name) : pieceRole(problem, name);
}

/** Its role, and what else acts there under a Neumann control. */
export function describePiece(problem: Problem, name: string): string {
  const roles = pieceRoles(problem);
  const role = shownRole(problem, name);
  if (role === 'inflow') return FLOW_ROLES.inflow;
  const beside = (['robin', 'neumann'] as const).find((key) => entryOn(problem, name, key) >= 0);
  return role === 'neumann control' && beside ? `${roles[role]}, ${roles[beside]}` : roles[role];
}
