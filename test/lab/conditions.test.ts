import katex from 'katex';
import { expect, test } from 'vitest';
import { compile } from '../../src/formulation/compile.ts';
import { statementOf } from '../../src/formulation/statement.ts';
import { pieceRole, setPieceCondition, setPieceRole } from '../../src/lab/edits/boundaries.ts';
import { withoutControls } from '../../src/lab/edits/conditions.ts';
import { asElastic } from '../../src/lab/edits/kinds.ts';
import { setRole, vertexRoles } from '../../src/lab/edits/roles.ts';
import { listedGraph } from '../../src/problem/buildGraph.ts';
import { EXAMPLES } from '../../src/problem/examples.ts';
import { poissonOn } from '../../src/problem/shapes.ts';

const SIDES = ['left', 'right', 'bottom', 'top'];
const cooled = {
  ...poissonOn({ kind: 'box', cells: [2, 2] }),
  boundary: [{ on: 'all', robin: 2, neumann: 3 }],
};
const path = {
  ...cooled,
  domain: {
    kind: 'graph',
    vertices: ['a', '$b$', 'c'].map((id) => ({ id })),
    edges: [
      { from: 'a', to: '$b$' },
      { from: '$b$', to: 'c' },
    ],
  },
  boundary: [{ on: ['a', '$b$'], robin: 2, neumann: 3 }],
  control: { kind: 'neumann', on: ['c'] },
};
const stated = (problem, known) =>
  statementOf(compile(problem), known).conditions.map(
    ({ tex, where }) => `${tex.replace(/\\,|\\textstyle|[\\{}]/g, '')} ${where}`,
  );

test('a Robin condition stays under a Neumann control, and beside a changed flux', () => {
  expect(pieceRole(cooled, 'top')).toBe('robin');
  const controlled = setPieceRole(cooled, SIDES, 'top', 'neumann control');
  const changed = setPieceCondition(controlled, SIDES, 'top', 'neumann', 5);
  expect(changed.boundary).toEqual([
    { on: ['left', 'right', 'bottom'], robin: 2, neumann: 3 },
    { on: ['top'], robin: 2, neumann: 5 },
  ]);
  expect(pieceRole(changed, 'top')).toBe('neumann control');
  expect(setPieceRole(changed, SIDES, 'top', 'robin').boundary).toEqual(changed.boundary);
  expect(setPieceRole(changed, SIDES, 'top', 'neumann').boundary[1]).toEqual({
    on: ['top'],
    neumann: 5,
  });
  expect(setPieceRole(changed, SIDES, 'top', 'dirichlet').boundary[1]).toEqual({
    on: ['top'],
    dirichlet: 0,
  });
});

test('a vertex is Robin again when it stops being a Neumann control', () => {
  const graph = listedGraph(path.domain);
  const controlled = setRole(path, graph, ['a'], 'control');
  expect(vertexRoles(controlled, graph).get(0)).toBe('control');
  expect(withoutControls(controlled, ['a'])).toEqual(path);
  expect(vertexRoles(path, graph).get(0)).toBe('robin');
  expect(setRole(path, graph, ['a'], 'free').boundary).toEqual([
    { on: ['$b$'], robin: 2, neumann: 3 },
  ]);
});

test('the statement gives each vertex the condition that holds there', () => {
  expect(stated(path, { all: ['a', '$b$', 'c'] })).toEqual([
    'sum partial_n y = u at c',
    'sum partial_n y + 2y = 3 at a, $b$',
  ]);
  const byRule = { ...path, control: { kind: 'neumann', on: { rule: 'leaves' } } };
  expect(stated(byRule, { ruled: ['a', 'c'] })).toEqual([
    'sum partial_n y + 2y = 3 + u at a',
    'sum partial_n y + 2y = 3 at $b$',
    'sum partial_n y = u at the other controls',
    'sum partial_n y = 0 at the other vertices',
  ]);
});

test('the statement covers the boundary of a mesh, for either physics', () => {
  expect(stated(cooled)).toEqual(['partial_n y + 2y = 3 on the boundary']);
  expect(stated(setPieceRole(cooled, SIDES, 'top', 'dirichlet control'), { all: SIDES })).toEqual([
    'y = u on top',
    'partial_n y + 2y = 3 on left, right, bottom',
  ]);
  expect(stated(asElastic(cooled, SIDES, [0, 0, 0, 1, 1, 0]), { all: SIDES })).toEqual([
    'y = 0 on left',
    'sigma(y) n = 0 on the rest',
  ]);
});

test('the statement of every example is sound TeX', () => {
  for (const example of EXAMPLES) {
    const { tex, conditions } = statementOf(compile(example));
    for (const source of [tex, ...conditions.map((condition) => condition.tex)])
      expect(katex.renderToString(source, { strict: 'error' })).toContain('katex');
  }
});
