// The pattern over all time steps, and an order in which to eliminate it. Only `direct` needs them.
import type { Pattern } from '../../linalg/pattern.ts';
import { analyse } from '../../linalg/sparse/analysis.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Discretiser, Elimination } from '../discretiser.ts';

/** The factor of a pattern with more entries would never fit. */
const MOST_ENTRIES = 4e7;

export function eliminationInTime(space: Discretiser, count: number): Elimination {
  const { pattern, order: inSpace } = space.elimination();
  const { size } = pattern;
  if (3 * count * (pattern.neighbours.length + size) > MOST_ENTRIES) {
    throw new ProblemError(
      'solver.method',
      `a factor over all ${count} time steps is too large for memory. Use "minres" or "cg".`,
    );
  }
  // A cut through time takes a whole step. It pays once a cut through space, at every step, is larger.
  const longestRun = Math.max(2, size / analyse(pattern, inSpace).largestFront);
  const order = new Int32Array(count * size);
  let filled = 0;
  const dissect = (first: number, end: number): void => {
    if (end - first > longestRun) {
      const cut = (first + end) >> 1;
      dissect(first, cut);
      dissect(cut + 1, end);
      first = cut;
      end = cut + 1;
    }
    for (const node of inSpace) for (let k = first; k < end; k++) order[filled++] = k * size + node;
  };
  dissect(0, count);
  return { pattern: patternInTime(pattern, count), order };
}

function patternInTime({ size, start, neighbours }: Pattern, count: number): Pattern {
  const starts = new Int32Array(count * size + 1);
  const all = new Int32Array(3 * count * (neighbours.length + size));
  let filled = 0;
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < size; i++) {
      for (let other = Math.max(0, k - 1); other <= k + 1 && other < count; other++) {
        if (other !== k) all[filled++] = other * size + i;
        for (let at = start[i]; at < start[i + 1]; at++)
          all[filled++] = other * size + neighbours[at];
      }
      starts[k * size + i + 1] = filled;
    }
  }
  return { size: count * size, start: starts, neighbours: all.subarray(0, filled) };
}
