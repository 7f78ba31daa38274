import { findRoot, identity } from '../linalg/unionFind.ts';
import { mapColumns, type Columns } from './columns.ts';

/** A metric graph as plain arrays, so that it can be sent to a worker as it is. */
export interface Graph {
  ids: string[];
  /** Positions; NaN for a vertex that has none. */
  x: Float64Array;
  y: Float64Array;
  from: Int32Array;
  to: Int32Array;
  length: Float64Array;
  /** x and y are longitude and latitude in degrees. */
  geographic?: boolean;
  /** The ids of vertices that were merged into others, with the vertex that stands for each. */
  aliases?: Map<string, number>;
  columns?: Columns;
}

export function degrees({ ids, from, to }: Graph): Int32Array {
  const degree = new Int32Array(ids.length);
  for (let e = 0; e < from.length; e++) {
    degree[from[e]]++;
    degree[to[e]]++;
  }
  return degree;
}

/** For each vertex, the first vertex of its component, by the edges that `joins` accepts. */
export function components(
  graph: Graph,
  joins: (edge: number) => boolean = () => true,
): Int32Array {
  const link = identity(graph.ids.length);
  for (let e = 0; e < graph.from.length; e++) {
    if (!joins(e)) continue;
    const a = findRoot(link, graph.from[e]);
    const b = findRoot(link, graph.to[e]);
    link[Math.max(a, b)] = Math.min(a, b);
  }
  return link.map((_, v) => findRoot(link, v));
}

export function vertexIndex({ ids, aliases }: Graph): Map<string, number> {
  const index = new Map(aliases);
  ids.forEach((id, v) => index.set(id, v));
  return index;
}

/** The graph on the vertices that `keeps` accepts. Every edge's ends must be among them. */
export function keepVertices(graph: Graph, keeps: (vertex: number) => boolean): Graph {
  const place = new Int32Array(graph.ids.length);
  let count = 0;
  for (let v = 0; v < place.length; v++) place[v] = keeps(v) ? count++ : -1;
  const kept = (_: unknown, v: number): boolean => place[v] >= 0;
  const aliases = [...(graph.aliases ?? [])].filter(([, v]) => place[v] >= 0);
  return {
    ...graph,
    ids: graph.ids.filter(kept),
    x: graph.x.filter(kept),
    y: graph.y.filter(kept),
    from: graph.from.map((v) => place[v]),
    to: graph.to.map((v) => place[v]),
    aliases: new Map(aliases.map(([id, v]) => [id, place[v]])),
    columns: mapColumns(graph.columns, (values) => values.filter(kept)),
  };
}

/** Merges the ends of every edge of length zero. The merged ids go on working, as aliases. */
export function contractZeroEdges(graph: Graph): Graph {
  const root = components(graph, (e) => graph.length[e] === 0);
  const stays = (_: number, e: number): boolean => graph.length[e] > 0;
  const merged = [...vertexIndex(graph)].filter(([id, v]) => id !== graph.ids[root[v]]);
  const contracted: Graph = {
    ...graph,
    from: graph.from.filter(stays).map((v) => root[v]),
    to: graph.to.filter(stays).map((v) => root[v]),
    length: graph.length.filter(stays),
    aliases: new Map(merged.map(([id, v]) => [id, root[v]])),
  };
  return keepVertices(contracted, (v) => root[v] === v);
}
