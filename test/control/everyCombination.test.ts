import { test } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { expectDirectAnswer } from '../support/agreement.ts';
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
      await expectDirectAnswer(problem, [{ method: 'auto' }, ...solversFor(problem)]);
    }
  },
);
