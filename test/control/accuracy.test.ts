import { describe, expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { expectAgreement, lacksDataset, paperProblem, reference } from '../support/problems.ts';

function path(lengths, changes) {
  const vertices = [0, ...lengths].map((_, v) => ({ id: `v${v}` }));
  const edges = lengths.map((length, e) => ({ from: `v${e}`, to: `v${e + 1}`, length }));
  const control = { kind: 'dirichlet', on: ['v0'] };
  return paperProblem(
    { kind: 'graph', vertices, edges },
    { control, equation: { reaction: 1 }, ...changes },
  );
}

const EXACT = Math.tanh(1) / (0.01 + (0.5 + Math.sinh(2) / 4) / Math.cosh(1) ** 2);

describe.each(['auto', 'direct', 'minres', 'gmres'])('%s', (method) => {
  test('keeps the h² error of one edge down to 2^15 intervals', async () => {
    const constants = [];
    for (const intervals of [2 ** 7, 2 ** 15]) {
      const answer = await solve(path([1], { mesh: { intervals }, solver: { method } }));
      expect(answer.converged).toBe(true);
      constants.push((answer.controls.v0 - EXACT) * intervals ** 2);
    }
    expect(constants[1] / constants[0]).toBeCloseTo(1, 1);
  });
});

// The preconditioners hold inv(M), which magnifies rounding on such an edge by 1/h².
test.each([
  ['auto', 1e-9],
  ['direct', 1e-9],
  ['minres', 1e-4],
  ['gmres', 1e-4],
])('%s is not disturbed by an edge of length %d', async (method, length) => {
  const answer = await solve(
    path([0.5, length, 0.5], { mesh: { intervals: 8 }, solver: { method } }),
  );
  const merged = await solve(path([0.5, 0.5], { mesh: { intervals: 8 } }));
  expect(answer.converged).toBe(true);
  expectAgreement(answer.controls, merged.controls, 10 * length);
});

test.each(['minres', 'gmres'])(
  '%s does not claim to converge where rounding stops it',
  async (method) => {
    const answer = await solve(path([0.5, 1e-9, 0.5], { solver: { method } }));
    expect(answer.converged).toBe(false);
    expect(answer.warnings.join()).toMatch(/Not converged/);
  },
);

test('the errors in the control, in L² and in H¹ fall at the rates 2, 2 and 1', async () => {
  const problem = reference('graph-l-upper-bound');
  const solveWith = (intervals) => solve({ ...problem, mesh: { intervals } });
  const FINE = 2 ** 12;
  const fine = await solveWith(FINE);
  const nodal = ({ state, graph }, e, i) => {
    const n = graph.intervals[e];
    if (i === 0 || i === n) return state[(i ? graph.to : graph.from)[e]];
    return state[graph.vertices.length + e * (n - 1) + i - 1];
  };
  const errors = [];
  for (const n of [4, 8, 16, 32, 64]) {
    const coarse = await solveWith(n);
    let [l2, h1] = [0, 0];
    for (let e = 0; e < fine.graph.from.length; e++) {
      const gap = (i) => {
        const k = Math.min(n - 1, Math.floor((i * n) / FINE));
        const t = (i * n) / FINE - k;
        return nodal(fine, e, i) - (1 - t) * nodal(coarse, e, k) - t * nodal(coarse, e, k + 1);
      };
      for (let i = 0; i < FINE; i++) {
        const [a, b] = [gap(i), gap(i + 1)];
        l2 += (a * a + a * b + b * b) / (3 * FINE);
        h1 += (b - a) ** 2 * FINE;
      }
    }
    const control = Math.hypot(
      ...problem.control.on.map((id) => coarse.controls[id] - fine.controls[id]),
    );
    errors.push([control, Math.sqrt(l2), Math.sqrt(h1)]);
  }
  for (let level = 1; level < errors.length; level++) {
    [2, 2, 1].forEach((rate, k) =>
      expect(Math.log2(errors[level - 1][k] / errors[level][k])).toBeCloseTo(rate, 1),
    );
  }
});

describe.each([{ kind: 'l-shape' }, { kind: 'dataset', name: 'minnesota' }])(
  'P2 on %o',
  (domain) => {
    test.skipIf(lacksDataset({ domain })).each(['minres', 'gmres'])(
      '%s takes at most 35 iterations',
      async (method) => {
        for (const intervals of [4, 16, 64, 256]) {
          for (const beta of [1e-1, 1e-2, 1e-3, 1e-4, 1e-5]) {
            const solver = { method, preconditioner: 'P2' };
            const answer = await solve(paperProblem(domain, { beta, mesh: { intervals }, solver }));
            expect(answer.converged).toBe(true);
            expect(answer.iterations, `${intervals} intervals, beta ${beta}`).toBeLessThanOrEqual(
              35,
            );
          }
        }
      },
    );
  },
);

test.each(['cg', 'gradient', 'projected-gradient', 'minres', 'bpcg'])(
  'an unfinished %s is not converged, however little the controls’ rows weigh',
  async (method) => {
    const problem = {
      ...reference('mesh-cellwise'),
      control: { kind: 'distributed', space: 'cellwise' },
      equation: { diffusion: 1e10 },
      beta: 1e-24,
    };
    const answer = await solve({ ...problem, solver: { method, maxIterations: 2 } });
    expect(answer.converged).toBe(false);
    expect(answer.warnings.join()).toMatch(/limit of 2 iterations/);
  },
);
