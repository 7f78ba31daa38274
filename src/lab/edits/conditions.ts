// Pure changes to single keys of the conditions, at a graph's vertices or on a mesh's boundaries.
import type { BoundaryCondition, Data, Problem } from '../../problem/problem.ts';

export type ConditionKey = Exclude<keyof BoundaryCondition, 'on'>;

const KEYS: ConditionKey[] = ['dirichlet', 'neumann', 'robin', 'nonlinear'];

/** Takes these keys from these places, and leaves all else. "all" must have been spelt out. */
export function withoutConditions(
  problem: Problem,
  places: string[],
  keys: ConditionKey[],
): Problem {
  const chosen = new Set(places);
  const cleared = Object.fromEntries(keys.map((key) => [key, undefined]));
  const boundary = (problem.boundary ?? [])
    .flatMap((entry): BoundaryCondition[] => {
      if (entry.on === 'all' || keys.every((key) => entry[key] === undefined)) return [entry];
      return [
        { ...entry, on: entry.on.filter((place) => !chosen.has(place)) },
        { ...entry, ...cleared, on: entry.on.filter((place) => chosen.has(place)) },
      ];
    })
    .filter((entry) => entry.on.length > 0 && KEYS.some((key) => entry[key] !== undefined));
  return { ...problem, boundary: boundary.length > 0 ? boundary : undefined };
}

/** Sets one key at these places, or without a value takes it away. A flux and a Robin term stay together. */
export function withCondition(
  problem: Problem,
  places: string[],
  key: ConditionKey,
  value?: Data,
): Problem {
  const cleared = withoutConditions(problem, places, [key]);
  if (value === undefined) return cleared;
  const { boundary = [] } = cleared;
  const last = boundary.at(-1);
  const isPartner =
    key !== 'dirichlet' &&
    last?.dirichlet === undefined &&
    JSON.stringify(last?.on) === JSON.stringify(places);
  return {
    ...cleared,
    boundary: isPartner
      ? boundary.with(-1, { ...last!, [key]: value })
      : [...boundary, { on: places, [key]: value }],
  };
}

/** The places stop being controls, and keep their conditions. */
export function withoutControls(problem: Problem, places: string[]): Problem {
  const { control } = problem;
  if (!Array.isArray(control.on)) return problem;
  const chosen = new Set(places);
  const others = (on: string[]): string[] => on.filter((place) => !chosen.has(place));
  const bounds = control.bounds
    ?.map((entry) => ({ ...entry, on: others(entry.on) }))
    .filter(({ on }) => on.length > 0);
  return {
    ...problem,
    control: { ...control, on: others(control.on), bounds: bounds?.length ? bounds : undefined },
  };
}

/** A nonlinear law counts as a Robin condition. */
export type ConditionRole = Exclude<ConditionKey, 'nonlinear'>;
export type Part = 'free' | ConditionRole | 'dirichlet control' | 'neumann control';

/** The conditions that each part in the problem leaves no room for. */
const DISPLACED: Record<Part, ConditionKey[]> = {
  free: KEYS,
  dirichlet: KEYS,
  neumann: ['dirichlet', 'robin', 'nonlinear'],
  robin: ['dirichlet'],
  'dirichlet control': KEYS,
  'neumann control': ['dirichlet'],
};

/**
 * Gives the places a condition, or clears the way for a control. Those that have such a condition
 * already keep its value.
 */
export function withPart(problem: Problem, places: string[], part: Part): Problem {
  const freed = withoutConditions(withoutControls(problem, places), places, DISPLACED[part]);
  if (part !== 'dirichlet' && part !== 'neumann' && part !== 'robin') return freed;
  const having = new Set(
    freed.boundary?.flatMap((entry) => (entry[part] === undefined ? [] : entry.on)),
  );
  const lacking = places.filter((place) => !having.has(place));
  return lacking.length > 0 ? withCondition(freed, lacking, part, part === 'robin' ? 1 : 0) : freed;
}
