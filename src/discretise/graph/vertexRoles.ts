import { degrees, keepVertices, vertexIndex, type Graph } from '../../domain/graph.ts';
import { pickVertices, type VertexRule } from '../../domain/vertexRules.ts';
import { firstTime, type Bound, type Formulation } from '../../formulation/formulation.ts';
import type { Boundary, Coefficient, Load } from '../../physics/term.ts';
import { findVertex } from '../../problem/buildGraph.ts';
import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import { actsOnBoundary, type Control } from '../../problem/problem.ts';
import { makeLimits } from '../checks.ts';
import type { ControlPlaces, Limits, NodeValues } from '../discretiser.ts';
import { vertexData } from './data.ts';
import type { Acting } from './intervalControls.ts';

export interface VertexRoles {
  /** Without its isolated vertices. */
  graph: Graph;
  /** Of Dirichlet or Neumann control. */
  atVertices?: Acting;
  fixed: Int32Array;
  /** The values of those terms that are at vertices. Where two have the same vertex, the later holds. */
  valuesAt(terms: Load[], t: number): NodeValues;
  /** The vertices of a list, in its order. An isolated one is refused. */
  verticesOf(boundary: Boundary): Int32Array;
  warnings: string[];
}

/** The vertices that a list of ids names, each with its id; isolated ones are passed over. */
type Lookup = (ids: string[], field: string) => [vertex: number, id: string][];

type Chosen = Required<Pick<ControlPlaces, 'nodes' | 'ids'>>;

export function assignRoles(formulation: Formulation, whole: Graph): VertexRoles {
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
  const [fixed] = [formulation.fixed, formulation.loads, formulation.terms].map((terms) =>
    conditions(terms, graph, lookup, firstTime(formulation), warnings),
  );
  const { control } = formulation.problem;
  const places = actsOnBoundary(control) ? findControls(control, graph, lookup, fixed) : undefined;
  return {
    graph,
    atVertices: places && {
      places,
      limits: (bounds, t) => findLimits(bounds, graph, lookup, places, t),
    },
    fixed: Int32Array.from(fixed.keys()),
    verticesOf({ on, field }) {
      const alone = (on as string[]).find((id) => isolated.has(id));
      if (alone !== undefined)
        throw new ProblemError(
          field,
          `vertex ${quote(alone)} lies on no edge, so it has no state.`,
        );
      return Int32Array.from(lookup(on as string[], field), ([v]) => v);
    },
    valuesAt(terms, t) {
      const values = conditions(terms, graph, lookup, t, []);
      return { nodes: Int32Array.from(values.keys()), values: Float64Array.from(values.values()) };
    },
    warnings,
  };
}

function conditions(
  terms: Load[],
  graph: Graph,
  lookup: Lookup,
  t: number,
  warnings: string[],
): Map<number, number> {
  const values = new Map<number, number>();
  const repeated = new Set<string>();
  let key = '';
  for (const {
    boundary,
    coefficients: [{ formula }],
  } of terms) {
    if (!boundary) continue;
    key = formula.field.replace(/.*\./, '');
    const valueAt = vertexData(graph, formula, t);
    for (const [v, id] of lookup(boundary.on as string[], boundary.field)) {
      const value = valueAt(v);
      if (values.has(v) && values.get(v) !== value) repeated.add(id);
      values.set(v, value);
    }
  }
  if (repeated.size > 0)
    warnings.push(
      `Two ${key} values are given at ${quoteSome([...repeated])}; the later one holds.`,
    );
  return values;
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

function findLimits(
  bounds: Bound[],
  graph: Graph,
  lookup: Lookup,
  { nodes, ids }: Chosen,
  t: number,
): Limits {
  const place = new Map(bounds.length > 1 ? Array.from(nodes, (v, k) => [v, k]) : []);
  const write = (
    values: Float64Array,
    [{ formula }]: Coefficient[],
    _: unknown,
    { boundary }: Bound,
  ): void => {
    const valueAt = vertexData(graph, formula, t);
    if (!boundary) return values.set([...nodes].map(valueAt));
    for (const [v, id] of lookup(boundary.on as string[], boundary.field)) {
      const at = place.get(v);
      if (at === undefined)
        throw new ProblemError(boundary.field, `${quote(id)} is not a control.`);
      values[at] = valueAt(v);
    }
  };
  return makeLimits(nodes.length, bounds, write, (k) => `vertex ${quote(ids[k])}`);
}
