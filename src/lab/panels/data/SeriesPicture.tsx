import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import type { Series } from '../../../problem/problem.ts';
import { extremes } from '../../views/colours.ts';

/** A long table is drawn by the least and the greatest value in each of so many strips. */
const STRIPS = 300;

function outline({ t, values }: Series): string {
  const [low, high] = extremes(values);
  const span = t.at(-1)! - t[0];
  const height = (value: number): number => (high > low ? (high - value) / (high - low) : 0.5);
  const strips = new Map<number, number[]>();
  t.forEach((time, k) => {
    const strip = span > 0 ? Math.round((STRIPS * (time - t[0])) / span) : 0;
    const y = height(values[k]);
    const [first = y, top = y, bottom = y] = strips.get(strip) ?? [];
    strips.set(strip, [first, Math.min(top, y), Math.max(bottom, y), y]);
  });
  const points = [...strips].flatMap(([strip, heights]) =>
    heights.map((y) => `${strip / STRIPS},${y}`),
  );
  return [...points, `1,${height(values.at(-1)!)}`].join(' ');
}

export function describeSeries({ t, values }: Series): string {
  const [low, high] = extremes(values).map((value) => formatNumber(value));
  return `${low} to ${high}, for t from ${formatNumber(t[0])} to ${formatNumber(t.at(-1)!)}`;
}

export function SeriesPicture({ series }: { series: Series }): JSX.Element {
  return (
    <svg
      className="series"
      viewBox="0 0 1 1"
      preserveAspectRatio="none"
      role="img"
      aria-label={describeSeries(series)}
    >
      <polyline points={outline(series)} />
    </svg>
  );
}
