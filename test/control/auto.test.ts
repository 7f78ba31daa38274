import { expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { StallWatch } from '../../src/optimise/stallWatch.ts';
import { compileKernels } from '../../src/kernels/kernels.ts';
import { Workspace } from '../../src/kernels/workspace.ts';
import { minres } from '../../src/linalg/krylov/minres.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';
import { expectClose } from '../support/dense.ts';
import { reference } from '../support/problems.ts';

async function expectChange(problem, first, reason) {
  const events = [];
  const answer = await solve(problem, { onIteration: (event) => events.push(event) });
  expect(answer).toMatchObject({
    converged: true,
    method: 'direct',
    abandoned: [{ method: first, reason }],
  });
  expect(answer.warnings.filter((warning) => !/separate pieces|A layer/.test(warning))).toEqual([
    `The method "${first}" ${reason}, so "auto" changed to "direct".`,
  ]);
  expect(answer.totalIterations).toBe(events.length);
  const direct = await solve({ ...problem, solver: { method: 'direct' } });
  expectClose(answer.control, direct.control, 1e-12);
  return answer;
}

test('"auto" gives up a method that breaks down', () => {
  // Each edge alone is stable; the long chain is not.
  const ids = Array.from({ length: 12 }, (_, v) => String(v));
  const edges = ids.slice(1).map((to, e) => ({ from: ids[e], to }));
  const domain = { kind: 'graph', vertices: ids.map((id) => ({ id })), edges };
  const control = { kind: 'dirichlet', on: ['0'] };
  const problem = {
    version: 1,
    domain,
    equation: { reaction: -0.3 },
    control,
    target: 1,
    beta: 0.01,
  };
  return expectChange(problem, 'condensed', 'broke down');
});

test('"auto" gives up an answer that misses the tolerance', () => {
  // A fixed value in another component hides that this one is nearly singular.
  const problem = reference('hard/weak-leak');
  problem.domain.vertices.push({ id: 'a', x: 5, y: 0 }, { id: 'b', x: 6, y: 0 });
  problem.domain.edges.push({ from: 'a', to: 'b' });
  problem.boundary = [{ on: ['a'], dirichlet: 0 }];
  return expectChange(problem, 'condensed', 'missed the tolerance');
});

test('"auto" gives up an iteration that crawls, long before its limit', async () => {
  const problem = {
    version: 1,
    domain: { kind: 'box', cells: [14, 14] },
    boundary: [{ on: ['left'], dirichlet: 0 }],
    control: { kind: 'distributed' },
    observation: 'x > 0.2',
    target: 'if(x*y > 0.3, 1, 0)',
    beta: 1e-12,
    time: { end: 1, steps: 12 },
  };
  const { totalIterations } = await expectChange(problem, 'cg', 'converged too slowly');
  expect(totalIterations).toBeLessThan(300);
});

test('a slider that outruns the kept method ends with a converged answer', async () => {
  const problem = reference('hard/weak-leak');
  problem.domain.vertices.push({ id: 'a', x: 5, y: 0 }, { id: 'b', x: 6, y: 0 });
  problem.domain.edges.push({ from: 'a', to: 'b' });
  problem.boundary = [{ on: ['a'], dirichlet: 0 }];
  const geometry = await buildGeometry(problem.domain);
  const live = new LiveSolver();
  await live.update({ ...problem, beta: 1e14 }, geometry);
  expect(await live.finish()).toMatchObject({ method: 'condensed', converged: true });
  expect((await live.update(problem, geometry)).adjusted).toBe(true);
  expect(await live.finish()).toMatchObject({ method: 'direct', converged: true });
});

test('an iteration that gains steadily may finish, and one that stands still may not', () => {
  const stoppedAt = (factor) => {
    const watch = new StallWatch(1e-10);
    for (let k = 1; factor ** k > 1e-10; k++) {
      watch.note(1, factor ** k);
      if (watch.exceeds(100)) return k;
    }
  };
  expect([0.7, 0.83, 0.9, 0.9999].map(stoppedAt)).toEqual([undefined, undefined, 101, 51]);
});

test.each([
  [-3, -1],
  [1, -0.1],
])('MINRES says so if its preconditioner is diag(%d, %d)', async (...weights) => {
  const workspace = new Workspace(await compileKernels(), 1e4);
  const diagonal = (entries) => (x, out) => out.set(x.map((value, i) => value * entries[i]));
  const task = {
    workspace,
    x: workspace.vector(2),
    r: workspace.vector(2).fill(1),
    monitor: (k) => k > 9,
  };
  expect(minres({ ...task, apply: diagonal([1, 5]), precondition: diagonal(weights) })).toBe(
    'the preconditioner is not positive definite',
  );
});

test('the report counts corrections, and the iterations on coarser meshes', async () => {
  const problem = { ...reference('state-2d'), solver: { method: 'minres', nested: 2 } };
  const { iterations, totalIterations, corrections, levels } = await solve(problem);
  expect(totalIterations).toBe(iterations + levels[0].iterations + levels[1].iterations);
  expect(corrections).toBeGreaterThan(levels[0].corrections + levels[1].corrections);
  expect(levels[0].corrections).toBeGreaterThan(0);
});
