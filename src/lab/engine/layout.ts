import {
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import { distances } from '../../domain/geography.ts';
import { medianLength, type Graph } from '../../domain/graph.ts';

export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

/** d3's forces are tuned for edges about this long. */
const EDGE_LENGTH = 30;
const REPORT_MILLISECONDS = 700;

/** The middle of the vertices that have a position, and the length of an edge among them. */
function frameOfPlaced({ x, y, from, to }: Graph): {
  centre: Record<'x' | 'y', number>;
  unit: number;
} {
  const mean = (values: Float64Array): number => {
    const known = values.filter(Number.isFinite);
    return known.reduce((a, b) => a + b, 0) / known.length || 0;
  };
  return { centre: { x: mean(x), y: mean(y) }, unit: medianLength(distances({ x, y, from, to })) };
}

/** A force-directed picture of the vertices without a position. It is the same every time. */
export function layOut(graph: Graph, onProgress: (positions: Positions) => void): Positions {
  const { centre, unit } = frameOfPlaced(graph);
  const zoom = EDGE_LENGTH / unit;
  const nodes = graph.ids.map((_, v): SimulationNodeDatum =>
    Number.isNaN(graph.x[v])
      ? {}
      : { fx: zoom * (graph.x[v] - centre.x), fy: zoom * (graph.y[v] - centre.y) },
  );
  const links = Array.from(graph.from, (source, e) => ({ source, target: graph.to[e] }));
  const ticks = Math.round(Math.max(30, Math.min(300, 1.5e7 / (10 * nodes.length + links.length))));
  // Where most vertices have their places, the others belong between their neighbours.
  const looseness = (graph.x.filter(Number.isNaN).length / nodes.length) ** 2;
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force('link', forceLink(links).distance(EDGE_LENGTH))
    .force(
      'repulsion',
      forceManyBody()
        .strength(-60 * looseness)
        .theta(1.1),
    )
    .force('x', forceX().strength(0.04 * looseness))
    .force('y', forceY().strength(0.04 * looseness));
  const along = (axis: 'x' | 'y'): Float64Array =>
    graph[axis].map((given, v) =>
      Number.isNaN(given) ? centre[axis] + (nodes[v][axis] ?? 0) / zoom : given,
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
