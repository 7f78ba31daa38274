// The kernels of regular grids and of complex multigrid, against plain loops.
import { test } from 'vitest';
import { boxStrides } from '../../src/domain/mesh/box.ts';
import { boxMassInverse } from '../../src/discretise/mesh/boxMass.ts';
import { cocg } from '../../src/linalg/krylov/cocg.ts';
import { buildLevels } from '../../src/linalg/multigrid/levels.ts';
import { multigrid } from '../../src/linalg/multigrid/multigrid.ts';
import { SparseMatrix } from '../../src/linalg/sparse/sparseMatrix.ts';
import {
  collectRows,
  forEachEntry,
  kronecker,
  transpose,
} from '../../src/linalg/sparse/sparseRows.ts';
import { expectClose, newWorkspace } from '../support/dense.ts';
import { forSeeds } from '../support/problems.ts';

/** Tridiagonal, with a few rows that break its runs. */
function banded(size, coupling) {
  return collectRows(size, size, (visit) => {
    for (let i = 0; i < size; i++) {
      visit(i, i, i % 37 === 5 ? 3 : 2.1);
      for (const j of [i - 1, i + 1]) if (j >= 0 && j < size) visit(i, j, -coupling);
    }
  });
}

function plainProduct(A, x, width = 1, part = 0) {
  const out = new Float64Array(A.rows);
  forEachEntry(A, (i, j, value) => (out[i] += value * x[width * j + part]));
  return out;
}

/** A + i B, for B = 0.3 on the diagonal and 0.1 beside it. */
function complexOf(A) {
  const B = { ...A, values: A.values.map((value) => (value > 0 ? 0.3 : 0.1)) };
  const values = Float64Array.from(
    { length: 2 * A.values.length },
    (_, k) => [A, B][k % 2].values[k >> 1],
  );
  const times = (x) => {
    const [ar, ai, br, bi] = [A, A, B, B].map((matrix, k) => plainProduct(matrix, x, 2, k % 2));
    return x.map((_, k) => (k % 2 ? ai[k >> 1] + br[k >> 1] : ar[k >> 1] - bi[k >> 1]));
  };
  return { data: { ...A, values }, times };
}

test('products by runs of rows agree with plain ones, real and complex', () =>
  forSeeds(12, async (random) => {
    const workspace = await newWorkspace(1e6);
    const A = banded(1 + Math.floor(120 * random()), random());
    const [x, out] = [0, 1].map(() =>
      workspace.copyOf(new Float64Array(2 * A.rows).map(() => random() - 0.5)),
    );
    const before = out.slice();
    SparseMatrix.copyOf(workspace, A).seal().multiplyAdd(x, out, 2);
    expectClose(
      out.subarray(0, A.rows),
      plainProduct(A, x).map((value, i) => before[i] + 2 * value),
      1e-14,
    );
    const { data, times } = complexOf(A);
    SparseMatrix.copyOf(workspace, data, 'complexProduct').seal().multiply(x, out);
    expectClose(out, times(x), 1e-14);
  }));

test('a coarse matrix is R A P, and COCG with complex multigrid solves', async () => {
  const workspace = await newWorkspace(3e7);
  const A = banded(3000, 1);
  const [{ P }, coarse] = buildLevels(SparseMatrix.copyOf(workspace, A), []);
  const v = coarse.x.map((_, i) => Math.sin(i));
  expectClose(
    plainProduct(coarse.A.data, v),
    plainProduct(transpose(P.data), plainProduct(A, plainProduct(P.data, v))),
    1e-13,
  );

  const { data, times } = complexOf(A);
  const matrix = SparseMatrix.copyOf(workspace, data, 'complexProduct');
  const exact = new Float64Array(6000).map((_, i) => Math.cos(i * i));
  const [x, r] = [workspace.vector(6000), workspace.copyOf(times(exact))];
  const apply = (z, out) => matrix.multiply(z, out);
  cocg({
    workspace,
    x,
    r,
    apply,
    precondition: multigrid(matrix, true, []).solve,
    monitor: (step) => step === 20,
  });
  expectClose(x, exact, 1e-11);
});

test.each([[[9, 4]], [[3, 2, 11]]])(
  'the mass matrix of a %o box is inverted by its axes',
  async (cells) => {
    const workspace = await newWorkspace(1e6);
    const lines = cells.map((n) =>
      collectRows(n + 1, n + 1, (visit) => {
        for (let i = 0; i < n; i++)
          for (const k of [0, 1, 2, 3]) visit(i + (k >> 1), i + (k % 2), (k % 3 ? 1 : 2) / (6 * n));
      }),
    );
    const M = lines.reduce((faster, slower) => kronecker(slower, faster));
    const skipped = new Uint8Array(M.rows).map((_, node) =>
      Number(node % boxStrides(cells)[1] === 0),
    );
    const exact = new Float64Array(M.rows).map((_, i) => (skipped[i] ? 0 : Math.sin(i)));
    const x = workspace.copyOf(plainProduct(M, exact));
    boxMassInverse(workspace, cells, skipped)(x, x);
    expectClose(x, exact, 1e-13);
  },
);
