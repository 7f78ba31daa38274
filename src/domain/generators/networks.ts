import { findRoot, identity } from '../../linalg/unionFind.ts';
import { seededRandom } from '../random.ts';
import { GraphBuilder, SEED, type Generator, type Parameter } from './generator.ts';
import { count } from './grids.ts';

const VERTICES: Parameter = { label: 'Vertices', default: 150, min: 2, max: 1e6 };

export const erdosRenyi: Generator<'vertices' | 'probability' | 'seed'> = {
  label: 'Erdős–Rényi',
  parameters: {
    vertices: VERTICES,
    probability: { label: 'Probability', default: 0.1, min: 0, max: 1, fractional: true },
    seed: SEED,
  },
  edgeEstimate: ({ vertices, probability }) => (probability * vertices * (vertices - 1)) / 2,
  build({ vertices, probability, seed }) {
    const random = seededRandom(seed);
    // The gaps between chosen pairs are geometric, so the work follows the edges, not the pairs.
    const gap = (): number => 1 + Math.floor(Math.log1p(-random()) / Math.log1p(-probability));
    const graph = new GraphBuilder();
    for (let v = 0; v < vertices; v++) {
      graph.vertex();
      if (probability > 0) for (let u = gap() - 1; u < v; u += gap()) graph.edge(u, v);
    }
    return graph.finish();
  },
};

/** Barabási and Albert's growth: a new vertex links to old ones in proportion to their degree. */
export const preferentialAttachment: Generator<'vertices' | 'links' | 'seed'> = {
  label: 'Preferential attachment',
  parameters: {
    vertices: VERTICES,
    links: { label: 'Links each', default: 2, min: 1, max: 100 },
    seed: SEED,
  },
  edgeEstimate: ({ vertices, links }) => vertices * links,
  build({ vertices, links, seed }) {
    const random = seededRandom(seed);
    const graph = new GraphBuilder();
    const edgeEnds: number[] = [];
    for (let v = 0; v < vertices; v++) {
      graph.vertex();
      const chosen = new Set<number>(v <= links ? identity(v) : []);
      while (chosen.size < Math.min(v, links)) {
        chosen.add(edgeEnds[Math.floor(random() * edgeEnds.length)]);
      }
      for (const u of chosen) {
        graph.edge(u, v);
        edgeEnds.push(u, v);
      }
    }
    return graph.finish();
  },
};

/** A shaken grid, thinned to a random spanning tree and some further links, with true lengths. */
export const roads: Generator<'columns' | 'rows' | 'seed'> = {
  label: 'Road-like network',
  parameters: { columns: count('Columns', 22, 2), rows: count('Rows', 14, 2), seed: SEED },
  edgeEstimate: ({ columns, rows }) => 1.5 * columns * rows,
  build({ columns, rows, seed }) {
    const random = seededRandom(seed);
    const shaken = (position: number): number => position + 0.7 * (random() - 0.5);
    const graph = new GraphBuilder();
    const candidates: { a: number; b: number; turn: number }[] = [];
    for (let v = 0; v < columns * rows; v++) {
      graph.vertex(shaken(Math.floor(v / rows)), shaken(v % rows));
      if (v % rows > 0) candidates.push({ a: v - 1, b: v, turn: random() });
      if (v >= rows) candidates.push({ a: v - rows, b: v, turn: random() });
    }
    const link = identity(columns * rows);
    for (const { a, b } of candidates.sort((p, q) => p.turn - q.turn)) {
      const [rootA, rootB] = [findRoot(link, a), findRoot(link, b)];
      link[rootA] = rootB;
      if (rootA !== rootB || random() < 0.35) graph.edge(a, b, graph.distance(a, b));
    }
    return graph.finish();
  },
};
