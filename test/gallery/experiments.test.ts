import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadDatasetGraph } from '../../src/cli/datasets.ts';
import { solveForReport, solveProblem } from '../../src/optimise/solve.ts';
import { writeLatex } from '../../src/formats/latex.ts';
import { EXAMPLES } from '../../src/problem/examples.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { EXPERIMENTS, findExperiments, paperOf } from '../../src/study/experiments/index.ts';
import { measureRun } from '../../src/study/experiments/measure.ts';
import { experimentTable, layoutOf } from '../../src/study/experiments/results.ts';
import { lacksDataset } from '../support/problems.ts';

const geometryOf = ({ domain }) => buildGeometry(domain, loadDatasetGraph);
const carryOut = async (run) => measureRun(run, await geometryOf(run.problem));
const runsOf = (id) => findExperiments(id)[0].runs;

/** Our own iteration counts, by experiment and cell. */
const COUNTS = JSON.parse(readFileSync('test/gallery/counts.json', 'utf8'));

/** Within a quarter or three iterations of the printed count, or better. */
const noWorse = (printed) => [1, Math.max(1.25 * printed, printed + 3)];

/** The range around the printed number that ours must lie in. */
function allowed(experiment, { quantity, row, column, printed }) {
  // This set-up does not reach the printed counts, as the experiment says.
  if (row.includes('P2; T = 1')) return [printed, 2 * printed];
  if (quantity === 'objective') return [0.9997 * printed, 1.0003 * printed];
  if (quantity.includes('Rate@')) return [printed - 0.15, printed + 0.15];
  // Another draw of the controls changes the constant, but not its size.
  if (quantity.includes('@')) return [0.8 * printed, 1.25 * printed];
  // Ours is in the 2-norm, and the paper's is an estimate in another.
  if (quantity === 'condition') return [printed / 5, printed];
  if (paperOf(experiment).id !== 'feti') return noWorse(printed);
  const margin = column.includes('QMR') ? 4 : 2;
  return [printed - margin, printed + margin];
}

/** Runs of millions of unknowns, cut down: errors to their first row, and Facebook to a coarse mesh. */
function shrunk(run) {
  if (run.measure?.kind === 'convergence') {
    const entries = run.entries.filter(({ row }) => row === run.entries[0].row);
    return { ...run, measure: { ...run.measure, levels: 2 }, entries };
  }
  if (run.problem.domain.name !== 'facebook') return run;
  return { ...run, problem: { ...run.problem, mesh: { intervals: 2 } } };
}

test('ids are distinct, every problem is well formed, and every cell has one run', () => {
  expect(new Set(EXPERIMENTS.map(({ id }) => id)).size).toBe(EXPERIMENTS.length);
  for (const experiment of EXPERIMENTS) {
    for (const { problem } of experiment.runs) parseProblem(problem);
    const cells = layoutOf(experiment).cells.flat();
    expect(cells).not.toContain(undefined);
    expect(cells).toHaveLength(experiment.runs.flatMap(({ entries }) => entries).length);
  }
});

describe('at its smallest size', () => {
  for (const experiment of EXPERIMENTS) {
    const sizeOf = ({ entries }) => entries[0].row.split(', ')[0];
    const runs = experiment.runs.filter((run) => sizeOf(run) === sizeOf(experiment.runs[0]));
    test.skipIf(lacksDataset(runs[0].problem))(experiment.id, async () => {
      for (const run of runs.map(shrunk)) {
        const { converged, values } = await carryOut(run);
        expect(converged, run.name).toBe(true);
        for (const entry of run.entries) {
          const [low, high] =
            entry.printed === undefined ? [Number.MIN_VALUE, 1e6] : allowed(experiment, entry);
          const where = `${entry.row}, ${entry.column}`;
          expect.soft(values[entry.quantity], where).toBeGreaterThanOrEqual(low);
          expect.soft(values[entry.quantity], where).toBeLessThanOrEqual(high);
          if (!/iterations/i.test(entry.quantity)) continue;

          const pinned = COUNTS[experiment.id][where];
          expect
            .soft(Math.abs(values[entry.quantity] - pinned), `${where}: pinned at ${pinned}`)
            .toBeLessThanOrEqual(1);
        }
      }
    });
  }
});

test('the inferred graphs and meshes have the printed numbers of unknowns', async () => {
  for (const id of ['graphs-table-4.1', 'graphs-table-6.1a', 'graphs-table-6.1b']) {
    for (const { problem, entries } of runsOf(id).filter(({ problem }) => problem.beta === 0.1)) {
      const { unknowns } = await solveForReport(
        { ...problem, solver: {} },
        await geometryOf(problem),
      );
      expect(entries[0].row.split(', ')[0]).toBe(unknowns.toLocaleString('en'));
    }
  }
});

test('the block diagonal’s extreme singular values are those of Q1’s Fourier modes', async () => {
  const { values } = await carryOut(runsOf('heat-figure-3.1')[1]);
  const mode = (a, b) => 1 / 36 + (0.05 * (8 - 2 * a - 2 * b - 4 * a * b)) / 3;
  const cosine = Math.cos(Math.PI / 6);
  expect(values.smallest).toBeCloseTo(mode(cosine, cosine), 10);
  expect(values.largest).toBeCloseTo(mode(cosine, -cosine), 10);
});

test('the spectra of S1 and S2 stay above a half, as the paper proves', async () => {
  for (const run of [...runsOf('state-figure-1a'), runsOf('state-figure-2')[0]]) {
    const { values } = await carryOut(run);
    expect(values.smallest, run.name).toBeGreaterThan(0.5 - 1e-6);
    expect(values.largest, run.name).toBeLessThan(10);
  }
});

test('the figures’ equal bounds hold exactly the stated number of nodes', async () => {
  for (const { name, problem } of runsOf('state-figure-1a')) {
    const { prepared } = await solveProblem(parseProblem(problem), await geometryOf(problem));
    expect(`${prepared.system.penalty.sides.filter(Boolean).length} active`).toBe(name);
    prepared.release();
  }
});

test('LaTeX tables hold no Greek letter that pdfLaTeX would refuse', () => {
  for (const experiment of EXPERIMENTS)
    expect(writeLatex(experimentTable(experiment, []))).not.toMatch(/\p{Script=Greek}/u);
});

test('a table tells a number from a failure and from a run that has not happened', () => {
  const measured = (converged) => ({ converged, values: { iterations: 7 } });
  const results = [measured(true), measured(false), 'too large'];
  const { rows } = experimentTable(findExperiments('feti-table-3')[0], results);
  expect(rows.slice(0, 2)).toEqual([
    ['β = 1', 7, 19, 'not converged', 20],
    ['β = 1e-1', 'failed', 22, null, 22],
  ]);
});

describe('the example', () => {
  for (const example of EXAMPLES) {
    test.skipIf(lacksDataset(example))(`${example.title} converges`, async () => {
      const report = await solveForReport(parseProblem(example), await geometryOf(example));
      // Minnesota has one road apart from all others.
      const warnings =
        example.domain.name === 'minnesota' ? [expect.stringMatching(/2 separate pieces/)] : [];
      expect(report).toMatchObject({ converged: true, warnings });
    });
  }
});
