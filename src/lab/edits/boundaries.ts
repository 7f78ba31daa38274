// Pure changes to what holds on a mesh's named boundaries.
import type { BoundaryCondition, Control, Data, Problem } from '../../problem/problem.ts';
import { mapIds, without } from './roles.ts';

export type PieceRole = 'free' | 'dirichlet' | 'neumann' | 'dirichlet control' | 'neumann control';

function names(on: Control['on'], name: string): boolean {
  return on === 'all' || (Array.isArray(on) && (on.includes(name) || on.includes('all')));
}

export function conditionOn(
  { boundary = [] }: Problem,
  name: string,
): BoundaryCondition | undefined {
  const entries = boundary.filter(({ on }) => names(on, name));
  return entries.findLast(({ dirichlet }) => dirichlet !== undefined) ?? entries.at(-1);
}

export function pieceRole(problem: Problem, name: string): PieceRole {
  const { kind, on } = problem.control;
  const condition = conditionOn(problem, name);
  if (condition?.dirichlet !== undefined) return 'dirichlet';
  if (kind !== 'distributed' && names(on, name)) return `${kind} control`;
  return condition ? 'neumann' : 'free';
}

/** `all` lists the mesh's boundaries, since "all" has to be spelt out before one can leave it. */
export function setPieceRole(
  problem: Problem,
  all: string[],
  name: string,
  role: PieceRole,
  value: Data = 0,
): Problem {
  const spelt = (on: Control['on']): string[] => all.filter((other) => names(on, other));
  const { control } = problem;
  const listed: Problem = {
    ...problem,
    boundary: problem.boundary?.map((entry) => ({ ...entry, on: spelt(entry.on) })),
    control: control.kind === 'distributed' ? control : { ...control, on: spelt(control.on) },
  };
  const freed = mapIds(listed, without([name]));
  if (role === 'free') return freed;
  if (role === 'dirichlet' || role === 'neumann')
    return { ...freed, boundary: [...(freed.boundary ?? []), { on: [name], [role]: value }] };
  const on = [...(Array.isArray(freed.control.on) ? freed.control.on : []), name];
  return {
    ...freed,
    control: {
      kind: role === 'dirichlet control' ? 'dirichlet' : 'neumann',
      on,
      lower: control.lower,
      upper: control.upper,
      bounds: freed.control.bounds,
    },
  };
}
