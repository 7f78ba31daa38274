// From a graph as read to one that can be solved on. Every change is put in words.
import { mapValues } from '../../domain/columns.ts';
import {
  components,
  contractZeroEdges,
  degrees,
  forEachPair,
  keepEdges,
  keepVertices,
  medianLength,
  type Graph,
} from '../../domain/graph.ts';
import { ProblemError, quoteSome } from '../../problem/errors.ts';
import type { ImportChoices } from '../importChoices.ts';
import type { RepairedGraph } from '../repaired.ts';
import { formatNumber, noteInto } from '../table.ts';
import { columnsOfDraft, describeGaps } from './columns.ts';
import type { GraphDraft } from './draft.ts';
import { withClosedLinks } from './epanet.ts';
import { joinLines } from './joinLines.ts';
import { lengthsOf } from './lengths.ts';
import { placesOf } from './places.ts';

/** The two directions of a street differ by rounding. */
const SAME_LENGTH = 1e-3;
/** How many waiting arcs are tried, which keeps thousands of parallel ones from taking quadratic time. */
const MOST_TRIED = 64;

/** For each edge, the earlier one that it is the way back of, or -1. */
function findWaysBack(graph: Graph): Int32Array {
  const { from, to, length } = graph;
  const earlier = new Int32Array(from.length).fill(-1);
  const isWayBack = (other: number, e: number): boolean =>
    from[other] === to[e] &&
    !(Math.abs(length[other] - length[e]) > SAME_LENGTH * length[e]) &&
    Number.isNaN(length[other]) === Number.isNaN(length[e]);
  forEachPair(graph, (edges, first, end) => {
    if (end - first === 1) return;
    const waiting: number[] = [];
    for (let k = first; k < end; k++) {
      let at = Math.max(0, waiting.length - MOST_TRIED);
      while (at < waiting.length && !isWayBack(waiting[at], edges[k])) at++;
      if (at < waiting.length) earlier[edges[k]] = waiting.splice(at, 1)[0];
      else waiting.push(edges[k]);
    }
  });
  return earlier;
}

function mergeDirections(graph: Graph, changes: string[]): Graph {
  const earlier = findWaysBack(graph);
  const merged = keepEdges(graph, (e) => earlier[e] < 0);
  noteInto(changes)(
    'Edges listed in both directions are merged',
    graph.from.length - merged.from.length,
  );
  const { cells, tags } = graph.columns!;
  const differing = [...cells, ...mapValues(tags!.cells, ({ codes }) => codes)]
    .filter(([, values]) =>
      earlier.some((other, e) => other >= 0 && !Object.is(values[other], values[e])),
    )
    .map(([name]) => name);
  if (differing.length > 0)
    changes.push(
      `Where the two directions differ in ${quoteSome(differing)}, the one listed first holds.`,
    );
  return merged;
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

function rescaled(graph: Graph, scale: number): Graph {
  if (scale === 1) return graph;
  const divided = (values: Float64Array): Float64Array => values.map((value) => value / scale);
  const unit =
    graph.unit &&
    (scale === 1000 && graph.unit === 'm' ? 'km' : `${formatNumber(scale)} ${graph.unit}`);
  const shorter = { ...graph, length: divided(graph.length), unit };
  if (graph.geographic) return shorter;
  const { x, y, z, courses } = graph;
  return {
    ...shorter,
    x: divided(x),
    y: divided(y),
    z: z && divided(z),
    courses: courses && { ...courses, points: divided(courses.points) },
  };
}

function graphAsRead(
  draft: GraphDraft,
  choices: ImportChoices,
  reserved: Set<string>,
  changes: string[],
): Graph {
  const places = placesOf(draft, choices);
  const { source, length, unit, description } = lengthsOf(draft, places, choices.length);
  changes.push(description, ...places.notes);
  // Formulas have the length under that name anyway.
  const taken = { points: places.source, cells: source === 'length' ? [source] : [] };
  const { x, y, z, from, to, courses, geographic } = places;
  return {
    ...{ ids: draft.ids, x, y, z, from, to, length, unit, courses, geographic },
    aliases: draft.aliases,
    columns: columnsOfDraft(draft, taken, reserved, changes),
  };
}

/** `reserved` are names that no column may take. */
export function repairGraph(
  draft: GraphDraft,
  choices: ImportChoices,
  reserved: Set<string>,
): RepairedGraph {
  const changes: string[] = [];
  const note = noteInto(changes);
  let graph = graphAsRead(draft, choices, reserved, changes);
  const change = (next: Graph, what: string, counted: 'from' | 'ids'): void => {
    note(what, graph[counted].length - next[counted].length);
    graph = next;
  };
  if (draft.subject?.kind === 'pipes')
    graph = withClosedLinks(graph, Boolean(choices.dropClosed), changes);
  if (choices.mergeDirections ?? draft.directed) graph = mergeDirections(graph, changes);

  const median = medianLength(graph.length);
  note(
    `Edges without a length get the median, ${formatNumber(median)}`,
    graph.length.filter(Number.isNaN).length,
  );
  graph.length = graph.length.map((length) => (Number.isNaN(length) ? median : length));
  let nearMiss: number | undefined;
  if (graph.from.length > 0 && choices.join !== false && (draft.isDrawn || choices.snap)) {
    if (graph.x.some(Number.isNaN))
      throw new ProblemError('', 'joining within a tolerance needs a position for every vertex.');
    ({ graph, nearMiss } = joinLines(
      graph,
      { tolerance: choices.snap, inSpace: draft.isThreeDimensional || !draft.isDrawn },
      changes,
    ));
  }
  if (graph.length.includes(0))
    change(contractZeroEdges(graph), 'Edges of length zero are contracted', 'from');
  if (graph.from.length === 0)
    throw new ProblemError(
      '',
      'there are no edges with a length. A node table needs its edge table beside it.',
    );
  const odd = graph.length.find((length) => !(length > 1e-100 && length < 1e100));
  if (odd !== undefined)
    throw new ProblemError(
      '',
      `an edge has the length ${odd}, which is too large or too small to compute with.`,
    );

  if (choices.largestComponent)
    change(largestComponent(graph), 'Vertices outside the largest component are left out', 'ids');
  const degree = degrees(graph);
  change(
    keepVertices(graph, (v) => degree[v] > 0),
    'Vertices without an edge are left out',
    'ids',
  );
  changes.push(...describeGaps(graph.columns!));
  const { points, cells } = graph.columns!;
  return {
    kind: 'graph',
    graph: rescaled(graph, choices.scale ?? 1),
    subject: draft.subject,
    scale: choices.scale ?? 1,
    groups: draft.groups.filter((name) => points.has(name) || cells.has(name)),
    nearMiss,
    changes,
    size: median,
  };
}
