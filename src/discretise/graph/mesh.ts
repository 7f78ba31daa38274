import type { Division, Graph } from '../../domain/graph.ts';
import { DEFAULT_INTERVALS, type Problem } from '../../problem/problem.ts';

/** Nodes are numbered vertices first, then each edge's interior from its `from` to its `to`. */
export interface GraphMesh {
  graph: Graph;
  /** Doubles, since a mesh that will be refused may overflow integers. */
  intervals: Float64Array;
  firstInterior: Float64Array;
  nodeCount: number;
  mostIntervals: number;
  totalLength: number;
  /** Without one, each edge is divided evenly. */
  division?: Division;
}

export function meshGraph(graph: Graph, { intervals: count, h }: Problem['mesh'] = {}): GraphMesh {
  const intervals = new Float64Array(graph.length.length).fill(count ?? DEFAULT_INTERVALS);
  const firstInterior = new Float64Array(intervals.length);
  const { division } = graph;
  let nodeCount = graph.ids.length;
  let mostIntervals = 1;
  let totalLength = 0;
  for (let e = 0; e < intervals.length; e++) {
    if (division) intervals[e] = division.start[e + 1] - division.start[e] - 1;
    // 1.1 / 0.1 is a hair above 11 in floating point, and must still give 11.
    else if (h)
      intervals[e] = Math.max(1, Math.ceil((graph.length[e] / h) * (1 - 4 * Number.EPSILON)));
    firstInterior[e] = nodeCount;
    nodeCount += intervals[e] - 1;
    mostIntervals = Math.max(mostIntervals, intervals[e]);
    totalLength += graph.length[e];
  }
  return { graph, intervals, firstInterior, nodeCount, mostIntervals, totalLength, division };
}

/** How far along edge e, from 0 to 1, its node i lies. A fraction gives a place between two nodes. */
export function shareAt({ division, intervals }: GraphMesh, e: number, i: number): number {
  if (!division) return i / intervals[e];
  const whole = Math.floor(i);
  const k = division.start[e] + whole;
  const { shares } = division;
  return i === whole ? shares[k] : shares[k] + (i - whole) * (shares[k + 1] - shares[k]);
}

/** The inverse of `shareAt`. */
export function positionAt({ division, intervals }: GraphMesh, e: number, share: number): number {
  if (!division) return share * intervals[e];
  const { start, shares } = division;
  let low = start[e];
  for (let high = start[e + 1] - 1; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (shares[middle] <= share) low = middle;
    else high = middle;
  }
  return low - start[e] + (share - shares[low]) / (shares[low + 1] - shares[low]);
}

/** The length of interval i of edge e. */
export function widthAt({ division, intervals, graph }: GraphMesh, e: number, i: number): number {
  if (!division) return graph.length[e] / intervals[e];
  const k = division.start[e] + i;
  return graph.length[e] * (division.shares[k + 1] - division.shares[k]);
}

/** Node i of edge e, from 0 to the edge's number of intervals. */
export function nodeOnEdge(
  { graph, intervals, firstInterior }: GraphMesh,
  e: number,
  i: number,
): number {
  if (i === 0) return graph.from[e];
  return i === intervals[e] ? graph.to[e] : firstInterior[e] + i - 1;
}

/** The edge that an interior node lies on. */
export function edgeOfNode({ firstInterior }: GraphMesh, node: number): number {
  let low = 0;
  let high = firstInterior.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (firstInterior[middle] <= node) low = middle;
    else high = middle;
  }
  return low;
}

/** The node itself if it is a vertex, and otherwise the first of its edge. */
export function vertexNear(mesh: GraphMesh, node: number): number {
  return node < mesh.graph.ids.length ? node : mesh.graph.from[edgeOfNode(mesh, node)];
}

/** Where each edge's nodes 0 to n lie in a table of per-edge values. */
export interface Runs {
  starts: Int32Array;
  size: number;
}

/** An edge that `repeats` the one before shares its run, which keeps uniform graphs in the cache. */
export function planRuns(
  { intervals, division }: GraphMesh,
  repeats: (edge: number) => boolean,
): Runs {
  const starts = new Int32Array(intervals.length);
  let size = 0;
  for (let e = 0; e < starts.length; e++) {
    if (e > 0 && !division && intervals[e] === intervals[e - 1] && repeats(e))
      starts[e] = starts[e - 1];
    else {
      starts[e] = size;
      size += intervals[e] + 1;
    }
  }
  return { starts, size };
}

/** Calls `visit` with the first edge of each run. */
export function forEachRun(starts: Int32Array, visit: (edge: number, start: number) => void): void {
  for (let e = 0; e < starts.length; e++) if (starts[e] !== starts[e - 1]) visit(e, starts[e]);
}
