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

/** Dijkstra's shortest path by length; null between different components. */
export function shortestPath(graph: Graph, source: number, goal: number): PathStep[] | null {
  const { from, to, length } = graph;
  const incident = incidentEdges(graph);
  const distance = new Float64Array(incident.length).fill(Infinity);
  const arrival = new Int32Array(incident.length);
  const [frontier, settled] = [new Set([source]), new Set<number>()];
  distance[source] = 0;
  while (!settled.has(goal)) {
    if (frontier.size === 0) return null;
    const v = [...frontier].reduce((a, b) => (distance[b] < distance[a] ? b : a));
    frontier.delete(v);
    settled.add(v);
    for (const e of incident[v]) {
      const w = from[e] + to[e] - v;
      if (settled.has(w) || distance[v] + length[e] >= distance[w]) continue;
      [distance[w], arrival[w]] = [distance[v] + length[e], e];
      frontier.add(w);
    }
  }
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
