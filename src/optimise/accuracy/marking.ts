// Which cells to bisect, and how often: so that the error is spread evenly over the cells that result.
import type { Indicator } from './indicators.ts';

/** By dimension: the bisections of one cell in one round. */
const MOST_DEPTH = [0, 6, 8, 9];
/** By dimension: the new cells for each that one indicator asks for. Neighbours are cut too, and the others mark as well. */
const CLOSURE = [0, 1.2, 2, 4];
/** A cell with less than this share of the largest squared error is left alone. */
const NEGLIGIBLE = 1e-12;
const SEARCH_STEPS = 20;

/** The depths that leave no cell's error above a threshold, which is as low as `growth` times the cells allow. */
function depthsFor({ squares, order }: Indicator, dimension: number, growth: number): Int8Array {
  // One bisection halves a cell's measure, and takes 2^(1 / dimension) off its size.
  const gain = 1 + (2 * order) / dimension;
  const largest = squares.reduce((a, b) => Math.max(a, b), 0);
  const levels = squares.map((value) =>
    value > NEGLIGIBLE * largest ? Math.log2(value / largest) / gain : -Infinity,
  );
  const depthAt = (level: number, threshold: number): number =>
    Math.min(MOST_DEPTH[dimension], Math.max(0, Math.ceil(level - threshold)));
  let [low, high] = [Math.log2(NEGLIGIBLE) / gain, 0];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (low + high) / 2;
    let cells = 0;
    for (let k = 0; k < levels.length; k++) cells += 1 << depthAt(levels[k], middle);
    if (cells > growth * levels.length) low = middle;
    else high = middle;
  }
  return new Int8Array(levels.length).map((_, k) => depthAt(levels[k], low));
}

/** The indicators have different units, so each marks for itself. */
export function markCells(
  indicators: Indicator[],
  dimension: number,
  growth: number,
): Int8Array | undefined {
  const each = indicators.map((indicator) =>
    depthsFor(indicator, dimension, 1 + (growth - 1) / CLOSURE[dimension]),
  );
  const depths = each[0]?.map((_, cell) =>
    each.reduce((most, own) => Math.max(most, own[cell]), 0),
  );
  return depths?.some(Boolean) ? depths : undefined;
}
