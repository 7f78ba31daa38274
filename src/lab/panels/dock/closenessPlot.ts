import type { Frame } from '../../../results/frames.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';

const MOST_POINTS = 400;

/** The state from its least value to its greatest, with the target at the same places. */
export function closenessPlot({ state, target }: Frame): PlotSpec {
  const count = Math.min(state.length, MOST_POINTS);
  const sorted = Array.from({ length: count }, (_, k) =>
    Math.floor((k * state.length) / count),
  ).sort((a, b) => state[a] - state[b]);
  const x = sorted.map((_, k) => (100 * k) / Math.max(1, sorted.length - 1));
  const at = (values: Float64Array): number[] => sorted.map((place) => values[place]);
  return {
    name: 'State against target',
    x: { title: 'Places, in order of the state (%)' },
    y: { title: 'Value' },
    series: [
      { name: 'State', x, y: at(state) },
      ...(target ? [{ name: 'Target', x, y: at(target), style: 'dots' as const }] : []),
    ],
  };
}
