// Small files with the traits of real ones. awkward/README.md explains what must hold.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadFiles } from '../../src/cli/files.ts';
import { loadProblem } from '../../src/cli/loadProblem.ts';
import { inspect } from '../../src/formats/inspect.ts';
import { readDraft } from '../../src/formats/readFiles.ts';
import { solveForReport } from '../../src/optimise/solve.ts';

const pathOf = (name) => `test/formats/awkward/${name}`;
const EXPECTED = Object.entries(JSON.parse(readFileSync(pathOf('expected.json'), 'utf8')));
/** These are refused by name. All the others must be read. */
const REFUSED = ['foreign-c.gr', 'swmm-a.inp', 'message-a.inp'];

function expectValues(found, wanted = {}) {
  for (const [key, value] of Object.entries(wanted)) {
    if (typeof value === 'number')
      expect(Math.abs(found[key] / value - 1), key).toBeLessThan(0.005);
    else expect(found[key], key).toBe(value);
  }
}

test.each(EXPECTED)('%s', async (name, { read, solved, above = {}, positive, says, refuse }) => {
  const warnings = [];
  const loading = loadProblem(pathOf(name), {}, (warning) => warnings.push(warning));
  if (REFUSED.includes(name)) return expect(loading).rejects.toThrow(new RegExp(refuse));
  const { problem, geometry } = await loading;
  if (read) expectValues(inspect(await readDraft(await loadFiles([pathOf(name)]))), read);
  const report = await solveForReport(problem, geometry);
  expectValues(report, { converged: true, ...solved });
  for (const [key, least] of Object.entries(above)) expect(report[key]).toBeGreaterThan(least);
  if (positive) expect(report.stateMin).toBeGreaterThanOrEqual(0);
  if (says ?? refuse?.includes('Physical'))
    expect([...warnings, ...report.warnings].join(' ')).toMatch(new RegExp(says ?? refuse));
});

test('undirected parallel edges of a Pajek file both stay', async () => {
  const { geometry } = await loadProblem(pathOf('pajek-parallel.net'), {}, () => {});
  expect(geometry.from).toHaveLength(3);
});
