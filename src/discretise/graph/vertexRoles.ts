import { degrees, keepVertices, vertexIndex, type Graph } from '../../domain/graph.ts';
import { pickVertices, type VertexRule } from '../../domain/vertexRules.ts';
import { findVertex } from '../../problem/buildGraph.ts';
import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import type { Datum } from '../../problem/formula.ts';
import type { Control, Problem } from '../../problem/problem.ts';
import { makeBounds } from '../checks.ts';
import type { Limits, Controls, NodeValues } from '../matrices.ts';
import { firstTime } from '../time/steps.ts';
import { vertexData } from './data.ts';

export interface VertexRoles {
  /** Without its isolated vertices. */
  graph: Graph;
  /** Unless the control is distributed. */
  atVertices?: { places: Chosen; boundsOf(control: Control, t: number): Limits };
  fixed: NodeValues;
  conditionsAt(kind: 'dirichlet' | 'neumann', t: number): NodeValues;
  warnings: string[];
}

/** The vertices that a list of ids names, each with its id; isolated ones are passed over. */
type Lookup = (ids: string[], field: string) => [vertex: number, id: string][];

type Chosen = Required<Pick<Controls, 'nodes' | 'ids'>>;

export function assignRoles(problem: Problem, whole: Graph): VertexRoles {
  if (whole.from.length === 0) throw new ProblemError('domain', 'the graph has no edges.');
  const degree = degrees(whole);
  const isolated = new Set(whole.ids.filter((_, v) => degree[v] === 0));
  const graph = isolated.size > 0 ? keepVertices(whole, (v) => degree[v] > 0) : whole;
  const index = vertexIndex(graph);
  const lookup: Lookup = (ids, field) =>
    ids.flatMap((id, k) =>
      isolated.has(id) ? [] : [[findVertex(index, id, `${field}[${k}]`), id]],
    );

  const warnings: string[] = [];
  if (isolated.size > 0) {
    const subject = isolated.size > 1 ? 'Isolated vertices are' : 'An isolated vertex is';
    warnings.push(`${subject} left out: ${quoteSome([...isolated])}.`);
  }
  if (graph.aliases?.size) {
    const merged = quoteSome([...graph.aliases.keys()]);
    warnings.push(`Edges of length zero are contracted, which merges ${merged} into neighbours.`);
  }
  const fixed = conditions(problem, graph, lookup, 'dirichlet', firstTime(problem), warnings);
  conditions(problem, graph, lookup, 'neumann', firstTime(problem), warnings);
  const places =
    problem.control.kind === 'distributed'
      ? undefined
      : findControls(problem.control, graph, lookup, fixed);
  const atVertices = places && {
    places,
    boundsOf: (control: Control, t: number) => findBounds(control, graph, lookup, places, t),
  };
  return {
    graph,
    atVertices,
    fixed: nodeValues(fixed),
    conditionsAt: (kind, t) => nodeValues(conditions(problem, graph, lookup, kind, t, [])),
    warnings,
  };
}

function conditions(
  { boundary = [] }: Problem,
  graph: Graph,
  lookup: Lookup,
  kind: 'dirichlet' | 'neumann',
  t: number,
  warnings: string[],
): Map<number, number> {
  const values = new Map<number, number>();
  const repeated = new Set<string>();
  boundary.forEach(({ on, [kind]: datum }, k) => {
    if (datum === undefined) return;
    const valueAt = vertexData(graph, datum as Datum, `boundary[${k}].${kind}`, t);
    for (const [v, id] of lookup(on as string[], `boundary[${k}].on`)) {
      if (values.has(v) && values.get(v) !== valueAt(v)) repeated.add(id);
      values.set(v, valueAt(v));
    }
  });
  if (repeated.size > 0) {
    warnings.push(
      `Two ${kind} values are given at ${quoteSome([...repeated])}; the later one holds.`,
    );
  }
  return values;
}

function nodeValues(values: Map<number, number>): NodeValues {
  return { nodes: Int32Array.from(values.keys()), values: Float64Array.from(values.values()) };
}

function findControls(
  control: Control,
  graph: Graph,
  lookup: Lookup,
  fixed: Map<number, number>,
): Chosen {
  const on = control.on as string[] | VertexRule;
  const chosen = Array.isArray(on)
    ? lookup(on, 'control.on')
    : pickVertices(graph, on, new Set(fixed.keys())).map((v) => [v, graph.ids[v]] as const);
  const fail = (reason: string): never => {
    throw new ProblemError('control.on', reason);
  };
  if (chosen.length === 0) {
    if (!Array.isArray(on))
      fail(`there are no controls: the rule "${on.rule}" picks no vertex here.`);
    fail('there are no controls; choose at least one vertex that lies on an edge.');
  }
  if ('count' in on && on.count > chosen.length) {
    fail(`${on.count} controls are asked for, but only ${chosen.length} vertices are free.`);
  }
  const place = new Set<number>();
  chosen.forEach(([v, id]) => {
    if (place.has(v)) fail(`vertex ${quote(id)} is listed twice.`);
    if (fixed.has(v)) fail(`vertex ${quote(id)} cannot be a control and have a fixed value too.`);
    place.add(v);
  });

  const nodes = Int32Array.from(place.keys());
  const ids = chosen.map(([, id]) => id);
  return { nodes, ids };
}

function findBounds(
  control: Control,
  graph: Graph,
  lookup: Lookup,
  { nodes, ids }: Chosen,
  t: number,
): Limits {
  const place = new Map(control.bounds ? Array.from(nodes, (v, k) => [v, k]) : []);
  const valuesOf = (side: keyof Limits, values: Float64Array): void => {
    const common = control[side];
    if (common !== undefined)
      values.set([...nodes].map(vertexData(graph, common as Datum, `control.${side}`, t)));
    control.bounds?.forEach(({ on, [side]: datum }, k) => {
      if (datum === undefined) return;
      const field = `control.bounds[${k}]`;
      const valueAt = vertexData(graph, datum as Datum, `${field}.${side}`, t);
      for (const [v, id] of lookup(on, `${field}.on`)) {
        const at = place.get(v);
        if (at === undefined)
          throw new ProblemError(`${field}.on`, `${quote(id)} is not a control.`);
        values[at] = valueAt(v);
      }
    });
  };
  return makeBounds(nodes.length, valuesOf, (k) => `vertex ${quote(ids[k])}`);
}
