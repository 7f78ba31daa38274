import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratchFolder } from '../support/cli.ts';
import { expectAgreement, reference } from '../support/problems.ts';

const STAR = 'test/reference/graph-star.json';

test('prints a line of JSON for each problem', () => {
  const flags = ['--json', '--method', 'gmres', '--preconditioner', 'p1', '--tolerance', '1e-12'];
  const { status, stdout, stderr } = run(
    'solve',
    STAR,
    'test/reference/graph-two-bounds.json',
    ...flags,
  );
  const [star, twoBounds] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, stderr]).toEqual([0, '']);
  expect(star).toMatchObject({
    converged: true,
    method: 'gmres',
    preconditioner: 'P1',
    unknowns: 92,
    warnings: [],
  });
  expectAgreement(twoBounds, reference('expected')['graph-two-bounds'], 1e-8);
});

test('exits with 1 when a solve does not converge', () => {
  const { status, stdout } = run('solve', STAR, '--method', 'minres', '--max-iterations', '2');
  expect(status).toBe(1);
  expect(stdout).toMatch(/NOT converged/);
});

test.each([
  [['solve', 'missing.json'], /missing.json: there is no such file/],
  [['solve', 'package.json'], /package.json: version: must be 1/],
  [['solve', STAR, '--tolerance', '-1'], /solver.tolerance: must be greater than 0/],
  [['solve', STAR, '--tolerance', 'tight'], /not a number/],
  [['solve', STAR, '--method', 'magic'], /no method "magic"/],
  [['solve'], /missing required argument/],
  [['frobnicate'], /unknown command/],
  [['--port', '70000'], /from 0 to 65535/],
  [['export', STAR, 'package.json'], /package.json: this is a file, not a folder/],
])('exits with 2 and one line for %j', (args, message) => {
  const { status, stdout, stderr } = run(...args);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});

test('a bad file does not keep the others from being solved', () => {
  const { status, stdout } = run('solve', 'missing.json', STAR, '--json');
  expect([status, JSON.parse(stdout).converged]).toEqual([2, true]);
});

test('compares solvers, and sweeps parameters', () => {
  const compared = run('compare', STAR, '--solvers', 'minres:ideal,direct', '--json');
  expect(
    compared.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { preconditioner: 'ideal', iterations: 3, distance: expect.closeTo(0, 10) },
    { method: 'direct', distance: expect.closeTo(0, 12) },
  ]);
  const swept = run(
    'sweep',
    STAR,
    '--rows',
    'beta=1,0.01',
    '--columns',
    'intervals=2,8',
    '--show',
    'objective',
    '--format',
    'csv',
  );
  expect([compared.status, swept.status]).toEqual([0, 0]);
  expect(swept.stdout).toMatch(/^β,Intervals 2,Intervals 8\r\n1,.*\r\n0.01,.*,0.055721312313/);
});

const folder = scratchFolder();
const awkward = (name) => `test/formats/awkward/${name}`;

test('solves a file with a fitting start, and writes the answer with its columns', () => {
  const output = join(folder, 'answer.vtu');
  const { stdout } = run(
    'solve',
    awkward('closed-a.inp'),
    '--start',
    'pipes',
    '--drop-closed',
    '--set',
    'decay=1',
    '--json',
    '--fields',
    output,
  );
  expect(JSON.parse(stdout)).toMatchObject({
    components: 1,
    elements: 'exact',
    controls: { R1: expect.any(Number) },
  });
  expect(readFileSync(output, 'utf8')).toMatch(/Name="state".*Name="elevation".*Name="diameter"/s);
  expect(run('solve', STAR, STAR, '--fields', output).stderr).toMatch(/give one problem/);
});

test('estimates the error, refines to an accuracy, and says when that is out of reach', () => {
  const coarse = JSON.parse(run('solve', STAR, '--estimate', '--json').stdout);
  const exact = JSON.parse(run('solve', STAR, '--accuracy', '1e-9', '--json').stdout);
  expect(coarse.error.objective / Math.abs(coarse.objective / exact.objective - 1)).toBeCloseTo(
    1.5,
    1,
  );
  expect(run('solve', STAR, '--estimate').stdout).toMatch(/cost +[\d.]+ ± /);
  expect(run('solve', STAR, '--accuracy', '1e-16')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/out of reach/),
  });
  expect(run('solve', STAR, '--accuracy', '2').stderr).toMatch(
    /mesh.accuracy: must be less than 1/,
  );
});

test('inspects with the chosen columns, and names what formulas can use', () => {
  const { stdout } = run(
    'inspect',
    awkward('namecolumn-c.csv'),
    '--ends',
    'to_bus,from_bus',
    '--length',
    'r_ohm_per_km',
    '--json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    ends: ['to_bus', 'from_bus'],
    length: 2.4,
    columns: ['length_km', 'r_ohm_per_km', 'in_service'],
    regions: ['std_type_NAYY'],
  });
});
