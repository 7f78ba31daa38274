import { degrees, type Graph } from './graph.ts';
import { seededRandom } from './random.ts';

export type VertexRule =
  | { rule: 'leaves' }
  | { rule: 'hubs'; count: number }
  | { rule: 'random'; count: number; seed?: number };

/** The vertices that a rule picks, in rising order, from those on an edge and not `excluded`. */
export function pickVertices(graph: Graph, rule: VertexRule, excluded: Set<number>): number[] {
  const degree = degrees(graph);
  const pool = [...degree.keys()].filter((v) => degree[v] > 0 && !excluded.has(v));
  if (rule.rule === 'leaves') return pool.filter((v) => degree[v] === 1);

  const count = Math.min(rule.count, pool.length);
  if (rule.rule === 'hubs') pool.sort((a, b) => degree[b] - degree[a]);
  else {
    // Drawn from the front, so that a larger count keeps the vertices of a smaller one.
    const random = seededRandom(rule.seed ?? 1);
    for (let i = 0; i < count; i++) {
      const j = i + Math.floor(random() * (pool.length - i));
      [pool[i], pool[j]] = [pool[j], pool[i]];
    }
  }
  return pool.slice(0, count).sort((a, b) => a - b);
}
