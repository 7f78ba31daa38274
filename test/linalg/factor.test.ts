import { expect, test } from 'vitest';
import { lattice } from '../../src/domain/generators/grids.ts';
import { tree } from '../../src/domain/generators/trees.ts';
import { DenseMatrix } from '../../src/linalg/denseFactor.ts';
import { PivotError } from '../../src/linalg/operator.ts';
import { patternOfPairs } from '../../src/linalg/pattern.ts';
import { analyse, factorBytes } from '../../src/linalg/sparse/analysis.ts';
import { eliminationTree } from '../../src/linalg/sparse/eliminationTree.ts';
import { minimumDegreeOrder } from '../../src/linalg/sparse/minimumDegree.ts';
import { SparseFactor } from '../../src/linalg/sparse/sparseFactor.ts';
import { identity } from '../../src/linalg/unionFind.ts';
import {
  expectClose,
  newWorkspace,
  part,
  solveDense,
  times,
  vectorOf,
  zeros,
} from '../support/dense.ts';
import { forSeeds } from '../support/problems.ts';

function randomMatrix(random) {
  const size = 1 + Math.floor(130 * random());
  const ends = () => Int32Array.from({ length: count }, () => size * random());
  const count = Math.floor(size * 8 * random() ** 2);
  const [from, to, A] = [ends(), ends(), zeros(size)];
  from.forEach((i, k) => (A[i][to[k]] = A[to[k]][i] = random() - 0.5));
  A.forEach((row, i) => (row[i] = row.reduce((sum, value) => sum + Math.abs(value), 0.1)));
  return { A, pattern: patternOfPairs(size, from, to) };
}

async function factorAndSolve(A, analysis, b) {
  const workspace = await newWorkspace(factorBytes(analysis));
  const factor = new SparseFactor(workspace, analysis);
  factor.decompose((visit) =>
    A.forEach((row, i) => row.forEach((value, j) => j <= i && value && visit(i, j, value))),
  );
  expect(workspace.peakBytes).toBeLessThanOrEqual(factorBytes(analysis) + 1024);
  const x = Float64Array.from(b);
  factor.solve(x, x);
  return x;
}

function fill({ ids, from, to }, orderOf) {
  const pattern = patternOfPairs(ids.length, from, to);
  return eliminationTree(pattern, orderOf(pattern)).columnCount.reduce((a, b) => a + b);
}

test('the sparse factor solves like Gaussian elimination', () =>
  forSeeds(60, async (random) => {
    const { A, pattern } = randomMatrix(random);
    const b = A.map(() => random());
    expectClose(await factorAndSolve(A, analyse(pattern), b), solveDense(A, b), 1e-12);
  }));

test('2 x 2 pivots solve a matrix with zeros on its diagonal', () =>
  forSeeds(25, async (random) => {
    const { A, pattern } = randomMatrix(random);
    const paired = zeros(2 * A.length).map((row, i) =>
      row.map((_, j) => [1e-3, 1, 0][(i % 2) + (j % 2)] * A[i >> 1][j >> 1]),
    );
    const b = paired.map(() => random());
    expectClose(
      await factorAndSolve(
        paired,
        analyse(pattern, undefined, new Uint8Array(A.length).fill(2)),
        b,
      ),
      solveDense(paired, b),
      1e-12,
    );
  }));

test('a matrix that is not positive definite is refused at its row', async () => {
  const analysis = analyse(patternOfPairs(3, Int32Array.of(0), Int32Array.of(1)));
  const solved = factorAndSolve(
    [
      [2, 1, 0],
      [1, 2, 0],
      [0, 0, -1],
    ],
    analysis,
    [1, 1, 1],
  );
  await expect(solved).rejects.toEqual(new PivotError(2));
});

test('the order is a permutation, and the column counts are those of plain elimination', () =>
  forSeeds(60, (random) => {
    const { A, pattern } = randomMatrix(random);
    const { order, columnCount } = eliminationTree(pattern, minimumDegreeOrder(pattern));
    expect(order.toSorted()).toEqual(identity(A.length));
    const filled = part(A, [...order]);
    const counts = filled.map((row, j) => {
      const below = [...row.keys()].filter((i) => i >= j && row[i]);
      for (const a of below) for (const b of below) filled[a][b] = 1;
      return below.length;
    });
    expect([...columnCount]).toEqual(counts);
  }));

test('minimum degree leaves no fill in a tree, and a fraction of the band in a grid', () => {
  const branches = tree.build({ branching: 3, depth: 6 });
  expect(fill(branches, minimumDegreeOrder)).toBe(2 * branches.ids.length - 1);
  const grid = lattice.build({ columns: 100, rows: 100 });
  expect(fill(grid, minimumDegreeOrder)).toBeLessThan(
    0.23 * fill(grid, ({ size }) => identity(size)),
  );
});

test('a dense matrix solves with any principal part', () =>
  forSeeds(15, async (random) => {
    const { A } = randomMatrix(random);
    const workspace = await newWorkspace(DenseMatrix.bytes(A.length) + 8 * A.length);
    const matrix = new DenseMatrix(workspace, A.length, (x, out) => out.set(times(A, x)));
    const kept = [...A.keys()].filter((i) => i === 0 || random() < 0.8);
    const x = vectorOf(
      workspace,
      A.map(() => random()),
    );
    const expected = solveDense(
      part(A, kept),
      kept.map((i) => x[i]),
    );
    matrix.inverse(Int32Array.from(kept))(x, x);
    expectClose(
      kept.map((i) => x[i]),
      expected,
      1e-12,
    );
  }));

test.each([1, 2])(
  'a factor that is cut into subtrees solves, with pivots of width %d',
  async (width) => {
    const side = 90;
    const size = side * side;
    const from = identity(2 * size).map((k) => k >> 1);
    const to = from.map((v, k) => (k % 2 ? (v + side) % size : (v + 1) % size));
    const analysis = analyse(
      patternOfPairs(size, from, to),
      undefined,
      width === 2 ? new Uint8Array(size).fill(2) : undefined,
    );
    expect(analysis.parts.subtrees.length).toBeGreaterThan(1);
    // With width 2 the matrix is [0, A; A, 0].
    const list = (visit) => {
      for (let v = 0; v < size; v++) visit(width * v + width - 1, width * v, 4.1);
      from.forEach((a, k) => {
        visit(width * a + width - 1, width * to[k], -1);
        if (width === 2) visit(2 * to[k] + 1, 2 * a, -1);
      });
    };
    const factor = new SparseFactor(await newWorkspace(factorBytes(analysis)), analysis);
    factor.decompose(list);
    const x = Float64Array.from({ length: width * size }, (_, i) => Math.sin(i));
    const b = new Float64Array(x.length);
    list((i, j, value) => {
      b[i] += value * x[j];
      if (i !== j) b[j] += value * x[i];
    });
    factor.solve(b, b);
    expectClose(b, x, 1e-12);
  },
);
