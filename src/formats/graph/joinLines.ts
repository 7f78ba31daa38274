// Joins lines that meet on the map, but not at equal ends: at a T, at a shared inner point, or within a tolerance.
import Flatbush from 'flatbush';
import { mapColumns } from '../../domain/columns.ts';
import { arcLengths, bendCount, coursesFrom, polylineOf } from '../../domain/courses.ts';
import { distances, METRES_PER_DEGREE } from '../../domain/geography.ts';
import {
  degrees,
  medianLength,
  mergeVertices,
  selectEdges,
  vertexIndex,
  type Graph,
} from '../../domain/graph.ts';
import { addToGroup } from '../../domain/groups.ts';
import { concatenate } from '../../linalg/groups.ts';
import { findRoot, identity, unite } from '../../linalg/unionFind.ts';
import { between, dot } from '../../linalg/vector3.ts';
import { PointTable } from '../pointTable.ts';
import { formatNumber, noteInto } from '../table.ts';

export interface Joining {
  /** In the coordinates' unit, or in metres on the globe. By default, only what rounding explains. */
  tolerance?: number;
  /** Whether heights count in the distance of an end from a line. */
  inSpace: boolean;
}

/** An edge is to be cut `along` so many of its segments, where `vertex` lies. */
interface Cut {
  along: number;
  vertex: number;
}

/** Rounding explains a gap below this share of the coordinates' size: on the globe, the sixth decimal. */
const ROUNDING = 2e-8;
/** Shares of the median length: no larger gap is closed unasked, and smaller ones are pointed out. */
const WIDEST_GAP = 1e-3;
const NEAR_MISS = 0.02;
/** For each segment, on average. Lines that overlap more than this are no map, and would take quadratic time. */
const MOST_CANDIDATES = 50;

/** All edges' segments, to be searched by place. */
class Segments {
  readonly edges: Int32Array;
  /** Of each edge, the number of its first segment. */
  readonly first: Int32Array;
  readonly index: Flatbush;
  /** x, y and z of each segment's two ends. */
  private readonly ends: Float64Array;

  constructor(graph: Graph) {
    this.first = identity(graph.from.length + 1).map((e) => e + (graph.courses?.start[e] ?? 0));
    const count = this.first[graph.from.length];
    this.edges = new Int32Array(count);
    this.ends = new Float64Array(6 * count);
    this.index = new Flatbush(count);
    for (let e = 0, segment = 0; e < graph.from.length; e++) {
      const line = polylineOf(graph, e);
      for (let k = 1; k < line.length; k++, segment++) {
        const a = line[k - 1];
        const b = line[k];
        this.edges[segment] = e;
        this.ends.set(a, 6 * segment);
        this.ends.set(b, 6 * segment + 3);
        this.index.add(
          Math.min(a[0], b[0]),
          Math.min(a[1], b[1]),
          Math.max(a[0], b[0]),
          Math.max(a[1], b[1]),
        );
      }
    }
    this.index.finish();
  }

  /** The distances from a point to a segment and to its two ends, with each axis times its `scale`. */
  measure(
    segment: number,
    point: number[],
    scale: number[],
  ): { gap: number; share: number; toStart: number; toEnd: number } {
    const from = (end: number): number[] =>
      point.map((value, axis) => scale[axis] * (this.ends[6 * segment + 3 * end + axis] - value));
    const start = from(0);
    const end = from(1);
    const step = between(start, end);
    const share = Math.min(1, Math.max(0, -dot(start, step) / dot(step, step) || 0));
    const nearest = start.map((value, axis) => value + share * step[axis]);
    const size = (vector: number[]): number => Math.sqrt(dot(vector, vector));
    return { gap: size(nearest), share, toStart: size(start), toEnd: size(end) };
  }
}

/** From differences of coordinates to lengths, near a latitude. */
function scaleAt({ geographic }: Graph, latitude: number, inSpace: boolean): number[] {
  const across = METRES_PER_DEGREE * Math.max(1e-6, Math.cos((latitude * Math.PI) / 180));
  return geographic ? [across, METRES_PER_DEGREE, Number(inSpace)] : [1, 1, Number(inSpace)];
}

interface Meetings {
  /** A forest that joins the vertices which lie together. */
  link: Int32Array;
  cuts: Map<number, Cut[]>;
  /** Of each loose end that is joined to nothing, its gap to the nearest line. */
  misses: number[];
}

