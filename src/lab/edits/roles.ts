// Pure changes to which vertices are controls, and which have conditions.
import { vertexIndex, type Graph } from '../../domain/graph.ts';
import { pickVertices } from '../../domain/vertexRules.ts';
import { carriedOver } from '../../problem/controlTerms.ts';
import {
  actsOnBoundary,
  isPointSource,
  type Bounds,
  type Control,
  type Datum,
  type GraphDomain,
  type Places,
  type Problem,
} from '../../problem/problem.ts';
import { withPart, type ConditionKey, type ConditionRole, type Part } from './conditions.ts';
import { mapPinIds } from './pins.ts';

export type Role = 'free' | 'control' | ConditionRole;

/** The part of a problem that gives vertices their roles. */
export type Casting = Pick<Problem, 'boundary'> & { control: Pick<Control, 'kind' | 'on'> };

/** The vertices that are not free. Unknown ids are passed over here; the solver names them. */
export function vertexRoles({ control, boundary = [] }: Casting, graph: Graph): Map<number, Role> {
  const index = vertexIndex(graph);
  const find = (ids: Places): number[] => [ids].flat().flatMap((id) => index.get(id) ?? []);
  const having = (kind: ConditionKey): number[] =>
    boundary.flatMap((entry) => (entry[kind] === undefined ? [] : find(entry.on)));
  const fixed = having('dirichlet');
  const on = (actsOnBoundary(control) && control.on) || [];
  const controls =
    typeof on === 'object' && 'rule' in on ? pickVertices(graph, on, new Set(fixed)) : find(on);
  const as = (role: Role, vertices: number[]): [number, Role][] => vertices.map((v) => [v, role]);
  return new Map([
    ...as('neumann', having('neumann')),
    ...as('robin', [...having('robin'), ...having('nonlinear')]),
    ...as('dirichlet', fixed),
    ...as('control', controls),
  ]);
}

/** Lists the controls and conditions by their vertices' own ids, so that an edit cannot move them. */
export function withListedRoles(problem: Problem, graph: Graph): Problem {
  const controls = [...vertexRoles(problem, graph)].filter(([, role]) => role === 'control');
  const listed = mapIds(problem, (id) => [graph.ids[graph.aliases?.get(id) ?? -1] ?? id]);
  if (!actsOnBoundary(problem.control)) return listed;
  return { ...listed, control: { ...listed.control, on: controls.map(([v]) => graph.ids[v]) } };
}

function mapEntries<Entry extends { on: Places }>(
  entries: Entry[] | undefined,
  change: (id: string) => string[],
): Entry[] | undefined {
  const kept = entries
    ?.map((entry) => ({ ...entry, on: entry.on === 'all' ? entry.on : entry.on.flatMap(change) }))
    .filter(({ on }) => on.length > 0);
  return kept?.length ? kept : undefined;
}

/** Replaces each id in the controls, their bounds, the conditions and the observations by none, or by another. */
export function mapIds(problem: Problem, change: (id: string) => string[]): Problem {
  const { control, boundary, observations } = mapPinIds(problem, change);
  const on = Array.isArray(control.on) ? control.on.flatMap(change) : control.on;
  return {
    ...problem,
    observations,
    boundary: mapEntries(boundary, change),
    control: { ...control, on, bounds: mapEntries(control.bounds, change) },
  };
}

export function without(ids: string[]): (id: string) => string[] {
  const gone = new Set(ids);
  return (id) => (gone.has(id) ? [] : [id]);
}

/** What a vertex that is made a control becomes. */
export function controlPart({ control }: Problem): Part {
  return control.kind === 'neumann' ? 'neumann control' : 'dirichlet control';
}

export function setRole(problem: Problem, graph: Graph, ids: string[], role: Role): Problem {
  const listed = withListedRoles(problem, graph);
  if (role !== 'control') return withPart(listed, ids, role);
  const freed = withPart(listed, ids, controlPart(listed));
  const { on } = freed.control;
  // A control at a vertex takes the place of any other kind.
  if (!actsOnBoundary(freed.control))
    return { ...freed, control: { kind: 'dirichlet', on: ids, ...carriedOver(freed.control) } };
  return { ...freed, control: { ...freed.control, on: [...(on as string[]), ...ids] } };
}

/** The value that the last entry naming a vertex gives to a key. */
export function entryValue<Key extends string>(
  entries: ({ on: Places } & Partial<Record<Key, Datum | Datum[]>>)[] | undefined,
  id: string,
  key: Key,
): Datum | undefined {
  const entry = entries?.findLast((each) => each[key] !== undefined && each.on.includes(id));
  // A graph's data are never lists.
  return entry?.[key] as Datum | undefined;
}

export function setOwnBound(
  problem: Problem,
  graph: Graph,
  ids: string[],
  side: keyof Bounds,
  value?: Datum,
): Problem {
  const listed = withListedRoles(problem, graph);
  // One entry a side, so that the other side of these controls stays as it is.
  const apart = listed.control.bounds?.flatMap(({ on, ...bounds }) =>
    (['lower', 'upper'] as const)
      .filter((key) => bounds[key] !== undefined)
      .map((key) => ({ on: key === side ? on.flatMap(without(ids)) : on, [key]: bounds[key] })),
  );
  const added = value === undefined ? [] : [{ on: ids, [side]: value }];
  const bounds = mapEntries([...(apart ?? []), ...added], (id) => [id]);
  return { ...listed, control: { ...listed.control, bounds } };
}

/** Another graph under the same equation. What named the old graph's vertices has to go. */
export function onGraph(problem: Problem, domain: GraphDomain, on: Control['on']): Problem {
  const { control } = problem;
  const observations = problem.observations?.filter(({ on, at }) => !on && !at);
  const hasPlaces = actsOnBoundary(control) || control.shapes?.some(isPointSource);
  const kind = actsOnBoundary(control) ? control.kind : 'neumann';
  return {
    ...problem,
    domain,
    boundary: undefined,
    control: hasPlaces ? { kind, on, ...carriedOver(control) } : control,
    observations: observations?.length ? observations : undefined,
    target: problem.target ?? (observations?.length ? undefined : 1),
  };
}
