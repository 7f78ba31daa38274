// Which cells to bisect, and how often: so that the error is spread evenly over the cells that result.
import { distanceBetween, extentOf, type Mesh } from '../../domain/mesh/mesh.ts';
import type { Indicator } from './indicators.ts';

/** By dimension: the bisections of one cell in one round. */
const MOST_DEPTH = [0, 6, 8, 9];
/** By dimension: the new cells for each that one indicator asks for. Neighbours are cut too, and the others mark as well. */
const CLOSURE = [0, 1.2, 2, 4];
/** A cell with less than this share of the largest squared error is left alone. */
const NEGLIGIBLE = 1e-12;
const SEARCH_STEPS = 16;
/** A point is singular if its cells hold this share of a squared error, and this many times the mean. */
const LEAST_SHARE = 0.1;
const SINGULAR = 10;
/** They are halved so often in one round at most, and not below this share of the domain. */
const MOST_HALVINGS = 6;
const FINEST = 1e-9;

export interface Aim {
  dimension: number;
  /** An indicator of order k is to fall by this factor to the power k, as if all cells were so many times smaller. */
  fineness: number;
  /** But the cells grow in number by about this factor at most. */
  growth: number;
}

/** The depths that leave no cell's error above a threshold, which is as high as the aim allows. */
function depthsFor({ squares, order }: Indicator, { dimension, fineness, growth }: Aim): Int8Array {
  // One bisection halves a cell's measure, and divides its size by 2^(1 / dimension).
  const gain = (2 * order) / dimension;
  const most = MOST_DEPTH[dimension];
  const remaining = Array.from({ length: most + 1 }, (_, depth) => 2 ** (-gain * depth));
  const largest = squares.reduce((a, b) => Math.max(a, b), 0);
  const levels = squares.map((value) =>
    value > NEGLIGIBLE * largest ? Math.log2(value / largest) / (1 + gain) : -Infinity,
  );
  const depthAt = (level: number, threshold: number): number =>
    Math.min(most, Math.max(0, Math.ceil(level - threshold)));
  const wanted = squares.reduce((a, b) => a + b, 0) / fineness ** (2 * order);
  const mostCells = (1 + (growth - 1) / CLOSURE[dimension]) * levels.length;
  let [low, high] = [Math.log2(NEGLIGIBLE) / (1 + gain), 0];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (low + high) / 2;
    let cells = 0;
    let left = 0;
    for (let k = 0; k < levels.length; k++) {
      const depth = depthAt(levels[k], middle);
      cells += 1 << depth;
      left += squares[k] * remaining[depth];
    }
    if (left <= wanted || cells > mostCells) low = middle;
    else high = middle;
  }
  return new Int8Array(levels.length).map((_, k) => depthAt(levels[k], low));
}

/** The indicators have different units, so each marks for itself. */
export function markCells(indicators: Indicator[], aim: Aim): Int8Array | undefined {
  const each = indicators.map((indicator) => depthsFor(indicator, aim));
  const depths = each[0]?.map((_, cell) =>
    each.reduce((most, own) => Math.max(most, own[cell]), 0),
  );
  return depths?.some(Boolean) ? depths : undefined;
}

/** For each point, how often to bisect the cells at it. Where they hold much of the error it is singular, and falls only as their size. */
export function markSingularities(
  indicators: Indicator[],
  mesh: Mesh,
  { dimension, fineness, growth }: Aim,
): Int8Array {
  const {
    points,
    blocks: [{ size, nodes }],
  } = mesh;
  const focus = new Int8Array(points.length / 3);
  const finest = FINEST * extentOf(mesh);
  const gained = Math.log2(Math.min(fineness, growth ** (1 / dimension)));
  for (const { squares, order } of indicators) {
    const total = squares.reduce((a, b) => a + b, 0);
    const shares = new Float64Array(focus.length);
    nodes.forEach((point, k) => (shares[point] += squares[Math.floor(k / size)] / total));
    const fair = (SINGULAR * size) / focus.length;
    nodes.forEach((point, k) => {
      if (!(shares[point] > Math.max(fair, LEAST_SHARE))) return;
      const other = nodes[k % size ? k - 1 : k + 1];
      const side = distanceBetween(points, point, other);
      const halvings = Math.min(
        Math.log2(shares[point] / LEAST_SHARE) + 2 * order * gained,
        MOST_HALVINGS,
        Math.log2(side / finest),
      );
      focus[point] = Math.max(focus[point], Math.ceil(dimension * halvings));
    });
  }
  return focus;
}
