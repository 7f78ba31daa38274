import {
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import type { Graph } from '../../domain/graph.ts';

export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

/** d3's forces are tuned for edges about this long. */
const EDGE_LENGTH = 30;
const REPORT_MILLISECONDS = 700;

/** A force-directed picture of the vertices without a position. It is the same every time. */
export function layOut(graph: Graph, onProgress: (positions: Positions) => void): Positions {
  const nodes = graph.ids.map((_, v): SimulationNodeDatum =>
    Number.isNaN(graph.x[v]) ? {} : { fx: EDGE_LENGTH * graph.x[v], fy: EDGE_LENGTH * graph.y[v] },
  );
  const links = Array.from(graph.from, (source, e) => ({ source, target: graph.to[e] }));
  const ticks = Math.round(Math.max(30, Math.min(300, 1.5e7 / (10 * nodes.length + links.length))));
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force('link', forceLink(links).distance(EDGE_LENGTH))
    .force('repulsion', forceManyBody().strength(-60).theta(1.1))
    .force('x', forceX().strength(0.04))
    .force('y', forceY().strength(0.04));
  const along = (axis: 'x' | 'y'): Float64Array =>
    graph[axis].map((given, v) =>
      Number.isNaN(given) ? (nodes[v][axis] ?? 0) / EDGE_LENGTH : given,
    );

  let due = performance.now() + REPORT_MILLISECONDS / 2;
  for (let tick = 0; tick < ticks; tick++) {
    simulation.tick();
    if (performance.now() < due) continue;
    onProgress({ x: along('x'), y: along('y') });
    due = performance.now() + REPORT_MILLISECONDS;
  }
  return { x: along('x'), y: along('y') };
}
