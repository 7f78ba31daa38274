import { expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectClose } from '../support/dense.ts';
import {
  expectAgreement,
  forSeeds,
  paperProblem,
  randomProblem,
  solversFor,
} from '../support/problems.ts';
import { solveTwin } from '../support/twin.ts';

test('every method and preconditioner agrees with the dense twin on random problems', () =>
  forSeeds(40, async (random) => {
    const problem = randomProblem(random);
    const twin = solveTwin(problem);
    for (const solver of solversFor(problem)) {
      const answer = await solve({
        ...problem,
        solver: { ...solver, tolerance: 1e-12, maxIterations: 50_000 },
      });
      expect(answer.converged, JSON.stringify(solver)).toBe(true);
      expectClose(answer.state, twin.state, 1e-8);
      expectClose(answer.adjoint, twin.adjoint, 1e-8);
      expectAgreement(answer, { objective: twin.objective }, 1e-9);
    }
  }));

test.each([1, 100, 101, 3000])(
  'the fast path matches the direct solve with %i controls',
  async (count) => {
    const problem = paperProblem(
      { kind: 'roads', columns: 70, rows: 60 },
      {
        mesh: { h: 0.4 },
        target: '2*sin(x/3)*cos(y/2)',
        beta: 1e-6,
        control: { kind: 'dirichlet', on: { rule: 'random', count }, lower: -1, upper: 1.2 },
      },
    );
    const [fast, direct] = [
      await solve(problem),
      await solve({ ...problem, solver: { method: 'direct' } }),
    ];
    expect([fast.converged, direct.converged]).toEqual([true, true]);
    expect(fast.iterations > 0).toBe(count > 100);
    expectAgreement(fast.controls, direct.controls, 1e-8);
  },
);

test('short restarts reach the same answer', async () => {
  const problem = paperProblem({ kind: 'l-shape' });
  const restarted = await solve({ ...problem, solver: { method: 'gmres', restart: 10 } });
  const whole = await solve({ ...problem, solver: { method: 'gmres' } });
  expect(restarted.converged).toBe(true);
  expect(restarted.iterations).toBeGreaterThan(whole.iterations);
  expectAgreement(restarted.controls, (await solve(problem)).controls, 1e-6);
});

test('a solve that runs out of iterations says so, with its true residual', async () => {
  const solver = { method: 'minres', preconditioner: 'none', maxIterations: 20 };
  const answer = await solve(paperProblem({ kind: 'l-shape' }, { solver }));
  expect(answer).toMatchObject({ converged: false, iterations: 20 });
  expect(answer.residual).toBeGreaterThan(0.01);
  expect(answer.warnings.join()).toMatch(/Not converged: MINRES reached its limit of 20/);
});

test.each(['auto', 'direct', 'minres', 'gmres'])(
  '%s ends unconverged on an impossible tolerance',
  async (method) => {
    const answer = await solve(
      paperProblem({ kind: 'l-shape' }, { solver: { method, tolerance: 1e-30 } }),
    );
    expect(answer.converged).toBe(false);
    expect(answer.iterations).toBeLessThan(2000);
    expect(answer.residual).toBeLessThan(1e-10);
  },
);

test.each(solversFor(paperProblem({ kind: 'tree' })))(
  'zero data give zero with %o',
  async (solver) => {
    const answer = await solve(paperProblem({ kind: 'tree' }, { target: 0, equation: {}, solver }));
    expect(answer).toMatchObject({ converged: true, objective: 0, residual: 0, iterations: 0 });
  },
);
