import { expect } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectClose } from './dense.ts';

/** Holds each solver's answer to that of the direct method. */
export async function expectDirectAnswer(problem, solvers) {
  const direct = await solve({ ...problem, solver: { method: 'direct' } });
  expect(direct.converged, JSON.stringify(problem)).toBe(true);
  for (const solver of solvers) {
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