/** Where vertices lie on other vertices or on lines. Undefined if the search is given up. */
function findMeetings(
  graph: Graph,
  tolerance: number,
  reach: number,
  inSpace: boolean,
): Meetings | undefined {
  const { x, y, z, from, to } = graph;
  const segments = new Segments(graph);
  const degree = degrees(graph);
  const found: Meetings = { link: identity(x.length), cuts: new Map(), misses: [] };
  const soleNeighbour = new Int32Array(x.length).fill(-1);
  from.forEach((v, e) => {
    if (degree[v] === 1) soleNeighbour[v] = to[e];
    if (degree[to[e]] === 1) soleNeighbour[to[e]] = v;
  });
  let allowance = MOST_CANDIDATES * segments.edges.length + 1e6;
  for (let v = 0; v < x.length; v++) {
    const scale = scaleAt(graph, y[v], inSpace);
    const radius = degree[v] === 1 ? Math.max(tolerance, reach) : tolerance;
    const across = radius / scale[0];
    const up = radius / scale[1];
    const candidates = segments.index.search(x[v] - across, y[v] - up, x[v] + across, y[v] + up);
    allowance -= candidates.length;
    if (allowance < 0) return undefined;

    const nearest = new Map<number, Cut & { gap: number }>();
    const endsMet = new Set<number>();
    let miss = Infinity;
    for (const segment of candidates) {
      const e = segments.edges[segment];
      const isOwn = from[e] === v || to[e] === v;
      const k = segment - segments.first[e];
      const isLast = segment + 1 === segments.first[e + 1];
      if ((k === 0 && from[e] === v) || (isLast && to[e] === v)) continue;
      const { gap, share, toStart, toEnd } = segments.measure(
        segment,
        [x[v], y[v], z?.[v] ?? 0],
        scale,
      );
      // A line may end on itself, but only exactly: its first bends are near its end as well.
      if (isOwn && (gap > 0 || k === 0 || isLast)) continue;
      if (from[e] !== soleNeighbour[v] && to[e] !== soleNeighbour[v] && !isOwn)
        miss = Math.min(miss, gap);
      if (gap > tolerance) continue;
      const end =
        k === 0 && toStart <= tolerance ? from[e] : isLast && toEnd <= tolerance ? to[e] : -1;
      if (end >= 0) {
        unite(found.link, v, end);
        endsMet.add(e);
      } else if (gap < (nearest.get(e)?.gap ?? Infinity)) {
        const along = k + (toStart <= tolerance ? 0 : toEnd <= tolerance ? 1 : share);
        nearest.set(e, { along, vertex: v, gap });
      }
    }
    for (const [e, cut] of nearest) if (!endsMet.has(e)) addToGroup(found.cuts, e, cut);
    if (degree[v] === 1 && miss > tolerance && miss <= reach) found.misses.push(miss);
  }
  return found;
}

/** Adds a vertex at each inner point where lines cross or part. Lines that run together are not cut. */
function cutAtSharedPoints(graph: Graph, cuts: Map<number, Cut[]>): Graph {
  if (!graph.courses) return graph;
  const table = new PointTable();
  const numberOf = ([x, y, z]: number[]): number => table.add(x, y, z);
  graph.x.forEach((x, v) => table.add(x, graph.y[v], graph.z?.[v] ?? 0));
  const endCount = table.count;
  const numbered = Array.from(graph.from, (_, e) =>
    bendCount(graph, e) > 0 ? polylineOf(graph, e).map(numberOf) : [],
  );
  const forEachBend = (
    visit: (point: number, neighbours: number, e: number, k: number) => void,
  ): void =>
    numbered.forEach((line, e) => {
      for (let k = 1; k < line.length - 1; k++) {
        if (line[k] < endCount || line[k] === line[k - 1]) continue;
        let next = k + 1;
        while (line[next] === line[k]) next++;
        const a = line[k - 1];
        const b = line[next];
        visit(line[k], Math.min(a, b) * table.count + Math.max(a, b), e, k);
      }
    });
  const firstNeighbours = new Float64Array(table.count).fill(-1);
  const vertexAt = new Map<number, number>();
  const added: number[][] = [];
  forEachBend((point, neighbours, e, k) => {
    if (firstNeighbours[point] < 0) firstNeighbours[point] = neighbours;
    if (firstNeighbours[point] === neighbours || vertexAt.has(point)) return;
    vertexAt.set(point, graph.ids.length + added.length);
    const at = 3 * (graph.courses!.start[e] + k - 1);
    added.push([...graph.courses!.points.subarray(at, at + 3)]);
  });
  forEachBend((point, _, e, k) => {
    if (vertexAt.has(point)) addToGroup(cuts, e, { along: k, vertex: vertexAt.get(point)! });
  });
  return withVertices(graph, added);
}

