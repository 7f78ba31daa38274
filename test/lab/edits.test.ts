import { expect, test } from 'vitest';
import { chainEdges, shortestPath } from '../../src/domain/paths.ts';
import { solve } from '../../src/index.ts';
import {
  asDrawing,
  remove,
  renameVertex,
  splitEdge,
  namesChangedBySplit,
} from '../../src/lab/edits/drawing.ts';
import { setOwnBound } from '../../src/lab/edits/roles.ts';
import { geometryOf, pointOnEdge } from '../../src/lab/geometry/edgeCourses.ts';
import { buildGraph, listedGraph } from '../../src/problem/buildGraph.ts';
import { expectAgreement, paperProblem, reference } from '../support/problems.ts';

const star = reference('graph-star');

test.each(['tree', 'roads', 'erdos-renyi'])(
  'turning %s into a drawing keeps its answer',
  async (kind) => {
    const problem = paperProblem({ kind });
    const graph = await buildGraph(problem.domain, null);
    const place = (values, wave) =>
      values.map((value, v) => (Number.isNaN(value) ? wave(v) : value));
    const drawing = asDrawing(problem, graph, {
      x: place(graph.x, Math.sin),
      y: place(graph.y, Math.cos),
    });
    expectAgreement((await solve(drawing)).controls, (await solve(problem)).controls, 1e-11);
  },
);

test('splitting an edge at a node keeps the answer, formulas in s included', async () => {
  const problem = {
    ...star,
    mesh: { h: 0.125 },
    equation: { reaction: '1 + s', source: 'sin(3*s)' },
  };
  const split = splitEdge(problem, 1, 0.25, { x: 0.54 / 4, y: 0.841 / 4 }, [0.25, 0.75]);
  expectAgreement((await solve(split)).controls, (await solve(problem)).controls, 1e-12);
});

test('renaming and deleting a vertex reach its edges, its role and its bounds', () => {
  const graph = listedGraph(star.domain);
  const bounded = setOwnBound(
    setOwnBound(star, graph, ['tip0', 'tip1'], 'upper', 1),
    graph,
    ['tip0'],
    'upper',
  );
  const renamed = renameVertex(bounded, 2, 'east');
  expect([renamed.domain.edges[1].to, renamed.control.on[1], renamed.control.bounds]).toEqual([
    'east',
    'east',
    [{ on: ['east'], upper: 1 }],
  ]);
  const smaller = remove(renamed, [2], [0]);
  expect([smaller.domain.edges.length, smaller.control.on.length, smaller.control.bounds]).toEqual([
    4,
    5,
    undefined,
  ]);
});

test('loops and parallel edges are drawn apart', () => {
  const edges = ['ab', 'ba', 'ab', 'aa', 'aa'].map(([from, to]) => ({ from, to }));
  const graph = listedGraph({
    vertices: [
      { id: 'a', x: 0, y: 0 },
      { id: 'b', x: 1, y: 0 },
    ],
    edges,
  });
  const middles = edges.map((_, e) => pointOnEdge(geometryOf({ graph, positions: graph }), e, 0.5));
  const gaps = middles.flatMap(([x, y], e) =>
    middles.slice(0, e).map(([u, v]) => Math.hypot(x - u, y - v)),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(0.15);
});

test('paths go by length, and picked edges are turned to join up', () => {
  const edges = [
    ['a', 'c', 5],
    ['b', 'a', 1],
    ['b', 'c', 1],
  ].map(([from, to, length]) => ({ from, to, length }));
  const graph = listedGraph({ vertices: [...'abcd'].map((id) => ({ id })), edges });
  const viaB = [
    { edge: 1, reversed: true },
    { edge: 2, reversed: false },
  ];
  expect([shortestPath(graph, 0, 2), shortestPath(graph, 0, 3), chainEdges(graph, [1, 2])]).toEqual(
    [viaB, null, viaB],
  );
});

test('a split tells of the names whose meaning it cannot keep', () => {
  const using = (equation) =>
    namesChangedBySplit({
      version: 1,
      domain: { kind: 'star' },
      control: {},
      target: 's',
      equation,
    });
  expect(using({ reaction: 's' })).toEqual([]);
  expect(using({ reaction: '1/length', advection: 'sin(s)' })).toEqual(['length', 's']);
});
