import { expect, test } from 'vitest';
import { loadDatasetGraph } from '../../src/cli/datasets.ts';
import { solve } from '../../src/cli/library.ts';
import { edgeFingerprint } from '../../src/domain/datasets.ts';
import { distances } from '../../src/domain/geography.ts';
import { components, contractZeroEdges, degrees } from '../../src/domain/graph.ts';
import { pickVertices } from '../../src/domain/vertexRules.ts';
import { meshGraph } from '../../src/discretise/graph/mesh.ts';
import { buildGraph, listedGraph } from '../../src/problem/buildGraph.ts';
import { lacksDataset, paperProblem, reference } from '../support/problems.ts';

const build = (domain) => buildGraph(domain, loadDatasetGraph);

test.each([
  [{ kind: 'star', rays: 5 }, 6, 5],
  [{ kind: 'tree', branching: 2, depth: 3 }, 15, 14],
  [{ kind: 'lattice', columns: 4, rows: 3 }, 12, 17],
  [{ kind: 'honeycomb', columns: 1, rows: 1 }, 6, 6],
  [{ kind: 'honeycomb', columns: 3, rows: 2 }, 22, 27],
  [{ kind: 'erdos-renyi', vertices: 9, probability: 1 }, 9, 36],
  [{ kind: 'preferential-attachment', vertices: 50, links: 3 }, 50, 144],
])('%o is connected, with %i vertices and %i edges', async (domain, vertices, edges) => {
  const graph = await build(domain);
  expect([graph.ids.length, graph.from.length]).toEqual([vertices, edges]);
  expect(new Set(components(graph)).size).toBe(1);
});

test('the L-shaped grid is the reference problems’ graph', async () => {
  const [ours, theirs] = [
    await build({ kind: 'l-shape' }),
    listedGraph(reference('graph-l-upper-bound').domain),
  ];
  expect([ours.ids, ours.x, ours.y]).toEqual([theirs.ids, theirs.x, theirs.y]);
  expect(edgeFingerprint(ours)).toBe(edgeFingerprint(theirs));
});

test.each(['honeycomb', 'lattice', 'roads', 'star'])(
  '%s is drawn with its true lengths',
  async (kind) => {
    const graph = await build({ kind });
    expect([...distances(graph)]).toEqual(
      Array.from(graph.length, (length) => expect.closeTo(length, 12)),
    );
    expect(new Set(components(graph)).size).toBe(1);
  },
);

test('Erdős–Rényi has the binomial number of edges', async () => {
  const { from } = await build({ kind: 'erdos-renyi', vertices: 1000, probability: 0.1, seed: 5 });
  expect(Math.abs(from.length - 49_950)).toBeLessThan(4 * Math.sqrt(49_950 * 0.9));
});

test('a seed means the same graph and the same controls in every release', async () => {
  const fingerprints = [];
  for (const kind of ['erdos-renyi', 'preferential-attachment', 'roads']) {
    fingerprints.push(edgeFingerprint(await build({ kind, seed: 7 })));
  }
  const picked = pickVertices(
    await build({ kind: 'l-shape' }),
    { rule: 'random', count: 4, seed: 7 },
    new Set(),
  );
  expect([fingerprints, picked].join(' ')).toMatchInlineSnapshot(
    `"4239660035,781948777,765604789 6,37,49,58"`,
  );
});

test('rules pick leaves and hubs, and pass over excluded vertices', async () => {
  const star = await build({ kind: 'star', rays: 3 });
  expect(pickVertices(star, { rule: 'leaves' }, new Set([2]))).toEqual([1, 3]);
  expect(pickVertices(star, { rule: 'hubs', count: 1 }, new Set())).toEqual([0]);
});

test('a degree of latitude is 111.2 km, and one of longitude half that at 60°', () => {
  const lengths = distances({
    geographic: true,
    x: [0, 0, 1],
    y: [59, 60, 60],
    from: [0, 1],
    to: [1, 2],
  });
  expect([...lengths]).toEqual([expect.closeTo(111.195, 2), expect.closeTo(55.597, 2)]);
});

test('contracting an edge keeps the merged id as an alias', async () => {
  const path = await build({ kind: 'lattice', columns: 4, rows: 1 });
  const contracted = contractZeroEdges({ ...path, length: Float64Array.of(1, 0, 2) });
  expect(contracted).toMatchObject({ ids: ['1', '2', '4'], aliases: new Map([['3', 1]]) });
  expect([...degrees(contracted)]).toEqual([1, 2, 1]);
});

test('h gives ceil(length / h) intervals, whatever the quotient rounds to', () => {
  const mesh = meshGraph({ ids: [], length: Float64Array.of(1.1, 0.3, 0.31, 0.01) }, { h: 0.1 });
  expect([...mesh.intervals]).toEqual([11, 3, 4, 1]);
});

const minnesota = { kind: 'dataset', name: 'minnesota', lengths: 'geographic' };

test.skipIf(lacksDataset({ domain: minnesota }))(
  'Minnesota solves with geographic lengths',
  async () => {
    const control = { kind: 'dirichlet', on: ['1080', '65'] };
    const answer = await solve(paperProblem(minnesota, { control, mesh: { h: 1 } }));
    expect([answer.graph.vertices.length, answer.graph.from.length]).toEqual([2638, 3299]);
    expect(Object.keys(answer.controls)).toEqual(['65', '1080']);
    expect(answer).toMatchObject({
      converged: true,
      warnings: [
        expect.stringMatching(/length zero.*"1080"/),
        expect.stringMatching(/2 separate pieces.*no control/),
      ],
    });
  },
);
