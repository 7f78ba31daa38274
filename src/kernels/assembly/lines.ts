// Tridiagonal solves along the lines of a grid. Many lines advance together, which hides the
// latency of each one's chain of steps.
import { at, get, set } from './access';

/**
 * Solves in place on `lines` lines, `gap` entries apart, of `n` entries that are `step` apart. The
 * matrix has `off` beside its diagonal; a row with an inverse pivot of zero is left out, and gives zero.
 */
export function solveLines(
  x: usize,
  lines: i32,
  gap: i32,
  n: i32,
  step: i32,
  off: f64,
  inversePivots: usize,
): void {
  const end = lines * gap;
  for (let i = 0; i < n; i++) {
    const here = at(x, i * step);
    const before = i > 0 ? at(here, -step) : here;
    const inverse = get(inversePivots, i);
    const factor = i > 0 ? off : 0;
    for (let k = 0; k < end; k += gap)
      set(here, k, inverse * (get(here, k) - factor * get(before, k)));
  }
  for (let i = n - 2; i >= 0; i--) {
    const here = at(x, i * step);
    const after = at(here, step);
    const factor = off * get(inversePivots, i);
    for (let k = 0; k < end; k += gap) set(here, k, get(here, k) - factor * get(after, k));
  }
}
