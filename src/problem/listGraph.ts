// From a graph's arrays to the lists of a problem file.
import type { ItemKind } from '../domain/columns.ts';
import { bendCount, polylineOf } from '../domain/courses.ts';
import type { Graph } from '../domain/graph.ts';
import { GRAPH_OF_LIST } from './buildGraph.ts';
import type { Edge, ListedGraph, Named, Vertex } from './problem.ts';

type Source<Value> = [name: string, valueAt: (item: number) => Value | undefined];

/** Makes each item's object of named values, or nothing if it has none. */
function namedValues<Value>(sources: Source<Value>[]): (item: number) => Named<Value> | undefined {
  // Copies of one object share their layout, and take any name as a key of their own, even "__proto__".
  const blank = Object.fromEntries(sources.map(([name]) => [name, undefined]));
  return (item) => {
    if (sources.length === 0) return undefined;
    const named: Named<Value | undefined> = { ...blank };
    let gaps = 0;
    for (const [name, valueAt] of sources) {
      named[name] = valueAt(item);
      if (named[name] === undefined) gaps++;
    }
    if (gaps === 0) return named as Named<Value>;
    const known = Object.entries(named).filter(([, value]) => value !== undefined);
    return known.length > 0 ? (Object.fromEntries(known) as Named<Value>) : undefined;
  };
}

/** Gives a vertex or an edge its data and tags. */
function describer(
  { columns }: Graph,
  on: ItemKind,
): <Item extends Vertex | Edge>(item: Item, k: number) => Item {
  const dataOf = namedValues(
    [...(columns?.[on] ?? [])].map(([name, values]): Source<number> => [
      name,
      (k) => (Number.isNaN(values[k]) ? undefined : values[k]),
    ]),
  );
  const tagsOf = namedValues(
    [...(columns?.tags?.[on] ?? [])].map(([name, { words, codes }]): Source<string> => [
      name,
      (k) => words[codes[k]],
    ]),
  );
  return (item, k) => {
    const data = dataOf(k);
    const tags = tagsOf(k);
    if (data) item.data = data;
    if (tags) item.tags = tags;
    return item;
  };
}

export function listGraph(graph: Graph): ListedGraph {
  const { ids, x, y, z, from, to, length, geographic, unit } = graph;
  const describeVertex = describer(graph, 'points');
  const describeEdge = describer(graph, 'cells');
  const placed = (id: string, v: number): Vertex => {
    if (Number.isNaN(x[v])) return { id };
    return z ? { id, x: x[v], y: y[v], z: z[v] } : { id, x: x[v], y: y[v] };
  };
  const edges = new Array<Edge>(from.length);
  for (let e = 0; e < edges.length; e++) {
    const edge: Edge = { from: ids[from[e]], to: ids[to[e]], length: length[e] };
    if (bendCount(graph, e) > 0)
      edge.via = polylineOf(graph, e)
        .slice(1, -1)
        .map((point) => point.slice(0, z ? 3 : 2));
    edges[e] = describeEdge(edge, e);
  }
  const listed: ListedGraph = {
    kind: 'graph',
    vertices: ids.map((id, v) => describeVertex(placed(id, v), v)),
    edges,
    ...(geographic && { geographic }),
    ...(unit && { unit }),
  };
  GRAPH_OF_LIST.set(listed, { ...graph, geographic: listed.geographic, aliases: undefined });
  return listed;
}
