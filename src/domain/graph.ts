import { groupByLabel, indicesWhere } from '../linalg/groups.ts';
import { findRoot, identity, unite } from '../linalg/unionFind.ts';
import { gather, mapColumns, regionName, type Columns } from './columns.ts';
import { coursesFrom, polylineOf, type Courses } from './courses.ts';

/** Intervals of unequal width. Edge e's nodes lie at the shares of its length from `start[e]` on, 0 and 1 among them. */
export interface Division {
  start: Int32Array;
  shares: Float64Array;
  /** The equation is solved exactly on each interval. */
  isExact: boolean;
}

/** A metric graph as plain arrays, so that it can be sent to a worker as it is. */
export interface Graph {
  ids: string[];
  /** Positions; NaN for a vertex that has none. */
  x: Float64Array;
  y: Float64Array;
  z?: Float64Array;
  from: Int32Array;
  to: Int32Array;
  length: Float64Array;
  /** The name of the lengths' unit. */
  unit?: string;
  courses?: Courses;
  /** x and y are longitude and latitude in degrees. */
  geographic?: boolean;
  /** The ids of vertices that were merged into others, with the vertex that stands for each. */
  aliases?: Map<string, number>;
  columns?: Columns;
  /** Only of a graph that was meshed for an accuracy. */
  division?: Division;
}

export type Topology = Pick<Graph, 'ids' | 'from' | 'to'>;

export function degrees({ ids, from, to }: Topology): Int32Array {
  const degree = new Int32Array(ids.length);
  for (let e = 0; e < from.length; e++) {
    degree[from[e]]++;
    degree[to[e]]++;
  }
  return degree;
}

/** For each vertex, the first vertex of its component, by the edges that `joins` accepts. */
export function components(
  graph: Topology,
  joins: (edge: number) => boolean = () => true,
): Int32Array {
  const link = identity(graph.ids.length);
  for (let e = 0; e < graph.from.length; e++) {
    if (joins(e)) unite(link, graph.from[e], graph.to[e]);
  }
  return link.map((_, v) => findRoot(link, v));
}

/** Of the lengths above zero. It is 1 if there is none. */
export function medianLength(lengths: Float64Array): number {
  const known = gather(
    lengths,
    indicesWhere(lengths.length, (e) => lengths[e] > 0),
  ).sort();
  return known[known.length >> 1] ?? 1;
}

/** Visits the edges between each pair of vertices, in rising order, as a stretch of one list. */
export function forEachPair(
  { ids, from, to }: Topology,
  visit: (edges: Int32Array, first: number, end: number) => void,
): void {
  const low = from.map((v, e) => Math.min(v, to[e]));
  const high = from.map((v, e) => Math.max(v, to[e]));
  const byHigh = groupByLabel(high, ids.length).members;
  const edges = groupByLabel(
    byHigh.map((e) => low[e]),
    ids.length,
  ).members.map((k) => byHigh[k]);
  for (let first = 0, end = 1; first < edges.length; end++) {
    const e = edges[first];
    const next = edges[end];
    if (end < edges.length && low[e] === low[next] && high[e] === high[next]) continue;
    visit(edges, first, end);
    first = end;
  }
}

export function vertexIndex({ ids, aliases }: Graph): Map<string, number> {
  const index = new Map(aliases);
  ids.forEach((id, v) => index.set(id, v));
  return index;
}

/** The graph on the vertices that `keeps` accepts. Every edge's ends must be among them. */
export function keepVertices(graph: Graph, keeps: (vertex: number) => boolean): Graph {
  const kept = indicesWhere(graph.ids.length, keeps);
  if (kept.length === graph.ids.length) return graph;
  const place = new Int32Array(graph.ids.length).fill(-1);
  kept.forEach((v, k) => (place[v] = k));
  const aliases = [...(graph.aliases ?? [])].filter(([, v]) => place[v] >= 0);
  return {
    ...graph,
    ids: graph.ids.filter((_, v) => place[v] >= 0),
    x: gather(graph.x, kept),
    y: gather(graph.y, kept),
    z: graph.z && gather(graph.z, kept),
    from: graph.from.map((v) => place[v]),
    to: graph.to.map((v) => place[v]),
    aliases: new Map(aliases.map(([id, v]) => [id, place[v]])),
    columns: mapColumns(graph.columns, (values) => gather(values, kept)),
  };
}

/** The graph with these edges, in their order. One may come several times. */
export function selectEdges(graph: Graph, edges: Int32Array): Graph {
  return {
    ...graph,
    from: edges.map((e) => graph.from[e]),
    to: edges.map((e) => graph.to[e]),
    length: gather(graph.length, edges),
    courses:
      graph.courses && coursesFrom(edges.length, (k) => polylineOf(graph, edges[k]).slice(1, -1)),
    columns: mapColumns(
      graph.columns,
      (values) => values,
      (values) => gather(values, edges),
    ),
  };
}

export function keepEdges(graph: Graph, keeps: (edge: number) => boolean): Graph {
  const kept = indicesWhere(graph.from.length, keeps);
  return kept.length === graph.from.length ? graph : selectEdges(graph, kept);
}

/** Each vertex gives way to its `root`. The merged ids go on working, as aliases. */
export function mergeVertices(graph: Graph, root: Int32Array): Graph {
  const aliases = new Map([...(graph.aliases ?? [])].map(([id, v]) => [id, root[v]]));
  root.forEach((other, v) => other !== v && aliases.set(graph.ids[v], other));
  const from = graph.from.map((v) => root[v]);
  const to = graph.to.map((v) => root[v]);
  return keepVertices({ ...graph, from, to, aliases }, (v) => root[v] === v);
}

/** Merges the ends of every edge of length zero. */
export function contractZeroEdges(graph: Graph): Graph {
  const root = components(graph, (e) => graph.length[e] === 0);
  return mergeVertices(
    keepEdges(graph, (e) => graph.length[e] > 0),
    root,
  );
}

/** The vertices that a name stands for: an id, a label, a category, or a column of ones and zeros. */
export function verticesCalled(name: string, graph: Graph, index = vertexIndex(graph)): number[] {
  const known = index.get(name) ?? index.get(name.normalize());
  if (known !== undefined) return [known];
  const where = (holds: (v: number) => boolean): number[] => [
    ...indicesWhere(graph.ids.length, holds),
  ];
  const values = graph.columns?.points.get(name);
  if (values?.every((value) => value === 0 || value === 1)) return where((v) => values[v] === 1);
  for (const [tag, { words, codes }] of graph.columns?.tags?.points ?? []) {
    const code = words.findIndex(
      (word) => (/^(label|name)$/i.test(tag) ? word : regionName(tag, word)) === name,
    );
    if (code >= 0) return where((v) => codes[v] === code);
  }
  return [];
}
