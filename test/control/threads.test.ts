// Threads need the built package, whose entry they start from.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.ts';
import { expectAgreement, paperProblem, reference } from '../support/problems.ts';

const BUILT = 'dist/lib/node.js';
const box = (...cells) => ({ ...reference('mesh-poisson-q1'), domain: { kind: 'box', cells } });
const roads = paperProblem({ kind: 'roads' }, { mesh: { h: 0.005 }, target: 'sin(x)' });

test.skipIf(!existsSync(BUILT)).each([
  ['auto', roads],
  ['minres', roads],
  ['complex-mg', box(200, 170)],
  ['separable', box(21, 30, 17)],
  ['minres', box(24, 20, 22)],
])('%s gives the same answer on three threads', async (method, problem) => {
  const built = await import(pathToFileURL(BUILT).href);
  const { objective, controlMin, controlMax } = await solve({ ...problem, solver: { method } });
  // By the second solve the helpers have surely started.
  for (let round = 0; round < 2; round++) {
    const shared = await built.solve({ ...problem, solver: { method, workers: 3 } });
    expect(shared.converged).toBe(true);
    expectAgreement(shared, { objective, controlMin, controlMax }, 1e-9);
  }
});

test('a random graph whose factor would fill in is solved by iteration', async () => {
  const domain = { kind: 'erdos-renyi', vertices: 12_000, probability: 1e-3 };
  const answer = await solve(paperProblem(domain, { mesh: { intervals: 2 } }));
  expect(answer.converged).toBe(true);
  expect(answer.warnings.join()).toMatch(/would fill in/);
});
