// CASES=2000 runs the long version, and SEED another stream of problems.
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { solve } from '../../src/cli/library.ts';
import { solversFor } from '../support/problems.ts';
import {
  factorsOf,
  harshRecipe,
  posed,
  randomRecipe,
  randomUnits,
  relativeGap,
  UNIT,
} from '../support/rescaling.ts';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const LONG = process.env.CASES !== undefined;
const casesOr = (quick) => Number(process.env.CASES ?? quick);

const isSolved = ({ converged, warnings }) => converged || /cannot be met/.test(warnings.join());

/** The direct answer, unless the problem has none and is refused. */
async function directAnswer(problem) {
  try {
    return await solve({ ...problem, solver: { method: 'direct' } });
  } catch (error) {
    if (/must balance the source|not determined/.test(error.message)) return undefined;
    throw error;
  }
}

function largestGap(answer, exact, { state = 1, control = 1, cost = 1 } = {}) {
  return Math.max(
    relativeGap(answer.state, exact.state, state),
    relativeGap(answer.control, exact.control, control),
    relativeGap([answer.objective], [exact.objective], cost),
  );
}

test(
  'in any units the answer is the same under every method, or a named method says that it has not converged',
  { timeout: 3.6e6 },
  async () => {
    const counts = { problems: 0, solves: 0, notConverged: 0, alsoInUnitScale: 0, changed: 0 };
    const faults = [];
    for (let seed = FIRST_SEED; counts.problems < casesOr(25); seed++) {
      const random = seededRandom(seed);
      const recipe = randomRecipe(random);
      const units = randomUnits(random);
      const plain = posed(recipe, UNIT);
      const exact = await directAnswer(plain);
      if (!exact) continue;
      counts.problems++;
      if (!isSolved(exact)) faults.push(`seed ${seed}, unit scale: ${exact.warnings}`);
      const problem = posed(recipe, units);
      const factors = { ...factorsOf(recipe, units), state: units.state };
      for (const named of [{ method: 'auto' }, ...solversFor(plain)]) {
        const solver = { ...named, maxIterations: 600 };
        const answer = await solve({ ...problem, solver });
        const where = `seed ${seed}, ${Object.values(named)}`;
        counts.solves++;
        if (answer.abandoned) counts.changed++;
        if (isSolved(answer)) {
          const gap = largestGap(answer, exact, factors);
          if (!(gap <= 1e-6)) faults.push(`${where}: off by ${gap}`);
          if (answer.converged !== exact.converged)
            faults.push(`${where}: ${answer.warnings} against ${exact.warnings}`);
        } else if (named.method === 'auto' || !/Not converged/.test(answer.warnings.join())) {
          faults.push(`${where}: ${answer.warnings}`);
        } else {
          counts.notConverged++;
          // The identity is the one preconditioner that has a unit.
          if (named.preconditioner === 'none' || !isSolved(await solve({ ...plain, solver })))
            counts.alsoInUnitScale++;
        }
      }
    }
    if (LONG) console.log(counts);
    expect(faults).toEqual([]);
    expect(counts.notConverged - counts.alsoInUnitScale).toBeLessThanOrEqual(0.01 * counts.solves);
  },
);

test(
  'with jumps and graded meshes, "auto" agrees with "direct" on both sides of its switch points',
  { timeout: 7.2e6 },
  async () => {
    const counts = { problems: 0, changed: 0, slowest: 0 };
    const methods = {};
    const faults = [];
    for (let seed = FIRST_SEED; counts.problems < casesOr(30); seed++) {
      const problem = posed(harshRecipe(seededRandom(seed)), UNIT);
      const answer = await solve(problem).catch((error) => error);
      // The same method would give the same answer.
      const exact =
        answer.method === 'direct' && !answer.abandoned
          ? answer
          : await directAnswer(problem).catch((error) => error);
      if (!exact) continue;
      counts.problems++;
      if (answer instanceof Error || exact instanceof Error) {
        faults.push(`seed ${seed}: auto ${answer.message}; direct ${exact.message}`);
        continue;
      }
      if (answer.abandoned) counts.changed++;
      counts.slowest = Math.max(counts.slowest, answer.seconds);

      methods[answer.method] = (methods[answer.method] ?? 0) + 1;
      const gap = largestGap(answer, exact);
      if (!isSolved(answer) || !isSolved(exact) || !(gap <= 1e-6))
        faults.push(
          `seed ${seed}, ${answer.method}: off by ${gap}; ${answer.warnings}; ${exact.warnings}`,
        );
    }
    if (LONG) console.log(counts, methods);
    expect(faults).toEqual([]);
    expect(Object.keys(methods).length).toBeGreaterThan(2);
  },
);

test('with both kinds of bounds and a tiny epsilon, the active sets are given time to settle', async () => {
  const answer = await solve(posed(harshRecipe(seededRandom(1567)), UNIT));
  expect(answer.converged).toBe(true);
}, 120_000);
