import { describe, expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { expectAgreement, lacksDataset, reference } from '../support/problems.ts';

const withData = Object.entries(reference('data/expected')).map(([name, values]) => [
  `data/${name}`,
  values,
]);
const expected = { ...reference('expected'), ...Object.fromEntries(withData) };
const CASES = Object.keys(expected);

describe.each(CASES)('%s', (name) => {
  const problem = reference(name);
  test.skipIf(lacksDataset(problem)).each(['auto', 'direct', 'minres', 'gmres'])(
    '%s',
    async (method) => {
      const byDefault = await solve({ ...problem, solver: { method } });
      expect(byDefault.converged).toBe(true);
      expectAgreement(byDefault, expected[name], 1e-6);

      const tight = await solve({ ...problem, solver: { method, tolerance: 1e-12 } });
      expect(tight.converged).toBe(true);
      expectAgreement(tight, expected[name], 1e-8);
    },
  );
});
