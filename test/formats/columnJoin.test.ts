import { expect, test } from 'vitest';
import { carrierOfTable, joinColumns } from '../../src/formats/columnJoin.ts';
import { readSeries, writeSeries } from '../../src/formats/seriesTable.ts';

const vertices = { on: 'vertex', ids: ['a', 'b', '__proto__'] };
const edges = { on: 'edge', ends: ['ab', 'bc', 'bc', 'ca'].map(([from, to]) => ({ from, to })) };
const cells = { on: 'cell', count: 3 };
const valuesOf = ({ columns }) =>
  columns.map(({ name, values }) => [name, Object.fromEntries(values)]);

test('vertices are joined by id, and all that is left out is named', () => {
  const join = joinColumns(
    'Survey\nlabel;ID;constructor\nx;__proto__;1,5\ny;zz;2\nz;a;NA\n',
    vertices,
  );
  expect(valuesOf(join)).toEqual([['constructor', { 2: 1.5, 0: null }]]);
  expect(join).toMatchObject({ key: ['ID'], matched: 2, unmatched: [{ line: 4, id: 'zz' }] });
  expect(join.notes).toEqual([
    'Line 1 is taken for a title: "Survey".',
    'The column "label" holds no numbers (line 3 has "x"), and is left out.',
  ]);
});

test('edges are joined by their ends in either direction, or by number', () => {
  const byEnds = joinColumns('from,to,r\na,b,1\na,c,2', edges);
  expect(valuesOf(byEnds)).toEqual([['r', { 0: 1, 3: 2 }]]);
  expect(byEnds.notes[0]).toMatch(/against its direction: 1, first in line 3/);
  expect(valuesOf(joinColumns('number,from,to,r\n2,b,c,5', edges))).toEqual([['r', { 2: 5 }]]);
  expect(valuesOf(joinColumns('edge\tr\n1\t7', edges))).toEqual([['r', { 1: 7 }]]);
});

test.each([
  ['id,r\na,1\nb,2\na,3', vertices, 'line 4: "a" was already given in line 2'],
  ['id,r\na,1\nb,wide', vertices, 'line 3: "wide" under "r" is not a finite number'],
  ['id,r\na,1\nb,1e999', vertices, 'line 3: "1e999"'],
  ['id\tr\na\t1,234', vertices, 'line 2: "1,234" could mean 1234 or 1.234'],
  ['id,r\na,1,5', vertices, 'line 2: there are 3 values under 2 headings'],
  ['id p q\na 1 2\nb 1', vertices, 'line 3: there are 2 values under 3 headings'],
  ['id,r,r\na,1,2', vertices, 'line 1: two columns are called "r"'],
  ['id,r\n,1', vertices, 'line 2: the id is missing'],
  ['a,1\nb,2', vertices, 'line 1: expected headings, with a column "id"'],
  ['id,r\nzz,1', vertices, 'line 2: "zz" is not in the domain'],
  ['from,to,r\nb,c,1', edges, 'line 2: the edges 1, 2 all run between "b" and "c"'],
  [
    'number,from,to,r\n0,b,c,1',
    edges,
    'line 2: the edge between "b" and "c" has the number 1 or 2',
  ],
  ['cell,k\n1,5\n2,5\n3,5', cells, 'line 4: the numbers seem to count from 1'],
  ['cell,k\n0.5,5', cells, 'line 2: "0.5" is not a whole number'],
  ['cell,k\n0,2', { ...cells, on: 'region' }, 'line 2: a region is 1 or 0'],
])('%j is refused', (text, target, message) => {
  expect(() => joinColumns(text, target)).toThrow(message);
});

test('the headings tell what the rows are', () => {
  expect(carrierOfTable('id,from,to,r', ['vertex', 'edge'])).toBe('edge');
  expect(carrierOfTable('Title\n"cell";"k"', ['point', 'cell'])).toBe('cell');
  expect(carrierOfTable('number,k', ['point', 'cell'])).toBeUndefined();
});

test.each([
  '0, 1\n0.5, -2.5',
  'time;flow\n0;1\n0,5;-2,5',
  '0 1\n0,5 -2,5',
  'flow,time (s)\n1,0\n-2.5,0.5',
  '# t v\n0\t1\n.5\t−2.5\n',
])('%j is a table in time', (text) => {
  const { series } = readSeries(text);
  expect(series).toEqual({ t: [0, 0.5], values: [1, -2.5] });
  expect(readSeries(writeSeries(series)).series).toEqual(series);
});

test.each([
  ['0,1\n0,2', 'line 2: the times must rise'],
  ['0,1\n1,\n2,3', 'line 2: expected a time and a value'],
  ['0,1\n#DIV/0!,2', 'line 2: "#DIV/0!" under "time"'],
  ['0,1,2', 'line 1: there are more than two columns'],
])('%j is no table in time', (text, message) => {
  expect(() => readSeries(text)).toThrow(message);
});
