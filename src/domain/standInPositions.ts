import type { Graph } from './graph.ts';

export type Positions = Pick<Graph, 'x' | 'y'>;

/** The middle of the values that are there, and half their spread. */
function spanOf(values: Float64Array): { middle: number; half: number } {
  const known = values.filter(Number.isFinite);
  if (known.length === 0) return { middle: 0, half: 0 };
  const low = known.reduce((a, b) => Math.min(a, b));
  const high = known.reduce((a, b) => Math.max(a, b));
  return { middle: (low + high) / 2, half: (high - low) / 2 };
}

/**
 * A position for every vertex: its own, or else the one in `layout`. The remaining vertices are spread
 * evenly over a circle round all the others, which is the unit circle if there are none.
 */
export function completePositions(graph: Graph, layout: Positions = graph): Positions {
  const along = (axis: 'x' | 'y'): Float64Array =>
    graph[axis].map((own, v) => (Number.isNaN(own) ? layout[axis][v] : own));
  const x = along('x');
  const y = along('y');
  const unplaced = [...x.keys()].filter((v) => Number.isNaN(x[v]));
  const across = spanOf(x);
  const up = spanOf(y);
  const radius = 2 * Math.max(across.half, up.half) || 1;
  unplaced.forEach((v, k) => {
    const angle = (2 * Math.PI * k) / unplaced.length;
    x[v] = across.middle + radius * Math.cos(angle);
    y[v] = up.middle + radius * Math.sin(angle);
  });
  return { x, y };
}
