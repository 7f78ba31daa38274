// The point of a graph that is nearest to a position.
import { arcLengths, polylineOf } from './courses.ts';
import type { Graph } from './graph.ts';

export interface OnEdge {
  edge: number;
  /** The share of the way along its course. */
  s: number;
}

/** Undefined if no edge has a position. `extent` is the length of the edge as it is drawn. */
export function nearestOnGraph(
  graph: Graph,
  position: number[],
): (OnEdge & { distance: number; extent: number }) | undefined {
  let nearest: ReturnType<typeof nearestOnGraph>;
  for (let edge = 0; edge < graph.from.length; edge++) {
    const line = polylineOf(graph, edge);
    const lengths = arcLengths(line);
    const extent = lengths.at(-1)!;
    for (let k = 1; k < line.length; k++) {
      // A position without z is seen from above.
      const way = position.map((_, axis) => line[k][axis] - line[k - 1][axis]);
      const offset = position.map((x, axis) => x - line[k - 1][axis]);
      const piece = lengths[k] - lengths[k - 1];
      const along = way.reduce((sum, x, axis) => sum + x * offset[axis], 0);
      const share = Math.min(Math.max(along / Math.hypot(...way) ** 2, 0), 1) || 0;
      const distance = Math.hypot(...offset.map((x, axis) => x - share * way[axis]));
      if (distance < (nearest?.distance ?? Infinity))
        nearest = { edge, s: (lengths[k - 1] + share * piece) / extent || 0, distance, extent };
    }
  }
  return nearest;
}
