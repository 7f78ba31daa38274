import FlatQueue from 'flatqueue';
import { concatenate, groupByLabel } from '../linalg/groups.ts';
import type { Graph } from './graph.ts';

export interface PathStep {
  edge: number;
  reversed: boolean;
}

/** The edges at each vertex. */
export function incidentEdges({ ids, from, to }: Graph): number[][] {
  const incident = ids.map((): number[] => []);
  for (let e = 0; e < from.length; e++) {
    incident[from[e]].push(e);
    if (to[e] !== from[e]) incident[to[e]].push(e);
  }
  return incident;
}

/** Dijkstra's method: each vertex's distance from the nearest source, and the last edge of the way there. */
export function distancesFrom(
  { ids, from, to, length }: Graph,
  sources: number[],
): { distance: Float64Array; arrival: Int32Array } {
  const { start, members: ends } = groupByLabel(concatenate(Int32Array, [from, to]), ids.length);
  const distance = new Float64Array(ids.length).fill(Infinity);
  const arrival = new Int32Array(ids.length);
  const settled = new Uint8Array(ids.length);
  const frontier = new FlatQueue<number>();
  for (const v of sources) {
    distance[v] = 0;
    frontier.push(v, 0);
  }
  for (let v = frontier.pop(); v !== undefined; v = frontier.pop()) {
    if (settled[v]) continue;
    settled[v] = 1;
    for (let k = start[v]; k < start[v + 1]; k++) {
      const e = ends[k] % from.length;
      const w = from[e] + to[e] - v;
      if (distance[v] + length[e] >= distance[w]) continue;
      distance[w] = distance[v] + length[e];
      arrival[w] = e;
      frontier.push(w, distance[w]);
    }
  }
  return { distance, arrival };
}

/** By length; null between different components. */
export function shortestPath(graph: Graph, source: number, goal: number): PathStep[] | null {
  const { from, to } = graph;
  const { distance, arrival } = distancesFrom(graph, [source]);
  if (distance[goal] === Infinity) return null;
  const steps: PathStep[] = [];
  for (let v = goal; v !== source; v = from[arrival[v]] + to[arrival[v]] - v) {
    steps.push({ edge: arrival[v], reversed: from[arrival[v]] === v });
  }
  return steps.reverse();
}

/** Turns edges, taken in the given order, so that each starts where the one before it ends. */
export function chainEdges({ from, to }: Graph, edges: number[]): PathStep[] {
  const touches = (e: number, v: number): boolean => from[e] === v || to[e] === v;
  let end = -1;
  return edges.map((edge, k) => {
    const next = edges[k + 1];
    const reversed = touches(edge, end)
      ? from[edge] !== end
      : touches(next, from[edge]) && !touches(next, to[edge]);
    end = reversed ? from[edge] : to[edge];
    return { edge, reversed };
  });
}
