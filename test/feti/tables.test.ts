import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectAgreement, reference } from '../support/problems.ts';
import { stretchedSquare } from './support.ts';

// From Tables 1, 2 and 3 of Herzog and Rheinbach: N, H/h, beta, and the counts of GMRES and QMR.
test.each([
  [2, 2, 1e-2, 8, 9],
  [4, 2, 1e-2, 14, 14],
  [8, 2, 1e-2, 15, 16],
  [16, 2, 1e-2, 16, 17],
  [2, 4, 1e-2, 11, 11],
  [4, 4, 1e-2, 19, 20],
  [6, 4, 1e-2, 22, 24],
  [2, 8, 1e-2, 13, 14],
  [4, 8, 1e-2, 25, 27],
  [6, 8, 1e-2, 30, 32],
  [3, 12, 1e-2, 23, 25],
  [8, 4, 1, 19, 20],
  [8, 4, 1e-1, 22, 22],
  [8, 4, 1e-2, 24, 25],
  [8, 4, 1e-3, 23, 24],
  [8, 4, 1e-4, 19, 21],
])('N = %i, H/h = %i and beta = %d take the printed counts', async (N, cells, beta, gmres, qmr) => {
  for (const [krylov, printed, slack] of [
    ['gmres', gmres, 2],
    ['qmr', qmr, 4],
  ]) {
    const { converged, iterations, residual } = await solve(
      stretchedSquare(N, cells, { krylov }, beta),
    );
    expect(converged).toBe(true);
    expect(residual).toBeLessThan(1e-8);
    expect(Math.abs(iterations - printed), krylov).toBeLessThanOrEqual(slack);
  }
});

test('the Dirichlet preconditioner beats the lumped one, and that beats none', async () => {
  const counts = [];
  for (const preconditioner of ['dirichlet', 'lumped', 'none']) {
    const answer = await solve(stretchedSquare(3, 8, { preconditioner }));
    expect(answer).toMatchObject({ converged: true, method: 'feti-dp', preconditioner });
    counts.push(answer.iterations);
  }
  expect(counts[1]).toBeGreaterThan(1.3 * counts[0]);
  expect(counts[2]).toBeGreaterThan(counts[1]);
});

describe.each([
  'elasticity-square',
  'elasticity-unstructured',
  'mesh-poisson-q1',
  'mesh-poisson-3d',
])('%s', (name) => {
  test.each(['gmres', 'qmr'])('agrees with the reference under %s', async (krylov) => {
    const expected = reference('expected')[name];
    const solver = { method: 'feti-dp', krylov };
    const byDefault = await solve({ ...reference(name), solver });
    expect(byDefault.converged).toBe(true);
    expectAgreement(byDefault, expected, 1e-6);

    const tight = await solve({ ...reference(name), solver: { ...solver, tolerance: 1e-12 } });
    expect(tight.converged).toBe(true);
    expectAgreement(tight, expected, 1e-8);
  });
});