/** The new vertices are numbered on from the old ones, and have no data. */
function withVertices(graph: Graph, added: number[][]): Graph {
  if (added.length === 0) return graph;
  const taken = vertexIndex(graph);
  let number = graph.ids.length;
  const ids = added.map(() => {
    while (taken.has(String(++number)));
    return String(number);
  });
  const extended = (values: Float64Array, axis = -1): Float64Array =>
    concatenate(Float64Array, [values, Float64Array.from(added, (point) => point[axis] ?? NaN)]);
  return {
    ...graph,
    ids: [...graph.ids, ...ids],
    x: extended(graph.x, 0),
    y: extended(graph.y, 1),
    z: graph.z && extended(graph.z, 2),
    columns: mapColumns(graph.columns, (values) => extended(values)),
  };
}

/** The parts of an edge keep its data, and share its length. */
function cutEdges(graph: Graph, cuts: Map<number, Cut[]>, root: Int32Array): Graph {
  const parts: { edge: number; from: number; to: number; share: number; inner: number[][] }[] = [];
  graph.from.forEach((from, edge) => {
    const line = polylineOf(graph, edge);
    const scale = scaleAt(graph, line[0][1], true);
    const lengths = arcLengths(line, (a, b) =>
      Math.hypot(...between(a, b).map((step, axis) => step * scale[axis])),
    );
    const last = line.length - 1;
    const shareAt = (along: number): number => {
      const k = Math.min(Math.floor(along), last - 1);
      return (
        (lengths[k] + (along - k) * (lengths[k + 1] - lengths[k])) / lengths[last] || along / last
      );
    };
    // Ends that are joined to each other cut a line once.
    const inside = (cuts.get(edge) ?? [])
      .toSorted((a, b) => a.along - b.along)
      .filter(({ vertex }, k, all) => k === 0 || root[vertex] !== root[all[k - 1].vertex]);
    const stops = [{ along: 0, vertex: from }, ...inside, { along: last, vertex: graph.to[edge] }];
    stops.slice(1).forEach((end, k) => {
      const start = stops[k];
      const inner = line.slice(Math.floor(start.along) + 1, Math.ceil(end.along));
      parts.push({
        edge,
        from: start.vertex,
        to: end.vertex,
        share: shareAt(end.along) - shareAt(start.along),
        inner,
      });
    });
  });
  const copied = selectEdges(
    { ...graph, courses: undefined },
    Int32Array.from(parts, ({ edge }) => edge),
  );
  return {
    ...copied,
    from: Int32Array.from(parts, ({ from }) => from),
    to: Int32Array.from(parts, ({ to }) => to),
    length: copied.length.map((whole, k) => whole * parts[k].share),
    courses: coursesFrom(parts.length, (k) => parts[k].inner),
  };
}

/** Every vertex must have a position. `nearMiss` is a tolerance that would join the loose ends near other lines. */
export function joinLines(
  given: Graph,
  { tolerance: chosen, inSpace }: Joining,
  changes: string[],
): { graph: Graph; nearMiss?: number } {
  const typical = medianLength(distances({ ...given, unit: 'm' }));
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const size = given.geographic
    ? 90 * METRES_PER_DEGREE
    : Math.max(largest(given.x), largest(given.y));
  const tolerance = chosen ?? Math.min(ROUNDING * size, WIDEST_GAP * typical);
  const meetings = findMeetings(given, tolerance, NEAR_MISS * typical, inSpace);
  if (!meetings) {
    changes.push(
      'The lines overlap too much to search them for junctions, so only equal ends are joined.',
    );
    return { graph: given };
  }
  const { link, cuts, misses } = meetings;
  const atLines = new Set([...cuts.values()].flat().map(({ vertex }) => findRoot(link, vertex)))
    .size;
  let graph = cutAtSharedPoints(given, cuts);
  const crossings = graph.ids.length - given.ids.length;
  const root = identity(graph.ids.length).map((v) => (v < link.length ? findRoot(link, v) : v));
  if (cuts.size > 0) graph = cutEdges(graph, cuts, root);
  graph = mergeVertices(graph, root);

  const lengthText = (length: number): string =>
    formatNumber(length, 2) + (given.geographic ? ' m' : '');
  const note = noteInto(changes);
  note(`Ends less than ${lengthText(tolerance)} apart are joined`, root.length - graph.ids.length);
  note('Lines are cut and joined where another one ends on them', atLines);
  note('Lines are cut and joined at inner points that they share', crossings);
  if (misses.length === 0) return { graph };
  const nearMiss = Number((1.1 * misses.reduce((a, b) => Math.max(a, b))).toPrecision(2));
  note(
    `Loose ends near another line are not joined, but would be with a tolerance ("snap") of ${lengthText(nearMiss)}`,
    misses.length,
  );
  return { graph, nearMiss };
}
