import { coursesFrom } from '../domain/courses.ts';
import type { DatasetName } from '../domain/datasets.ts';
import type { Generator } from '../domain/generators/generator.ts';
import { GENERATORS, parameterValues } from '../domain/generators/index.ts';
import { distances } from '../domain/geography.ts';
import { contractZeroEdges, type Graph } from '../domain/graph.ts';
import { ProblemError, quote } from './errors.ts';
import { graphColumns } from './listedColumns.ts';
import {
  hasHeights,
  type DatasetGraph,
  type GeneratedGraph,
  type GraphDomain,
  type ListedGraph,
} from './problem.ts';

export type DatasetLoader = (name: DatasetName) => Promise<Graph>;

const MAX_GENERATED_EDGES = 5e6;

/** The graph that a domain stands for. Its lengths may still be bad; see `checkLengths`. */
export async function buildGraph(domain: GraphDomain, loadDataset: DatasetLoader): Promise<Graph> {
  if (domain.kind === 'graph') return listedGraph(domain);
  if (domain.kind === 'dataset') return withLengths(await loadDataset(domain.name), domain);
  return generatedGraph(domain);
}

/** The arrays that a domain was listed from. Building them again would take a second for a large graph. */
export const GRAPH_OF_LIST = new WeakMap<ListedGraph, Graph>();

export function listedGraph(domain: ListedGraph): Graph {
  return GRAPH_OF_LIST.get(domain) ?? graphFromLists(domain);
}

function graphFromLists(domain: ListedGraph): Graph {
  const { vertices, edges, geographic, unit } = domain;
  const index = new Map<string, number>();
  vertices.forEach(({ id }, v) => {
    if (index.has(id)) {
      throw new ProblemError(`domain.vertices[${v}].id`, `two vertices have the id ${quote(id)}.`);
    }
    index.set(id, v);
  });
  const ends = (key: 'from' | 'to'): Int32Array =>
    new Int32Array(edges.length).map(
      (_, e) =>
        index.get(edges[e][key]) ?? findVertex(index, edges[e][key], `domain.edges[${e}].${key}`),
    );
  const along = (axis: 'x' | 'y' | 'z', missing: number): Float64Array =>
    new Float64Array(vertices.length).map((_, v) => vertices[v][axis] ?? missing);
  const courses = coursesFrom(edges.length, (e) => edges[e].via);
  const shape = {
    x: along('x', NaN),
    y: along('y', NaN),
    ...(hasHeights(domain) && { z: along('z', 0) }),
    from: ends('from'),
    to: ends('to'),
    geographic,
    ...(unit && { unit }),
    ...(courses && { courses }),
  };
  const length = distances(shape).map(
    (distance, e) => edges[e].length ?? (Number.isNaN(distance) ? 1 : distance),
  );
  const columns = graphColumns(domain);
  return { ids: vertices.map(({ id }) => id), ...shape, length, ...(columns && { columns }) };
}

export function findVertex(index: Map<string, number>, id: string, field: string): number {
  const vertex = index.get(id);
  if (vertex === undefined) throw new ProblemError(field, `no vertex has the id ${quote(id)}.`);
  return vertex;
}

export function describeEdge({ ids, from, to }: Graph, e: number): string {
  return `the edge from ${quote(ids[from[e]])} to ${quote(ids[to[e]])}`;
}

export function checkLengths(graph: Graph, domain: GraphDomain): void {
  for (let e = 0; e < graph.length.length; e++) {
    const length = graph.length[e];
    if (length > 0 && length < Infinity) continue;
    const measured = domain.kind === 'graph' && domain.edges[e].length === undefined;
    const advice = measured ? 'give it a length, or move its ends apart' : 'it must be positive';
    const reason = `${describeEdge(graph, e)} has length ${length}; ${advice}.`;
    throw new ProblemError(`domain.edges[${e}].length`, reason);
  }
}

function withLengths(graph: Graph, { name, lengths }: DatasetGraph): Graph {
  if (lengths !== 'geographic') return graph;
  if (!graph.geographic) {
    throw new ProblemError('domain.lengths', `${name} has no coordinates to measure lengths by.`);
  }
  return contractZeroEdges({ ...graph, length: distances(graph) });
}

function generatedGraph(domain: GeneratedGraph): Graph {
  const generator: Generator = GENERATORS[domain.kind];
  const values = parameterValues(domain.kind, domain);
  const edges = generator.edgeEstimate(values);
  if (edges > MAX_GENERATED_EDGES) {
    const size = `about ${edges.toPrecision(2)} edges`;
    const limit = `${MAX_GENERATED_EDGES / 1e6} million`;
    throw new ProblemError(
      'domain',
      `the graph is too large for memory: ${size}, against a limit of ${limit}.`,
    );
  }
  return generator.build(values);
}
