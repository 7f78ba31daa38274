// CASES, FIRST and SIZE make these longer and larger.
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { solve } from '../../src/index.ts';
import { solversFor } from '../support/problems.ts';
import { relativeGap } from '../support/rescaling.ts';
import { richProblem } from '../support/richProblems.ts';

const { CASES = 60, FIRST = 1, SIZE = 1 } = process.env;
const SEEDS = Array.from({ length: Number(CASES) }, (_, k) => Number(FIRST) + k);
const size = Number(SIZE);

/** A control may have to balance a source, and its bounds may leave it no room. */
const solveOrSkip = (problem) =>
  solve(problem).catch(
    (error) => void expect(error.message).toMatch(/leave no room|is not observed/),
  );

test.each(SEEDS)('every method that applies finds the direct answer: seed %i', async (seed) => {
  const problem = richProblem(seededRandom(seed), { size });
  const direct = await solveOrSkip({ ...problem, solver: { method: 'direct' } });
  if (!direct) return;
  expect(direct.converged, direct.warnings.join()).toBe(true);
  const solvers = solversFor(problem).filter(
    ({ method, preconditioner }) => preconditioner !== 'none' && !/gradient|feti/.test(method),
  );
  const chosen = [{}, { method: 'minres' }, solvers[seed % solvers.length]];
  for (const solver of chosen) {
    const answer = await solve({ ...problem, solver });
    const name = JSON.stringify([solver, answer.warnings]);
    expect(answer.converged, name).toBe(true);
    expect(relativeGap(answer.state, direct.state), name).toBeLessThan(1e-6);
    expect(relativeGap([answer.objective], [direct.objective]), name).toBeLessThan(1e-7);
  }
});

test.each(SEEDS)('the answer does not depend on the units: seed %i', async (seed) => {
  const draw = seededRandom(-seed);
  const [state, force] = [0, 1].map(() => 10 ** Math.round(12 * draw() - 6));
  const plain = await solveOrSkip(richProblem(seededRandom(seed), { size }));
  if (!plain) return;
  const problem = richProblem(seededRandom(seed), { size, state, force });
  const scaled = await solve({ ...problem, solver: { method: seed % 2 ? 'auto' : 'minres' } });
  expect(scaled.converged, scaled.warnings.join()).toBe(true);
  expect(relativeGap(scaled.state, plain.state, state)).toBeLessThan(1e-6);
  expect(relativeGap([scaled.objective], [plain.objective], state ** 2)).toBeLessThan(1e-7);
});
