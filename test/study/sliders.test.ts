import { expect, test } from 'vitest';
import { solve } from '../../src/cli/library.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { withParameter } from '../../src/problem/parameters.ts';
import { fullFrame } from '../../src/results/frames.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';
import { run } from '../support/cli.ts';
import { expectClose } from '../support/dense.ts';
import { reference } from '../support/problems.ts';

const common = {
  version: 1,
  parameters: {
    source: 1,
    wall: 0.2,
    flux: 0.3,
    wave: 2,
    cap: 0.8,
    start: 0.1,
    leak: 0,
    reach: 0.3,
  },
  equation: { source: 'source*x', reaction: 'leak' },
  target: 'sin(wave*x + t)',
  observation: 'x > reach',
  beta: 0.01,
};
const onGraph = {
  ...common,
  domain: { kind: 'lattice', columns: 3, rows: 2 },
  boundary: [
    { on: ['1'], dirichlet: 'wall' },
    { on: ['2'], neumann: 'flux' },
  ],
  control: { kind: 'dirichlet', on: ['3', '6'], upper: 'cap' },
};
const onMesh = {
  ...common,
  domain: { kind: 'box', cells: [6, 6] },
  boundary: [
    { on: ['left'], dirichlet: 'wall' },
    { on: ['top'], neumann: 'flux' },
  ],
  control: { kind: 'distributed' },
};
const inTime = { time: { end: 1, steps: 3, initial: 'start*y' } };
const whole = { observation: undefined };

test.each([
  ['condensed', onGraph],
  ['cg', { ...onGraph, ...inTime }],
  ['minres', onGraph],
  ['direct', { ...onMesh, stateBounds: { upper: 'cap', epsilon: 0.05 } }],
  ['gmres', { ...onMesh, ...inTime }],
  ['direct', onMesh],
  ['separable', { ...onMesh, ...whole }],
  ['complex-mg', { ...onMesh, ...whole }],
])(
  'a slider under %s rebuilds only what depends on it, and gives the fresh answer',
  async (method, given) => {
    let problem = { ...given, solver: { method } };
    const geometry = await buildGeometry(problem.domain);
    const live = new LiveSolver();
    const first = await live.update(problem, geometry);
    const shapesMatrices = { leak: true, reach: problem.observation !== undefined };
    for (const name of Object.keys(problem.parameters)) {
      problem = withParameter(
        problem,
        name,
        problem.parameters[name] + 0.4 * (name === 'cap' ? -1 : 1),
      );
      const answer = await live.update(problem, geometry);
      expect(answer.adjusted, name).toBe(!shapesMatrices[name]);
      expect(answer.space.mesh).toBe(first.space.mesh);
      const report = await live.finish();
      const shown = fullFrame(answer);
      const state = answer.prepared.system.state.slice();
      const uncontrolled = (await live.uncontrolled())?.objective;

      const fresh = new LiveSolver();
      const expected = await fresh.update(problem, geometry);
      expect(report.converged).toBe(true);
      expect(report.objective / (await fresh.finish()).objective).toBeCloseTo(1, 9);
      expectClose(state, expected.prepared.system.state, 1e-8);
      expectClose(shown.target, fullFrame(expected).target, 1e-14);
      expect(uncontrolled).toBe((await fresh.uncontrolled())?.objective);
    }
  },
);

const FILE = 'test/reference/data/data-parameters.json';

test('--set and a sweep change a parameter', async () => {
  const problem = reference('data/data-parameters');
  const { objective } = await solve(withParameter(withParameter(problem, 'w', 5), 'a', 0.3));
  expect(
    JSON.parse(run('solve', FILE, '--json', '--set', 'w=5', '--set', 'a=0.3').stdout).objective,
  ).toBe(objective);
  const cells = run('sweep', FILE, '--json', '--rows', 'w', '--columns', 'a=0.3')
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(cells.map(({ parameters }) => parameters.w)).toEqual([1, 3, 5, 7, 9]);
  expect(cells[2].objective).toBe(objective);
});

test.each([
  ['ww=1', 'no parameter "ww"; the nearest known one is "w"'],
  ['w', 'write name=value'],
  ['w=fast', '"fast" is not a number'],
])('--set %s is refused', (setting, message) => {
  expect(run('solve', FILE, '--set', setting)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
