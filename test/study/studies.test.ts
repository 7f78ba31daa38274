import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { race } from '../../src/study/compare.ts';
import { convergence } from '../../src/study/convergence.ts';
import { fullFrame } from '../../src/results/frames.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';
import { profilesAlong } from '../../src/results/profiles.ts';
import { spectrum } from '../../src/study/spectrum.ts';
import { sweepProblems } from '../../src/study/sweep.ts';
import { tradeOff } from '../../src/study/tradeOff.ts';
import { expectClose, part } from '../support/dense.ts';
import { expectAgreement, paperProblem, reference } from '../support/problems.ts';
import { assembleTwin } from '../support/twin.ts';

const star = reference('graph-star');
const graphOf = (problem) => buildGeometry(problem.domain, null);

test('the ideal preconditioner has the eigenvalues 1 and (1 ± √5) / 2, and the exact Schur complement', async () => {
  const { values } = await spectrum(star, await graphOf(star), 'ideal', 'system');
  expectClose(
    values,
    [
      ...Array(43).fill((1 - 5 ** 0.5) / 2),
      ...Array(6).fill(1),
      ...Array(43).fill((1 + 5 ** 0.5) / 2),
    ],
    1e-9,
  );
  expectClose(
    (await spectrum(star, await graphOf(star), 'ideal', 'schur')).values,
    Array(43).fill(1),
    1e-9,
  );
});

test('the system’s own spectrum is that of the dense twin', async () => {
  const { M, K, free, controls } = assembleTwin(star);
  for (const v of controls) M[v][v] += star.beta;
  const primal = [...free, ...controls];
  const A = [
    ...primal.map((i) => [...part(M, [i], primal)[0], ...part(K, [i], free)[0]]),
    ...free.map((i) => [...part(K, [i], primal)[0], ...free.map(() => 0)]),
  ];
  const expected = new EigenvalueDecomposition(new Matrix(A), { assumeSymmetric: true })
    .realEigenvalues;
  expectClose(
    (await spectrum(star, await graphOf(star), 'none', 'system')).values,
    expected,
    1e-12,
  );
});

test.each(
  ['none', 'P1', 'P2', 'P3'].flatMap((name) => [
    [name, 'system'],
    [name, 'schur'],
  ]),
)('Lanczos finds the extreme eigenvalues of %s on the %s', async (name, of) => {
  const problem = paperProblem({ kind: 'l-shape' }, { mesh: { intervals: 2 } });
  const dense = await spectrum(problem, await graphOf(problem), name, of);
  const lanczos = await spectrum(problem, await graphOf(problem), name, of, 0);
  expect([dense.complete, lanczos.complete]).toEqual([true, false]);
  expect(lanczos.smallest / dense.smallest).toBeCloseTo(1, 2);
  expect(lanczos.largest / dense.largest).toBeCloseTo(1, 2);
});

test('a live solver that keeps its set-up answers like a fresh one', async () => {
  const problem = reference('graph-two-bounds');
  const [live, graph] = [new LiveSolver(), await graphOf(problem)];
  for (const [change, adjusted] of [
    [{}, false],
    [{ beta: 0.3 }, true],
    [{ control: { ...problem.control, lower: 0.1, upper: undefined } }, true],
    [{ target: 1 }, false],
  ]) {
    const changed = { ...problem, ...change };
    expect((await live.update(changed, graph)).adjusted).toBe(adjusted);
    const { objective, controls } = await solve(changed);
    expect((await live.finish()).converged).toBe(true);
    expectAgreement(await live.finish(), { objective, controls }, 1e-11);
    const held = await solve({ ...changed, control: { ...changed.control, lower: 0, upper: 0 } });
    expect((await live.uncontrolled())?.objective).toBe(held.objective);
  }
});

test('a bound’s multiplier is what the cost gains when the bound gives way', async () => {
  const bounded = (upper) => ({
    ...star,
    control: { ...star.control, bounds: [{ on: ['tip1'], upper }] },
  });
  const live = new LiveSolver();
  const { search } = await live.update(bounded(1.2), await graphOf(star));
  const slope =
    ((await solve(bounded(1.21))).objective - (await solve(bounded(1.19))).objective) / 0.02;
  expectClose(search.multipliers, [0, -slope, 0, 0, 0, 0], 1e-9);
});

test('views get few samples of a fine mesh, and a profile runs from end to end', async () => {
  const live = new LiveSolver();
  const answer = await live.update({ ...star, mesh: { intervals: 50_000 } }, await graphOf(star));
  const { controls } = await live.finish();
  const { state, target } = fullFrame(answer);
  expect([state.length, state[64], target[2 * 65 - 1]]).toEqual([
    6 * 65,
    controls.tip0,
    1 + 0.54 * 0.841,
  ]);
  const path = [
    { edge: 0, reversed: true },
    { edge: 1, reversed: false },
  ];
  const [profile] = profilesAlong(answer, { path });
  expect([profile.state[0], profile.state.at(-1), profile.distance.at(-1)]).toEqual([
    controls.tip0,
    controls.tip1,
    2,
  ]);
});

test.each(['minres', 'gmres'])('watching the true residual does not disturb %s', async (method) => {
  const problem = { ...star, solver: { method, preconditioner: 'P3' } };
  const points = [];
  const { report } = await race(problem, await graphOf(star), (point) => points.push(point));
  expect(report.iterations).toBe((await solve(problem)).iterations);
  expect(points.at(-1).true).toBe(report.residual);
  const own = points.slice(0, -1).map((point) => point.own);
  expect(own).toEqual(own.toSorted((a, b) => b - a));
});

test('the convergence study measures against the finer solve, at the sizes of Table 6.2', async () => {
  const problem = reference('graph-l-upper-bound');
  const levels = [];
  expect(await convergence(problem, await graphOf(problem), 3, (level) => levels.push(level))).toBe(
    75_713,
  );
  const controlsAt = async (intervals) =>
    Object.values((await solve({ ...problem, mesh: { intervals } })).controls);
  const [coarse, fine] = [await controlsAt(4), await controlsAt(512)];
  const control = expect.closeTo(Math.hypot(...coarse.map((u, k) => u - fine[k])), 12);
  expect(levels[1]).toMatchObject({ nodes: 529, h: 0.25, control, h1: expect.closeTo(0.338, 1) });
});

test('each point of the trade-off curve is the optimum for its beta', async () => {
  const points = [];
  await tradeOff(star, await graphOf(star), [1, 1e-3], (point) => points.push(point));
  expect(points).toHaveLength(2);
  for (const { value: beta, misfit, controlNorm } of points)
    expectAgreement(await solve({ ...star, beta }), { misfit, controlNorm }, 1e-11);
});

test('a sweep refuses bad values and doubled parameters before it runs', () => {
  const rows = { parameter: 'beta', values: [1, 0] };
  expect(() => sweepProblems({ problem: star, rows })).toThrow(/beta: must be greater than 0/);
  expect(() => sweepProblems({ problem: star, rows, columns: rows })).toThrow(/different things/);
});

test('a live solver keeps its set-up when a bound is added or taken away', async () => {
  const free = paperProblem({ kind: 'l-shape' }, { mesh: { intervals: 2 } });
  const [live, graph] = [new LiveSolver(), await graphOf(free)];
  await live.update(free, graph);
  for (const bounds of [{ upper: 2 }, { lower: 0 }, {}]) {
    const changed = { ...free, control: { ...free.control, ...bounds } };
    expect((await live.update(changed, graph)).adjusted).toBe(true);
  }
});
