import { expect, test } from 'vitest';
import { assemble, discretise } from '../../src/discretise/discreteProblem.ts';
import { listedGraph } from '../../src/problem/buildGraph.ts';
import {
  dot,
  expectClose,
  newWorkspace,
  part,
  solveDense,
  times,
  vectorOf,
  zeros,
} from '../support/dense.ts';
import { forSeeds, randomProblem } from '../support/problems.ts';
import { assembleTwin } from '../support/twin.ts';

test.each([0, 2 ** 31])(
  'the vector kernels match plain loops, %i bytes into memory',
  async (offset) => {
    const workspace = await newWorkspace(offset + 2 ** 16);
    workspace.vector(offset / 8);
    await forSeeds(30, (random) => {
      const length = 1 + Math.floor(20 * random());
      const [x, y, z, out] = zeros(4, length).map((row) =>
        vectorOf(
          workspace,
          row.map(() => random() - 0.5),
        ),
      );
      expect(workspace.dot(x, y)).toBeCloseTo(dot(x, y), 14);
      expect(workspace.extremes(x)).toEqual([Math.min(...x), Math.max(...x)]);
      workspace.combine(out, 2, x, 3, y, -1, z);
      expect(out).toEqual(x.map((value, i) => 2 * value + 3 * y[i] - z[i]));
      workspace.multiply(out, x, y);
      workspace.axpy(5, z, out);
      expect(out).toEqual(x.map((value, i) => value * y[i] + 5 * z[i]));
    });
  },
);

test('a workspace hands out zeros again after a scope, and refuses foreign arrays', async () => {
  const workspace = await newWorkspace(1024);
  workspace.scoped(() => workspace.vector(9).fill(1));
  expect(workspace.vector(20)).toEqual(new Float64Array(20));
  expect(() => workspace.norm(new Float64Array(2))).toThrow(/not in this workspace/);
});

test('edge products, loads, entries and sweeps match dense assembly', () =>
  forSeeds(40, async (random) => {
    const problem = randomProblem(random);
    const twin = assembleTwin(problem);
    const workspace = await newWorkspace(2 ** 20);
    const matrices = assemble(discretise(problem, listedGraph(problem.domain)), workspace);
    const [y, p, r] = zeros(3, twin.M.length).map((row) =>
      vectorOf(
        workspace,
        row.map(() => random()),
      ),
    );
    matrices.stateResidual(y, r);
    expectClose(
      r,
      twin.load.map((value, i) => value - dot(twin.K[i], y)),
      1e-13,
    );
    matrices.adjointResidual(y, p, r);
    expectClose(
      r,
      twin.targetLoad.map((value, i) => value - dot(twin.M[i], y) - dot(twin.K[i], p)),
      1e-13,
    );
    const head = workspace.vector(problem.domain.vertices.length);
    expectClose([matrices.adjointResidual(y, p, head) + dot(head, head)], [dot(r, r)], 1e-13);

    for (const [matrix, A] of [
      [matrices.mass, twin.M],
      [matrices.stiffness, twin.K],
    ]) {
      const x = vectorOf(
        workspace,
        A.map(() => random()),
      );
      const out = vectorOf(workspace, x);
      matrix.multiply(x, out);
      expectClose(out, times(A, x), 1e-13);

      const listed = zeros(A.length);
      matrix.entries((i, j, value) => (listed[i][j] += value));
      expectClose(listed.flat(), A.flat(), 1e-13);

      matrix.inverse().solve(x, out);
      const expected = solveDense(
        part(A, twin.free),
        twin.free.map((i) => x[i]),
      );
      expectClose(
        out,
        A.map((_, i) => expected[twin.free.indexOf(i)] ?? 0),
        1e-11,
      );
    }
  }));
