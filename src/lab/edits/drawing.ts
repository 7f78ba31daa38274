// Pure changes to a drawn graph. Vertices and edges are named by their places in its lists.
import { distances } from '../../domain/geography.ts';
import type { Graph } from '../../domain/graph.ts';
import {
  EDGE_DATA,
  type Edge,
  type ListedGraph,
  type Problem,
  type Vertex,
} from '../../problem/problem.ts';
import type { Positions } from '../engine/layout.ts';
import { mapIds, withListedRoles, without } from './roles.ts';

export type Drawing = Problem & { domain: ListedGraph };
export type Place = { x: number; y: number };

/** The same problem with its graph listed and every vertex placed, which is what can be edited. */
export function asDrawing(problem: Problem, graph: Graph, { x, y }: Positions): Drawing {
  const { domain } = problem;
  const listed = withListedRoles(problem, graph);
  if (domain.kind === 'graph' && !graph.x.some(Number.isNaN)) return { ...listed, domain };
  const measured = distances({ ...graph, x, y });
  const vertices = graph.ids.map((id, v) => ({ id, x: x[v], y: y[v] }));
  const edges = Array.from(graph.length, (length, e) => ({
    ...(domain.kind === 'graph'
      ? domain.edges[e]
      : { from: graph.ids[graph.from[e]], to: graph.ids[graph.to[e]] }),
    ...(Math.abs(length - measured[e]) > 1e-13 * length && { length }),
  }));
  return {
    ...listed,
    domain: { kind: 'graph', vertices, edges, ...(graph.geographic && { geographic: true }) },
  };
}

function withLists(drawing: Drawing, lists: { vertices?: Vertex[]; edges?: Edge[] }): Drawing {
  return { ...drawing, domain: { ...drawing.domain, ...lists } };
}

/** The new vertex comes last. */
export function addVertex(drawing: Drawing, place: Place): Drawing {
  const { vertices } = drawing.domain;
  const taken = new Set(vertices.map(({ id }) => id));
  let number = vertices.length + 1;
  while (taken.has(String(number))) number++;
  return withLists(drawing, { vertices: [...vertices, { id: String(number), ...place }] });
}

/** Joins the vertices one after another. A loop has no distance to go by, and gets length 1. */
export function connect(drawing: Drawing, chain: number[]): Drawing {
  const { vertices, edges } = drawing.domain;
  const added = chain.slice(1).map((to, k) => ({
    from: vertices[chain[k]].id,
    to: vertices[to].id,
    ...(to === chain[k] && { length: 1 }),
  }));
  return withLists(drawing, { edges: [...edges, ...added] });
}

export function moveVertices(drawing: Drawing, places: Map<number, Place>): Drawing {
  return withLists(drawing, {
    vertices: drawing.domain.vertices.map((vertex, v) => ({ ...vertex, ...places.get(v) })),
  });
}

/**
 * Cuts an edge at s with a new last vertex. The parts share its data, with s rescaled in them, and
 * get the lengths `parts` unless the distances give those anyway.
 */
export function splitEdge(
  drawing: Drawing,
  e: number,
  s: number,
  place: Place,
  parts?: [number, number],
): Drawing {
  const grown = addVertex(drawing, place);
  const { vertices, edges } = grown.domain;
  const middle = vertices[vertices.length - 1].id;
  const part = (ends: Partial<Edge>, start: number, width: number, length?: number): Edge => {
    const edge: Edge = { ...edges[e], ...ends, length };
    for (const key of EDGE_DATA) {
      const datum = edge[key] ?? (key === 'target' ? drawing.target : drawing.equation?.[key]);
      if (typeof datum !== 'string' || !/\bs\b/.test(datum)) continue;
      edge[key] = datum.replace(/\bs\b/g, start ? `(${start} + ${width}*s)` : `(${width}*s)`);
    }
    return edge;
  };
  const halves = [
    part({ to: middle }, 0, s, parts?.[0]),
    part({ from: middle }, s, 1 - s, parts?.[1]),
  ];
  return withLists(grown, { edges: edges.toSpliced(e, 1, ...halves) });
}

export function remove(drawing: Drawing, vertexPlaces: number[], edgePlaces: number[]): Drawing {
  const { vertices, edges } = drawing.domain;
  const ids = new Set(vertexPlaces.map((v) => vertices[v].id));
  const gone = new Set(edgePlaces);
  const { domain } = withLists(drawing, {
    vertices: vertices.filter(({ id }) => !ids.has(id)),
    edges: edges.filter(({ from, to }, e) => !gone.has(e) && !ids.has(from) && !ids.has(to)),
  });
  return { ...mapIds(drawing, without([...ids])), domain };
}

export function changeEdges(drawing: Drawing, places: number[], change: Partial<Edge>): Drawing {
  const chosen = new Set(places);
  return withLists(drawing, {
    edges: drawing.domain.edges.map((edge, e) => (chosen.has(e) ? { ...edge, ...change } : edge)),
  });
}

export function renameVertex(drawing: Drawing, v: number, id: string): Drawing {
  const { vertices, edges } = drawing.domain;
  const renamed = (other: string): string => (other === vertices[v].id ? id : other);
  const { domain } = withLists(drawing, {
    vertices: vertices.with(v, { ...vertices[v], id }),
    edges: edges.map((edge) => ({ ...edge, from: renamed(edge.from), to: renamed(edge.to) })),
  });
  return { ...mapIds(drawing, (other) => [renamed(other)]), domain };
}
