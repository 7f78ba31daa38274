import { expect, test } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { solve } from '../../src/index.ts';
import { expectClose } from '../support/dense.ts';
import { solversFor } from '../support/problems.ts';
import { KINDS, variedProblem } from '../support/variety.ts';

const FEATURES = Array.from({ length: 8 }, (_, bits) => ({
  bounds: bits & 1,
  stateBounds: bits & 2,
  time: bits & 4,
}));

test.each(KINDS.map((kind, seed) => ({ ...kind, seed })))(
  'with $control control on a $domain, every solver agrees with the direct one, with and without bounds and time',
  async (kind) => {
    const random = seededRandom(kind.seed + Number(process.env.SEED ?? 1));
    for (const features of FEATURES) {
      const problem = variedProblem(kind, features, random);
      const direct = await solve({ ...problem, solver: { method: 'direct' } });
      expect(direct.converged, JSON.stringify(problem)).toBe(true);
      for (const solver of [{ method: 'auto' }, ...solversFor(problem)]) {
        const answer = await solve({
          ...problem,
          solver: { ...solver, tolerance: 1e-11, maxIterations: 50_000 },
        });
        expect(answer.converged, JSON.stringify([answer.warnings, solver, problem])).toBe(true);
        expectClose(answer.state, direct.state, 1e-7);
        expectClose(answer.control, direct.control, 1e-6);
        expect(answer.objective).toBeCloseTo(direct.objective, 8);
      }
    }
  },
);
