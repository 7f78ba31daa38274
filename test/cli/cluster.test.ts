import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readPetscVector, writePetscMatrix, writePetscVector } from '../../src/formats/petsc.ts';
import { collectRows } from '../../src/linalg/sparse/sparseRows.ts';
import { run, scratchFolder } from '../support/cli.ts';
import { lacksPetsc, NEEDS_PETSC, solveOnTwoRanks } from '../support/petsc.js';
import { expectAgreement, forSeeds, reference } from '../support/problems.ts';

const scratch = scratchFolder();
const fileOf = (name) => `test/reference/${name}.json`;
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

function exported(name, ...flags) {
  const folder = join(scratch, [name.replace('/', '-'), ...flags].join(''));
  expect(run('export', fileOf(name), folder, ...flags)).toMatchObject({ status: 0, stderr: '' });
  return folder;
}

function saved(name, chunks) {
  writeFileSync(join(scratch, name), Buffer.concat(chunks));
  return join(scratch, name);
}

if (lacksPetsc) console.log(`Skipping the solves under MPI. ${NEEDS_PETSC}`);

describe.skipIf(lacksPetsc)('PETSc on two ranks', () => {
  test.each([
    'graph-two-bounds',
    'mesh-general-operator',
    'mesh-neumann-control',
    'heat-final',
    'state-and-control-bounds',
    'elasticity-unstructured',
    'data/cost-sensors',
    'data/nonlinear-cubic',
  ])('finds the reference answer of %s, and ours', (name) => {
    const folder = exported(name);
    const theirs = solveOnTwoRanks(folder);
    expect(theirs).toMatchObject({ converged: true, ranks: 2 });
    expect(theirs.iterations).toBeLessThan(150);
    const files = ['problem.json', 'answer.dat'].map((file) => join(folder, file));
    const report = JSON.parse(run('load', ...files, '--json').stdout);
    expect(report).toMatchObject({ converged: true, method: 'loaded' });
    expectAgreement(
      report,
      reference('expected')[name] ?? reference('data/expected')[name.slice(5)],
      1e-6,
    );
    const { objective, misfit, controlNorm } = JSON.parse(run('solve', files[0], '--json').stdout);
    expectAgreement(report, { objective, misfit, controlNorm }, 1e-7);
  });

  test('solves on the mesh that an accuracy leads to, with SUPG', () => {
    const folder = exported('true/mesh-layer', '--accuracy', '0.2');
    expect(solveOnTwoRanks(folder)).toMatchObject({ converged: true });
    const files = ['problem.json', 'answer.dat'].map((file) => join(folder, file));
    const { objective, nodes } = JSON.parse(run('solve', files[0], '--json').stdout);
    expectAgreement(JSON.parse(run('load', ...files, '--json').stdout), { objective, nodes }, 1e-7);
  });

  test('says so when it is stopped early, and so does the check', () => {
    const folder = exported('mesh-poisson-q1');
    const theirs = solveOnTwoRanks(folder, '-ksp_max_it', '2');
    const { status, stdout } = run(
      'load',
      ...[fileOf('mesh-poisson-q1'), join(folder, 'answer.dat'), '--json'],
    );
    expect([theirs.converged, status]).toEqual([false, 1]);
    // The script knows fewer terms to measure the blocks against, so the two figures differ.
    expect(Math.min(JSON.parse(stdout).residual, theirs.residual)).toBeGreaterThan(1e-4);
  });
});

describe('loading an answer', () => {
  const STAR = fileOf('graph-star');

  test('takes the solution of the Matrix Market export, and writes its fields', () => {
    const text = readFileSync(join(exported('graph-star', '--format', 'mtx'), 'solution.mtx'));
    const solution = String(text).trim().split('\n').slice(2).map(Number);
    const [answer, fields] = [saved('own.dat', writePetscVector(solution)), join(scratch, 'f.csv')];
    const { status, stdout } = run('load', STAR, answer, '--json', '--fields', fields);
    const expected = reference('expected')['graph-star'];
    expect(status).toBe(0);
    expectAgreement(JSON.parse(stdout), expected, 1e-8);
    const [titles, ...rows] = readFileSync(fields, 'utf8')
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    const state = rows.map((row) => Number(row[titles.indexOf('state')]));
    expect(Math.max(...state)).toBeCloseTo(expected.stateMax, 8);
  });

  test('does not call a wrong one converged', () => {
    const answer = saved('ones.dat', writePetscVector(Array(92).fill(1)));
    expect(run('load', STAR, answer)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/NOT converged/),
    });
  });

  test.each([
    [writePetscVector([1, 2, 3]), /bad.dat: the vector has 3 entries.* 92 unknowns/],
    [[Buffer.from('1\n2\n3\n')], /bad.dat: the file is not a vector in PETSc/],
    [writePetscVector(Array(92).fill(1e200)), /bad.dat: the cost overflows/],
  ])('refuses one that does not fit: %#', (chunks, message) =>
    expect(run('load', STAR, saved('bad.dat', chunks))).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    }),
  );
});

describe('PETSc’s format', () => {
  test('a matrix has its header, row lengths, sorted columns and values', () => {
    const matrix = collectRows(2, 3, (visit) => [visit(1, 2, 1), visit(1, 0, -2)]);
    expect(Buffer.concat(writePetscMatrix(matrix))).toEqual(
      hex(
        '00127b50 00000002 00000003 00000002  00000000 00000002  00000000 00000002' +
          'c000000000000000 3ff0000000000000',
      ),
    );
  });

  test('a vector is read with either width of index', () => {
    for (const length of ['00000001', '0000000000000001'])
      expect([...readPetscVector(hex(`00127b4e ${length} c000000000000000`))]).toEqual([-2]);
  });

  test('a vector survives the round trip, and no cut goes unnoticed', () =>
    forSeeds(20, (random) => {
      const values = Float64Array.from({ length: 1 + 9 * random() }, () => 1 / (random() - 0.5));
      const bytes = Buffer.concat(writePetscVector(values));
      expect(readPetscVector(bytes)).toEqual(values);
      for (let end = 0; end < bytes.length; end++)
        expect(() => readPetscVector(bytes.subarray(0, end))).toThrow(/cut off|not a vector/);
    }));

  test.each([
    ['00127b50 00000001', /a PETSc matrix, not a vector/],
    ['00127b4e 00000001 7ff8000000000000', /entry 0 of the vector is NaN/],
    ['00127b4e 7fffffff 0000000000000000', /cut off/],
    ['00127b4e 00000001 3ff0000000000000 0000000000000000', /more than one real vector/],
  ])('%s is refused', (bytes, message) =>
    expect(() => readPetscVector(hex(bytes))).toThrow(message),
  );
});
