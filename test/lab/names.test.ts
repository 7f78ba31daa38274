import { expect, test } from 'vitest';
import { scopeOf } from '../../src/formulation/scope.ts';
import { checkEdit } from '../../src/lab/edits/difference.ts';
import { asElastic, asScalar } from '../../src/lab/edits/kinds.ts';
import { formulasUsing, unknownNames } from '../../src/lab/edits/names.ts';
import {
  addParameter,
  renameParameter,
  setRange,
  slideParameter,
  SLIDER_STEPS,
  stepOfValue,
  typeParameter,
  valueAtStep,
} from '../../src/lab/edits/parameters.ts';
import { saveSeries } from '../../src/lab/edits/series.ts';
import { stemAt, suggestionsFor } from '../../src/lab/edits/suggestions.ts';
import { sliderOf } from '../../src/problem/parameters.ts';
import { poissonOn } from '../../src/problem/shapes.ts';

const problem = {
  version: 1,
  parameters: { e3: 2, min: 1 },
  series: { pulse: { t: [0], values: [1] } },
  domain: {
    kind: 'graph',
    vertices: [
      { id: 'e3', data: { x: 1, gappy: 1 } },
      { id: 'b', data: { x: 2 } },
    ],
    edges: [{ from: 'e3', to: 'b', source: 'e3', data: { 'flow rate': 1 } }],
  },
  equation: { reaction: `1e3*e3 + data('e3') + e33`, capacity: 'min(min, 2)' },
  boundary: [{ on: ['e3'], robin: 'e3·2' }],
  control: { kind: 'neumann', on: ['e3'], bounds: [{ on: ['e3'], upper: 'e3' }] },
  target: 'pulse',
  beta: 1,
};

test('formulas follow a renamed parameter, and nothing else changes', () => {
  const renamed = renameParameter(problem, 'e3', 'a "b"');
  const written = String.raw`data("a \"b\"")`;
  expect(renamed.equation.reaction).toBe(`1e3*${written} + ${written} + e33`);
  expect(renamed.boundary).toEqual([{ on: ['e3'], robin: `${written}·2` }]);
  expect(renamed.control.bounds).toEqual([{ on: ['e3'], upper: written }]);
  expect(renamed.domain.edges[0]).toMatchObject({ from: 'e3', source: written });
  expect(renameParameter(renamed, 'a "b"', 'k').equation.reaction).toBe('1e3*k + k + e33');

  const other = renameParameter(problem, 'min', '__proto__');
  expect(other.equation.capacity).toBe('min(__proto__, 2)');
  expect(JSON.stringify(other.parameters)).toBe('{"e3":2,"__proto__":1}');
  expect(other.domain).toBe(problem.domain);
});

test('a name cannot be given twice', () => {
  for (const name of ['pi', 'pulse', 'flow rate', 'min']) {
    expect(() => addParameter(problem, name)).toThrow('is already');
    expect(() => renameParameter(problem, 'e3', name)).toThrow('is already');
  }
  expect(addParameter(problem, 'constructor').parameters.constructor).toBe(1);
});

test('a table is renamed and changed in one step', () => {
  const table = { t: [0, 1], values: [1, 2] };
  const saved = saveSeries(problem, 'wave', table, 'pulse');
  expect([saved.series, saved.target]).toEqual([{ wave: table }, 'wave']);
  expect(() => saveSeries(problem, 'pulse', table)).toThrow('is already');
});

test('uses and unknown names are found', () => {
  expect(formulasUsing(problem, { name: 'min', kind: 'parameter' })).toEqual(['min(min, 2)']);
  expect(unknownNames('sin(k*x) + 2e-3*data("a b")*k', scopeOf(problem))).toEqual(['k', 'a b']);
});

test('the range holds still while the slider moves, and grows for a typed value', () => {
  const slid = slideParameter(slideParameter(problem, 'e3', SLIDER_STEPS), 'e3', 50);
  expect(slid.parameters.e3).toEqual({ value: 1, min: 0, max: 4 });
  expect(typeParameter(slid, 'e3', 9).parameters.e3).toEqual({ value: 9, min: 0, max: 9 });
  const log = setRange(slid, 'e3', { log: true });
  expect(sliderOf(log.parameters.e3)).toEqual({ min: 0.01, max: 4, log: true });
  expect(() => typeParameter(log, 'e3', 0)).toThrow('must be positive');
});

test.each([
  { min: -1, max: 2.3, log: false },
  { min: 1000, max: 1000.001, log: false },
  { min: 1e-9, max: 7, log: true },
])('every step of the slider %j has a value of its own', (range) => {
  for (let step = 0; step <= SLIDER_STEPS; step++)
    expect(stepOfValue(range, valueAtStep(range, step))).toBe(step);
});

test('an edit is checked without reading a domain that it left alone', () => {
  const unread = new Proxy([], { get: () => expect.unreachable('the edges were read') });
  const before = { ...problem, domain: { ...problem.domain, edges: unread } };
  expect(() => checkEdit(slideParameter(before, 'e3', 3), before)).not.toThrow();
  expect(() => checkEdit({ ...before, beta: -1 }, before)).toThrow('beta');
});

test('parameters and tables outlast a change of the physics', () => {
  const names = { parameters: problem.parameters, series: problem.series };
  const elastic = asElastic(
    { ...poissonOn({ kind: 'box', cells: [2, 2] }), ...names },
    ['left'],
    [0, 0, 0, 1, 1, 0],
  );
  expect(asScalar(elastic)).toMatchObject(names);
});

test('only names that are valid in the place are suggested', () => {
  const timed = { ...problem, time: { end: 1, steps: 2 } };
  const names = (place) =>
    suggestionsFor(timed, place)
      .filter(({ note }) => note !== 'function')
      .map(({ written }) => written)
      .join(' ');
  expect(names({})).toBe('e3 min pulse data("x") data("flow rate") x y t s pi e length');
  expect(names({ atVertices: true, timeless: true, unplaced: true })).toBe('e3 min data("x") pi e');
});

test('a suggestion replaces the whole name at the caret', () => {
  expect(stemAt('2*radus+1', 5)).toEqual({ text: 'rad', start: 2, end: 7 });
  expect(stemAt('1+data("flow r")', 14)).toEqual({ text: 'flow r', start: 2, end: 16 });
  expect(stemAt('1e', 2)).toBeUndefined();
});
