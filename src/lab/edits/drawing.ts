// Pure changes to a drawn graph. Vertices and edges are named by their places in its lists.
import { distances } from '../../domain/geography.ts';
import type { Graph } from '../../domain/graph.ts';
import {
  EDGE_DATA,
  valueNamed,
  type Edge,
  type ListedGraph,
  type Problem,
  type Vertex,
} from '../../problem/problem.ts';
import type { Positions } from '../engine/layout.ts';
import { mapFormulas, mentionsIn, replaceNames } from './formulas.ts';
import { mapIds, withListedRoles, without } from './roles.ts';

export type Drawing = Problem & { domain: ListedGraph };
export type Place = { x: number; y: number };

/** The same problem with its graph listed and every vertex placed, which is what can be edited. */
export function asDrawing(problem: Problem, graph: Graph, { x, y }: Positions): Drawing {
  const { domain } = problem;
  const listed = withListedRoles(problem, graph);
  if (domain.kind === 'graph' && !graph.x.some(Number.isNaN)) return { ...listed, domain };
  const measured = distances({ ...graph, x, y });
  const vertices = graph.ids.map((id, v) => ({
    ...(domain.kind === 'graph' && domain.vertices[v]),
    id,
    x: x[v],
    y: y[v],
  }));
  const edges = Array.from(graph.length, (length, e) => ({
    ...(domain.kind === 'graph'
      ? domain.edges[e]
      : { from: graph.ids[graph.from[e]], to: graph.ids[graph.to[e]] }),
    ...(Math.abs(length - measured[e]) > 1e-13 * length && { length }),
  }));
  return {
    ...listed,
    domain: {
      kind: 'graph',
      vertices,
      edges,
      ...(graph.geographic && { geographic: true }),
      ...(graph.unit && { unit: graph.unit }),
    },
  };
}

function withLists(drawing: Drawing, lists: { vertices?: Vertex[]; edges?: Edge[] }): Drawing {
  return { ...drawing, domain: { ...drawing.domain, ...lists } };
}

/** The new vertex comes last. */
export function addVertex(drawing: Drawing, place: Place & Pick<Vertex, 'z' | 'data'>): Drawing {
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

/** The columns at s along an edge. One that either end lacks is missing there too. */
function dataAlong({ vertices }: ListedGraph, { from, to }: Edge, s: number): Vertex['data'] {
  const [start, end] = [from, to].map((id) => vertices.find((vertex) => vertex.id === id)?.data);
  const entries = Object.entries(start ?? {}).flatMap(([name, first]) => {
    const last = valueNamed(end, name);
    return last === undefined ? [] : [[name, first + s * (last - first)] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/**
 * Cuts an edge at s with a new last vertex, whose columns are interpolated. The parts share its
 * data, with s rescaled in them, and get the lengths `parts` unless the distances give those.
 * The first part gets `bendsBefore` of the points of its course.
 */
export function splitEdge(
  drawing: Drawing,
  e: number,
  s: number,
  place: Place,
  parts?: [number, number],
  bendsBefore = 0,
): Drawing {
  const data = dataAlong(drawing.domain, drawing.domain.edges[e], s);
  const { from, to, via } = drawing.domain.edges[e];
  const [low, high] = [from, to].map(
    (id) => drawing.domain.vertices.find((vertex) => vertex.id === id)?.z,
  );
  const height = (low ?? high) !== undefined && { z: (1 - s) * (low ?? 0) + s * (high ?? 0) };
  const grown = addVertex(drawing, { ...place, ...height, ...(data && { data }) });
  const { vertices, edges } = grown.domain;
  const middle = vertices[vertices.length - 1].id;
  const part = (ends: Partial<Edge>, start: number, width: number, length?: number): Edge => {
    const edge: Edge = { ...edges[e], ...ends, length };
    for (const key of EDGE_DATA) {
      const datum = edge[key] ?? (key === 'target' ? drawing.target : drawing.equation?.[key]);
      if (typeof datum !== 'string') continue;
      const along = start ? `(${start} + ${width}*s)` : `(${width}*s)`;
      const rescaled = replaceNames(datum, ({ name, quoted }) =>
        name === 's' && !quoted ? along : undefined,
      );
      if (rescaled !== datum) edge[key] = rescaled;
    }
    return edge;
  };
  const halves = [
    part({ to: middle, ...(via && { via: via.slice(0, bendsBefore) }) }, 0, s, parts?.[0]),
    part({ from: middle, ...(via && { via: via.slice(bendsBefore) }) }, s, 1 - s, parts?.[1]),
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

/** The built-in names in use whose meaning `splitEdge` cannot keep. It rewrites s only where an edge can have its own formula. */
export function namesChangedBySplit(problem: Problem): string[] {
  const uses = (within: Problem, builtIn: string): boolean => {
    let found = false;
    mapFormulas(within, (text) => {
      found ||= mentionsIn(text).some(({ name, quoted }) => name === builtIn && !quoted);
      return text;
    });
    return found;
  };
  const { advection, capacity } = problem.equation ?? {};
  const common: Problem = {
    ...problem,
    domain: { kind: 'star' },
    equation: { advection, capacity },
    target: 0,
  };
  return [...(uses(problem, 'length') ? ['length'] : []), ...(uses(common, 's') ? ['s'] : [])];
}
