// On a box of Q1 cells the mass matrix is a Kronecker product of tridiagonal ones, one for each axis.
import { boxStrides } from '../../domain/mesh/box.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Operator } from '../../linalg/operator.ts';

/** Lines along x that advance together: enough to hide the latency, and few enough for the cache. */
const LINES_AT_ONCE = 7;

export function boxMassBytes(cells: number[]): number {
  return cells.reduce((sum, count) => sum + 8 * count + 128, 0);
}

/** The inverse without the `skipped` nodes, which must make up whole sides. It may work in place. */
export function boxMassInverse(
  workspace: Workspace,
  cells: number[],
  skipped?: Uint8Array,
): Operator {
  const strides = boxStrides(cells);
  const size = strides[cells.length];
  const axes = cells.map((count, axis) => {
    const kept = new Uint8Array(count + 1);
    for (let node = 0; node < size; node++)
      if (!skipped?.[node]) kept[Math.floor(node / strides[axis]) % (count + 1)] = 1;
    const off = 1 / (6 * count);
    const inversePivots = workspace.vector(count + 1);
    for (let i = 0; i <= count; i++) {
      const diagonal = (i === 0 || i === count ? 2 : 4) * off;
      inversePivots[i] = kept[i] / (diagonal - (i > 0 ? off * off * inversePivots[i - 1] : 0));
    }
    return { n: count + 1, off, pivots: workspace.address(inversePivots) };
  });

  return (b, x) => {
    if (b !== x) x.set(b);
    const at = (node: number): number => workspace.address(x) + 8 * node;
    const { solveLines } = workspace.kernels;
    axes.forEach(({ n, off, pivots }, axis) => {
      const slab = axis === 0 ? LINES_AT_ONCE * n : strides[axis + 1];
      for (let first = 0; first < size; first += slab) {
        if (axis === 0)
          solveLines(at(first), Math.min(slab, size - first) / n, n, n, 1, off, pivots);
        else solveLines(at(first), strides[axis], 1, n, strides[axis], off, pivots);
      }
    });
  };
}
