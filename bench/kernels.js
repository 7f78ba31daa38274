// The sparse factor against splu and CHOLMOD, and the large kernels against the memory's bandwidth.
import * as inside from '../dist/bench/inside.js';
import { digits, median } from './measure.js';
import { runPeer } from './peer.js';

const {
  analyse,
  collectRows,
  exactInverse,
  exactInverseBytes,
  nestedDissectionOrder,
  SparseMatrix,
  Workspace,
} = inside;
const kernels = await inside.compileKernels();
inside.provideNodeThreads();

function laplacian(grid) {
  const size = grid.reduce((a, b) => a * b);
  const points = new Float64Array(3 * size);
  const matrix = collectRows(size, size, (visit) => {
    for (let node = 0; node < size; node++) {
      visit(node, node, 2 * grid.length);
      for (let axis = 0, stride = 1; axis < grid.length; stride *= grid[axis++]) {
        const place = (points[3 * node + axis] = Math.floor(node / stride) % grid[axis]);
        if (place > 0) visit(node, node - stride, -1);
        if (place < grid[axis] - 1) visit(node, node + stride, -1);
      }
    }
  });
  return { matrix, points };
}

function factorOnce({ matrix, points }, threads) {
  const started = performance.now();
  const pattern = inside.withoutDiagonal({
    size: matrix.rows,
    start: matrix.start,
    neighbours: matrix.index,
  });
  const analysis = analyse(pattern, nestedDissectionOrder(pattern, points));
  const workspace = new Workspace(kernels, exactInverseBytes(analysis), threads);
  const { solve } = exactInverse(workspace, matrix, analysis, new Uint8Array(matrix.rows));
  const seconds = (performance.now() - started) / 1000;
  const x = new Float64Array(matrix.rows).fill(1);
  solve(x, x);
  workspace.release();
  return { seconds, sum: x.reduce((a, b) => a + b) };
}

export function factor() {
  return [
    [512, 512],
    [32, 32, 32],
  ].map((grid) => {
    const given = laplacian(grid);
    const rounds = [0, 1, 2].map(() => [
      ...[1, 2].map((threads) => [0, 1].map(() => factorOnce(given, threads))[1]),
      ...['splu', 'cholmod'].map((method) => runPeer('factor', { grid, method })),
    ]);
    const [one, two, splu, cholmod] = [0, 1, 2, 3].map((k) =>
      median(rounds.map((runs) => runs[k].seconds)),
    );
    const agree = rounds.flat().every(({ sum }) => Math.abs(sum / rounds[0][0].sum - 1) < 1e-9);
    return {
      case: grid.join(' × '),
      'ours s, 1 / 2': `${digits(one)} / ${digits(two)}`,
      'splu s': digits(splu),
      'CHOLMOD s': digits(cholmod),
      'splu ×, 1 / 2': `${digits(splu / one)} / ${digits(splu / two)}`,
      goal: 2,
      met: agree && splu / Math.min(one, two) >= 2,
    };
  });
}

const LENGTH = 2 ** 24;
const LEAST_SHARE = 0.7;

/** In GB/s, counting each array once for being read and once for being written. */
function rate(bytes, work) {
  const seconds = Array.from({ length: 7 }, () => {
    const started = performance.now();
    work();
    return (performance.now() - started) / 1000;
  });
  return bytes / 1e9 / median(seconds);
}

export function bandwidth() {
  const grid = [160, 160, 160];
  const { matrix } = laplacian(grid);
  const { rows, index } = matrix;
  const productBytes = 12 * index.length + 20 * rows;
  const count = 20;
  const compiled =
    (count * productBytes) / 1e9 / runPeer('factor', { grid, method: 'product', count }).seconds;
  return [1, 2].flatMap((threads) => {
    const workspace = new Workspace(
      kernels,
      32 * LENGTH + SparseMatrix.bytes(rows, index.length),
      threads,
    );
    const [x, y, z, w] = [0, 1, 2, 3].map(() => workspace.vector(LENGTH).fill(1));
    const A = SparseMatrix.copyOf(workspace, matrix);
    // The memory's own rate: the C library's copy, on as many threads.
    const copy = rate(16 * LENGTH, () => workspace.assign(y, x));
    const rates = {
      dot: rate(16 * LENGTH, () => workspace.dot(x, y)),
      axpy: rate(24 * LENGTH, () => workspace.axpy(1e-9, x, y)),
      'MINRES update': rate(48 * LENGTH, () =>
        workspace.combine(z, 0.5, x, 0.25, y, 0.25, z, 1e-9, w),
      ),
      'sparse product': rate(productBytes, () => A.multiply(x, y)),
    };
    workspace.release();
    return Object.entries(rates).map(([kernel, own]) => ({
      ...{ kernel, threads, 'GB/s': digits(own), 'copy GB/s': digits(copy) },
      'SciPy GB/s': kernel === 'sparse product' ? digits(compiled) : '',
      share: digits(own / copy, 2),
      met: own / copy >= LEAST_SHARE,
    }));
  });
}
