// From a graph as read to one that can be solved on. Every change is put in words.
import {
  components,
  contractZeroEdges,
  degrees,
  keepVertices,
  type Graph,
} from '../../domain/graph.ts';
import { addToGroup } from '../../domain/groups.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { ListedGraph } from '../../problem/problem.ts';
import type { ImportChoices, Repaired } from '../importChoices.ts';
import { formatNumber } from '../table.ts';
import type { GraphDraft } from './draft.ts';
import { defaultLengthSource, describeLengths, measuredGraph } from './lengths.ts';

/** The two directions of a street differ by rounding. */
const SAME_LENGTH = 1e-3;
/** How many waiting arcs are tried, which keeps thousands of parallel ones from taking quadratic time. */
const MOST_TRIED = 64;

function keepEdges(graph: Graph, keeps: (edge: number) => boolean): Graph {
  const kept = (_: number, e: number): boolean => keeps(e);
  return {
    ...graph,
    from: graph.from.filter(kept),
    to: graph.to.filter(kept),
    length: graph.length.filter(kept),
  };
}

function mergeDirections(graph: Graph): Graph {
  const { ids, from, to, length } = graph;
  const waiting = new Map<number, number[]>();
  const merged = new Uint8Array(from.length);
  for (let e = 0; e < from.length; e++) {
    const opposite = waiting.get(to[e] * ids.length + from[e]) ?? [];
    const tried = opposite.slice(-MOST_TRIED);
    const match = tried.findIndex(
      (other) =>
        !(Math.abs(length[other] - length[e]) > SAME_LENGTH * length[e]) &&
        Number.isNaN(length[other]) === Number.isNaN(length[e]),
    );
    if (match >= 0) {
      opposite.splice(match - tried.length, 1);
      merged[e] = 1;
    } else addToGroup(waiting, from[e] * ids.length + to[e], e);
  }
  return keepEdges(graph, (e) => !merged[e]);
}

function largestComponent(graph: Graph): Graph {
  const root = components(graph);
  const edges = new Int32Array(root.length);
  for (const v of graph.from) edges[root[v]]++;
  const largest = edges.reduce((best, count, v) => (count > edges[best] ? v : best), 0);
  return keepVertices(
    keepEdges(graph, (e) => root[graph.from[e]] === largest),
    (v) => root[v] === largest,
  );
}

function toListed({ ids, x, y, from, to, length, geographic }: Graph, scale: number): ListedGraph {
  const shrink = geographic ? 1 : scale;
  return {
    kind: 'graph',
    vertices: ids.map((id, v) =>
      Number.isNaN(x[v]) ? { id } : { id, x: x[v] / shrink, y: y[v] / shrink },
    ),
    edges: Array.from(from, (a, e) => ({
      from: ids[a],
      to: ids[to[e]],
      length: length[e] / scale,
    })),
    ...(geographic && { geographic }),
  };
}

export function repairGraph(draft: GraphDraft, choices: ImportChoices): Repaired {
  let graph = measuredGraph(draft, choices);
  const changes = [describeLengths(choices.length ?? defaultLengthSource(draft), graph.geographic)];
  const change = (next: Graph, what: string, counted: 'from' | 'ids'): void => {
    const count = graph[counted].length - next[counted].length;
    if (count > 0) changes.push(`${what}: ${count.toLocaleString('en')}.`);
    graph = next;
  };
  if (choices.mergeDirections ?? draft.directed)
    change(mergeDirections(graph), 'Edges listed in both directions are merged', 'from');

  const known = graph.length.filter((length) => length > 0).sort();
  const median = known[known.length >> 1] ?? 1;
  const missing = graph.length.filter(Number.isNaN).length;
  if (missing > 0)
    changes.push(`Edges without a length get the median, ${formatNumber(median)}: ${missing}.`);
  graph.length = graph.length.map((length) => (Number.isNaN(length) ? median : length));
  if (graph.length.includes(0))
    change(contractZeroEdges(graph), 'Edges of length zero are contracted', 'from');
  if (graph.from.length === 0)
    throw new ProblemError(
      '',
      'there are no edges with a length. A node table needs its edge table beside it.',
    );

  if (choices.largestComponent)
    change(largestComponent(graph), 'Vertices outside the largest component are left out', 'ids');
  const degree = degrees(graph);
  change(
    keepVertices(graph, (v) => degree[v] > 0),
    'Vertices without an edge are left out',
    'ids',
  );
  return { domain: toListed(graph, choices.scale ?? 1), changes, size: median };
}
