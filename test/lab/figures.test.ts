import { expect, test } from 'vitest';
import { problemInFigure } from '../../src/formats/link.ts';
import { flatAxes } from '../../src/lab/export/axes.ts';
import { DepthLayers } from '../../src/lab/export/layers.ts';
import { pgfplots } from '../../src/lab/export/pgfplots.ts';
import { colourScale, recoloured, share, ticks } from '../../src/lab/views/colours.ts';
import { comparedViews } from '../../src/lab/views/comparison.ts';
import { scaleOf } from '../../src/lab/views/fields.ts';

const frame = (samples, ...state) => ({ samples, time: 0, state: Float64Array.from(state) });

test('a logarithmic scale has its decades evenly apart, and a chosen range always rises', () => {
  const scale = colourScale('y', Float64Array.of(0, 100), false, false);
  const chosen = (colouring) => recoloured(scale, new Map([['y', colouring]]), false);
  expect(ticks(chosen({ log: true }))).toEqual([0.01, 0.1, 1, 10, 100]);
  expect([-1, 1, 1000].map((value) => share(chosen({ log: true }), value))).toEqual([0, 0.5, 1]);
  for (const range of [{ low: 200 }, { high: -5 }, { high: 0, log: true }, { low: 200, log: true }])
    expect(chosen(range).max).toBeGreaterThan(chosen(range).min);
  for (const map of ['inferno', 'cividis', 'grey'])
    expect(chosen({ map }).shades.join('')).toMatch(/^(#[\da-f]{6}){96}$/);
});

test('a field of both signs gets the diverging map, but not for a slight undershoot', () => {
  expect(scaleOf('state', frame(1, -1, 2), false)).toMatchObject({ signed: true, min: -2, max: 2 });
  expect(scaleOf('state', frame(1, -0.01, 2), false).signed).toBe(false);
});

test('a pinned answer on coarser edges is subtracted at the same places', () => {
  const [, , change] = comparedViews(frame(2, 1, 1, 1, 5, 5, 5), frame(1, 0, 2, 4, 8), 'adjoint');
  expect([...change.frame.state]).toEqual([1, 0, -1, 1, -1, -3]);
});

test('the ticks of a zoomed picture stand at their coordinates', () => {
  const place = (x, y) => [1000 * x - 400, 700 - 1000 * y, 0];
  const rulers = ['x', 'y'].map((label) => ({ label, min: 10, max: 20 }));
  const axes = flatAxes(rulers, place, { left: 0, right: 300, top: 0, bottom: 200 });
  axes.forEach(({ ticks: own }, axis) => {
    expect(own.length).toBeGreaterThan(1);
    for (const { at, value } of own)
      expect(at[axis]).toBeCloseTo(place((value - 10) / 10, (value - 10) / 10)[axis], 9);
  });
});

test('pgfplots gets every digit, and the labels as text', () => {
  const series = ['a_b', '\\input{x}'].map((name) => ({ name, x: [1, 2], y: [1 / 3, null] }));
  const text = pgfplots(
    { x: { title: '50%' }, y: { title: 'r', log: true }, series },
    { millimetres: 80, points: 9 },
  );
  for (const part of [
    'width=80mm',
    'xlabel={50\\%}',
    'ymode=log',
    `(1, ${1 / 3})`,
    '(2, nan)',
    '\\addlegendentry{a\\_b}',
  ])
    expect(text).toContain(part);
  expect(text).not.toContain('\\input');
});

test('a picture without a problem is refused', async () => {
  await expect(problemInFigure(new Blob(['<svg/>']))).rejects.toThrow('carries no problem');
});

test('a flat picture keeps a shape whose depth is rounded past the others', () => {
  const layers = new DepthLayers([[0, 0, 0.1]], 1);
  layers.add((0.1 + 0.1 + 0.1) / 3, 'fill="red"', 'M0 0');
  expect(layers.elements()).toEqual(['<path fill="red" d="M0 0"/>']);
});
