// Pure changes to what holds on a mesh's named boundaries.
import { carriedOver } from '../../problem/controlTerms.ts';
import { actsOnBoundary, type Control, type Data, type Problem } from '../../problem/problem.ts';
import { withCondition, withPart, type ConditionKey, type Part } from './conditions.ts';

export type PieceRole = Part;

function names(on: Control['on'], name: string): boolean {
  return on === 'all' || (Array.isArray(on) && (on.includes(name) || on.includes('all')));
}

/** The place in `boundary` of the entry that gives this key its value here, or -1. */
export function entryOn({ boundary = [] }: Problem, name: string, key: ConditionKey): number {
  return boundary.findLastIndex((entry) => entry[key] !== undefined && names(entry.on, name));
}

export function pieceRole(problem: Problem, name: string): PieceRole {
  const { kind, on } = problem.control;
  const has = (key: ConditionKey): boolean => entryOn(problem, name, key) >= 0;
  if (has('dirichlet')) return 'dirichlet';
  if ((kind === 'dirichlet' || kind === 'neumann') && names(on, name)) return `${kind} control`;
  if (has('robin') || has('nonlinear')) return 'robin';
  return has('neumann') ? 'neumann' : 'free';
}

/** `all` lists the mesh's boundaries, since "all" has to be spelt out before one can leave it. */
function speltOut(problem: Problem, all: string[]): Problem {
  const spelt = (on: Control['on']): string[] => all.filter((other) => names(on, other));
  const { control } = problem;
  return {
    ...problem,
    boundary: problem.boundary?.map((entry) => ({ ...entry, on: spelt(entry.on) })),
    control: actsOnBoundary(control) ? { ...control, on: spelt(control.on) } : control,
  };
}

export function setPieceCondition(
  problem: Problem,
  all: string[],
  name: string,
  key: ConditionKey,
  value?: Data,
): Problem {
  return withCondition(speltOut(problem, all), [name], key, value);
}

export function setPieceRole(
  problem: Problem,
  all: string[],
  name: string,
  role: PieceRole,
): Problem {
  const freed = withPart(speltOut(problem, all), [name], role);
  if (role !== 'dirichlet control' && role !== 'neumann control') return freed;
  const { on, bounds } = actsOnBoundary(freed.control) ? freed.control : {};
  return {
    ...freed,
    control: {
      kind: role === 'dirichlet control' ? 'dirichlet' : 'neumann',
      on: [...(Array.isArray(on) ? on : []), name],
      ...carriedOver(freed.control),
      bounds,
    },
  };
}
