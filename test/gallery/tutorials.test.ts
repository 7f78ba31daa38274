// What the tutorials say of their answers.
import { expect, test } from 'vitest';
import { run } from '../support/cli.ts';

const solved = (name, ...flags) =>
  JSON.parse(run('solve', `examples/${name}.json`, '--json', ...flags).stdout);

test('the wire frame is held above its target at the corners', () => {
  const { objective, stateMin, controlMin, controlMax } = solved('first-graph');
  expect([stateMin, controlMin, controlMax].map((value) => value.toFixed(2))).toEqual([
    '0.77',
    '1.36',
    '1.41',
  ]);
  expect(objective).toBeCloseTo(0.301, 3);
});

test('the dose at the works is the flow times the concentration, and without decay it is the only one', () => {
  const flow = 360 * Math.PI * 0.15 ** 2;
  const { controlMax, stateMin, stateMax } = solved('dosing');
  expect(controlMax).toBeCloseTo(18.5, 1);
  expect(stateMax).toBeCloseTo(controlMax / flow, 2);
  expect(stateMin).toBeCloseTo(0.36, 2);
  expect(solved('dosing', '--set', 'decay=0').controlMax / flow).toBeCloseTo(0.5, 2);
});

test('the pads take 16.4 and 9.1 W, and all they can under a fan', () => {
  const { controlMin, controlMax, warnings } = solved('heating');
  expect([controlMax.toFixed(1), controlMin.toFixed(1), warnings]).toEqual(['16.4', '9.1', []]);
  expect(solved('heating', '--set', 'h=25').controlMin).toBe(20);
});

test('matching is the member of its family that is robust in β', () => {
  const { stdout } = run(
    'sweep',
    'examples/preconditioner.json',
    '--rows',
    'theta=0.5,1,2',
    '--columns',
    'beta=1e-2,1e-4,1e-6,1e-8',
    '--json',
  );
  const counts = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).iterations);
  const [half, one, two] = [0, 4, 8].map((row) => Math.max(...counts.slice(row, row + 4)));
  expect(one).toBeLessThanOrEqual(33);
  expect(Math.min(half, two)).toBeGreaterThan(45);
});
