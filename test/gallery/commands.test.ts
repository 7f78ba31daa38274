// These run the built command: `npm run build:lib` comes first.
import { expect, test } from 'vitest';
import { run } from '../support/cli.ts';

const jsonLines = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const STAR = 'test/reference/graph-star.json';

test('reproduce gives the same numbers as JSON and as a table', () => {
  const lines = jsonLines(run('reproduce', 'graphs-table-6.4', '--json'));
  const [ours] = lines.map(({ values }) => values.iterations);
  expect(lines).toHaveLength(12);
  expect(lines[0].cells).toEqual([{ row: '2', column: 'p = 0.1', ours, printed: 33 }]);
  const { status, stdout } = run('reproduce', 'graphs-table-6.4', '--format', 'csv');
  expect([status, stdout.split('\r\n')[1].split(',', 3)]).toEqual([0, ['2', String(ours), '33']]);
});

test('reproduce lists its experiments, and names the nearest to an unknown one', () => {
  expect(run('reproduce').stdout).toMatch(/^ {2}feti-table-3 +Iterations/m);
  const { status, stderr } = run('reproduce', 'state-table-8');
  expect(status).toBe(2);
  expect(stderr).toMatch(/no experiment "state-table-8"; the nearest is "state-table-/);
});

test('suggest prints a line a step, and refuses a bad count', () => {
  const steps = jsonLines(run('suggest', STAR, '--count', '2', '--json'));
  expect(steps.map(({ controls }) => controls.length)).toEqual([0, 1, 2]);
  for (const count of ['0', 'many', '99']) {
    const { status, stdout, stderr } = run('suggest', STAR, '--count', count);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/number/);
  }
});
