import { expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { reference } from '../support/problems.ts';

const expected = reference('hard/expected');
const hard = (name, solver) => ({ ...reference(`hard/${name}`), ...(solver && { solver }) });

function expectRight(answer, name) {
  const { tolerance, ...values } = expected[name];
  for (const key of ['objective', 'misfit', 'controlNorm', 'violation'])
    if (key in values) expect(Math.abs(answer[key] / values[key] - 1), key).toBeLessThan(tolerance);
}

test.each(Object.keys(expected))('%s is solved rightly, without a warning', async (name) => {
  const answer = await solve(hard(name));
  expect(answer).toMatchObject({ converged: true, warnings: [] });
  expectRight(answer, name);
});

test.each([
  ['final-time-gamma', 200],
  ['graded-neumann', 450],
  ['units-minres-stall', 300],
])('MINRES solves %s within %i iterations', async (name, most) => {
  const answer = await solve(hard(name, { method: 'minres' }));
  expect(answer.converged).toBe(true);
  expect(answer.iterations).toBeLessThan(most);
  expectRight(answer, name);
});

test.each([
  ['weak-leak', 'condensed'],
  ['unstable-time', 'cg'],
])(
  'on %s the named method %s is kept, and says that it has not converged',
  async (name, method) => {
    const answer = await solve(hard(name, { method }));
    expect(answer).toMatchObject({ method, converged: false });
    expect(answer.abandoned).toBeUndefined();
  },
);

test('bounds that cannot balance the source are refused, also with advection', () =>
  expect(
    solve({
      version: 1,
      domain: { kind: 'box', cells: [4, 3] },
      equation: { advection: [1, 'x'], source: 'cos(3*x)' },
      control: { kind: 'distributed', lower: 0.1, upper: 8 },
      target: 1,
      beta: 0.01,
    }),
  ).rejects.toThrow(/must balance the source there, and its bounds leave no room/));
