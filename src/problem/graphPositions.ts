import { vertexIndex, type Graph } from '../domain/graph.ts';
import { nearestOnGraph, type OnEdge } from '../domain/locate.ts';
import { describeEdge, findVertex } from './buildGraph.ts';
import { describePlace, ProblemError, quote } from './errors.ts';
import type { Position } from './problem.ts';

/** Coordinates may miss an edge by this share of its length. */
const NEAR = 0.01;

/** The vertex that a position names, or its point on an edge. Of parallel edges the first is meant. */
export function findOnGraph(
  graph: Graph,
  at: Position,
  field: string,
): { vertex: number } | OnEdge {
  if (Array.isArray(at)) {
    const nearest = nearestOnGraph(graph, at);
    if (!nearest)
      throw new ProblemError(
        field,
        'the graph has no positions; give a vertex id, or {"from", "to", "s"}.',
      );
    const { edge, s, distance, extent } = nearest;
    if (distance <= NEAR * extent) return { edge, s };
    throw new ProblemError(
      field,
      `the point ${describePlace(at)} lies outside the graph; the nearest is ${describeEdge(graph, edge)}, ${Number(distance.toPrecision(3))} away.`,
    );
  }
  const index = vertexIndex(graph);
  if (typeof at === 'string') return { vertex: findVertex(index, at, field) };
  const [a, b] = (['from', 'to'] as const).map((end) =>
    findVertex(index, at[end], `${field}.${end}`),
  );
  const edge = graph.from.findIndex(
    (from, e) => (from === a && graph.to[e] === b) || (from === b && graph.to[e] === a),
  );
  if (edge < 0)
    throw new ProblemError(
      field,
      `there is no edge between ${quote(at.from)} and ${quote(at.to)}.`,
    );
  return { edge, s: graph.from[edge] === a ? at.s : 1 - at.s };
}
