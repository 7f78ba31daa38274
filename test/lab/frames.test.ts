import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { boxMesh } from '../../src/domain/mesh/box.ts';
import { sheetOf } from '../../src/domain/mesh/sheet.ts';
import { extentOf } from '../../src/lab/views/fields.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { fieldsFile } from '../../src/results/fieldFiles.ts';
import { frameBytes, fullFrame } from '../../src/results/frames.ts';
import { interfacesOf } from '../../src/results/interfaces.ts';
import { stencilsAlong } from '../../src/results/lineSamples.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';
import { profilesAlong } from '../../src/results/profiles.ts';
import { expectClose } from '../support/dense.ts';
import { listedBox, plate, warp } from '../support/meshes.ts';
import { forSeeds, reference } from '../support/problems.ts';

const expected = reference('expected');

async function answerTo(problem) {
  const live = new LiveSolver();
  const answer = await live.update(problem, await buildGeometry(problem.domain, null));
  return { ...answer, report: await live.finish() };
}

async function tableOf(answer) {
  const text = await fieldsFile(answer, 'csv').text();
  return Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data;
}

const range = (values) => [Math.min(...values), Math.max(...values)];

test.each(['graph-heat-bounds', 'heat-bounds'])(
  'the film, the history and the table of %s span the reference’s extremes',
  async (name) => {
    const problem = reference(name);
    const { stateMin, stateMax, controlMin, controlMax } = expected[name];
    const answer = await answerTo(problem);
    const frame = fullFrame(answer, 0.5);
    const { frames, history } = frame.film;
    const { steps, end } = problem.time;
    const times = frames.map(({ time }) => time);
    expectClose(
      times,
      Array.from({ length: steps }, (_, k) => (end * (k + 1)) / steps),
      1e-15,
    );
    expect(frame).toBe(frames[steps / 2 - 1]);
    expectClose(extentOf('state', frames[0]), [stateMin, stateMax], 1e-6);
    expectClose(extentOf('control', frames[0]), [controlMin, controlMax], 1e-6);
    const controls = history.controls.flatMap(({ values }) => values);
    expectClose(range(controls), [controlMin, controlMax], 1e-6);
    expect(history.upper).toEqual([times.map(() => problem.control.upper)]);

    const rows = await tableOf(answer);
    expect([...new Set(rows.map(({ t }) => t))]).toEqual(times);
    expectClose(range(rows.map(({ state }) => state)), [stateMin, stateMax], 1e-6);
  },
);

test('a film keeps to its budget, and has the step that is looked at and the last', async () => {
  const answer = await answerTo({ ...reference('heat-bounds'), time: { end: 1, steps: 50 } });
  const each = frameBytes(fullFrame(answer));
  for (const room of [2, 3, 7, 26, 49, 50]) {
    const { film, time } = fullFrame(answer, 0.14, room * each);
    expect(film.frames.length).toBeLessThanOrEqual(room);
    expect(film.frames.length).toBeGreaterThanOrEqual(room / 2);
    expect([time, film.frames.at(-1).time]).toEqual([0.14, 1]);
  }
});

test('the state’s active set and multiplier are where it is beyond its bound', async () => {
  const problem = reference('state-2d');
  const { upper, epsilon } = problem.stateBounds;
  const { state, stateSides, stateMultiplier } = fullFrame(await answerTo(problem));
  expect(stateSides).toContain(1);
  expect(stateSides).toEqual(state.map((y) => Number(y > upper)));
  expect(stateMultiplier).toEqual(state.map((y) => Math.max(0, y - upper) / epsilon));
});

test('a state bound that binds at single nodes of a finely divided graph is still drawn', async () => {
  const star = reference('graph-star');
  const stateBounds = { upper: 'if(abs(x - 0.301) < 1e-4, 0, 100)', epsilon: 1e-4 };
  const answer = await answerTo({ ...star, mesh: { intervals: 1000 }, stateBounds });
  const penalised = answer.prepared.system.penalty.sides.filter(Boolean).length;
  expect(penalised).toBeGreaterThan(0);
  expect(fullFrame(answer).stateSides.filter(Boolean)).toHaveLength(penalised);
});

test('elastic fields are exported by component', async () => {
  const problem = { ...reference('elasticity-square'), target: ['0.4*x', '-y*y'] };
  const answer = await answerTo(problem);
  const rows = await tableOf(answer);
  expect(rows).toHaveLength(17 * 17);
  for (const row of rows) {
    expect([row.target_x, row.target_y + row.y ** 2]).toEqual([0.4 * row.x, 0]);
    expect(row.misfit_y).toBe(row.state_y - row.target_y);
  }
  const { stateMin, stateMax } = answer.report;
  expect(range(rows.flatMap((row) => [row.state_x, row.state_y]))).toEqual([stateMin, stateMax]);
  const { state, stress } = fullFrame(answer);
  expectClose(
    state,
    rows.map((row) => Math.hypot(row.state_x, row.state_y)),
    1e-15,
  );
  expect([...stress]).toEqual(rows.map((row) => row.von_mises));
});

const READ_SERIES = `
import json, sys, xml.etree.ElementTree as tree
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
steps = []
for entry in tree.parse('series.pvd').iter('DataSet'):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(entry.get('file'))
    reader.Update()
    grid = reader.GetOutput()
    last = lambda data, name: data.GetArray(name).GetTuple(data.GetArray(name).GetNumberOfTuples() - 1)
    steps.append([float(entry.get('timestep')), grid.GetNumberOfCells(), grid.GetPointData().GetVectors().GetName(),
                  last(grid.GetFieldData(), 'TimeValue'), last(grid.GetPointData(), 'target'), last(grid.GetCellData(), 'control')])
json.dump(steps, sys.stdout)`;
const python = [process.env.PYTHON ?? '/usr/bin/python3', 'python3'].find(
  (command) => spawnSync(command, ['-c', 'import vtkmodules.vtkIOXML']).status === 0,
);
if (!python) console.warn('VTK for Python is not installed, so it does not read the VTU series.');

async function elasticSeries() {
  const answer = await answerTo({
    ...reference('elasticity-square'),
    domain: { kind: 'box', cells: [3, 2], element: 'P1' },
    target: ['t*x', '-2*t*y'],
    time: { end: 1, steps: 2 },
  });
  const zip = await fieldsFile(answer, 'series').arrayBuffer();
  return { answer, files: unzipSync(new Uint8Array(zip)) };
}

test('a series lists a grid for each step, the same as that step’s own file', async () => {
  const { answer, files } = await elasticSeries();
  const text = (name) => new TextDecoder().decode(files[name]);
  expect(Object.keys(files)).toEqual(['series.pvd', 'step-1.vtu', 'step-2.vtu']);
  expect(text('series.pvd')).toContain('<DataSet timestep="0.5" part="0" file="step-1.vtu"/>');
  expect(text('step-1.vtu')).toBe(await fieldsFile(answer, 'vtu', undefined, 0.5).text());
});

test.skipIf(!python)('VTK reads a series of vector fields', async () => {
  const { answer, files } = await elasticSeries();
  const cwd = mkdtempSync(join(tmpdir(), 'saddle-series-'));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  const { stdout, stderr } = spawnSync(python, ['-c', READ_SERIES], { cwd, encoding: 'utf8' });
  rmSync(cwd, { recursive: true });
  expect(stderr).toBe('');
  const u = answer.prepared.system.controlValues();
  expect(JSON.parse(stdout)).toEqual([
    [0.5, 12, 'state', [0.5], [0.5, -1, 0], [u[22], u[23], 0]],
    [1, 12, 'state', [1], [1, -2, 0], [u[46], u[47], 0]],
  ]);
});

test.each([[[6, 5]], [[3, 4, 3]]])('a line finds its places in a distorted box of %j', (cells) =>
  forSeeds(10, async (random) => {
    const sheet = sheetOf([await buildGeometry(listedBox(cells, 'P1', warp), null)]);
    const place = () => [0, 1, 2].map((axis) => (axis < cells.length ? 1.4 * random() - 0.2 : 0));
    const line = [place(), place()];
    stencilsAlong(sheet, line, 21).forEach((stencil, k) => {
      const at = line[0].map((x, axis) => x + (k / 20) * (line[1][axis] - x));
      if (at.some((x) => x < -1e-3 || x > 1.001)) expect(stencil).toBeUndefined();
      if (at.some((x) => x < 0 || x > 1)) return;
      const { points, weights } = stencil;
      const mean = (axis) =>
        points.reduce((sum, v, i) => sum + weights[i] * sheet.points[3 * v + axis], 0);
      expectClose([0, 1, 2].map(mean), at, 1e-12);
      expect(Math.min(...weights)).toBeGreaterThan(-1e-6);
    });
  }),
);

test('a profile in time follows the target, and has a gap at a hole', async () => {
  const answer = await answerTo({
    ...reference('heat-final'),
    domain: plate(0.1),
    target: 't*(x + 2*y)',
    time: { end: 1, steps: 4 },
  });
  const { centre, radius } = answer.problem.domain.figures[1];
  const line = [0, 1].map((x) => [x, centre[1], 0]);
  const profiles = profilesAlong(answer, { line });
  expect(profiles.map(({ time }) => time)).toEqual([0.25, 0.5, 0.75, 1]);
  for (const { time, distance, target } of profiles) {
    distance.forEach((x, k) => {
      const fromHole = Math.abs(x - centre[0]) / radius;
      if (fromHole < 0.9) expect(target[k]).toBeNaN();
      if (fromHole > 1) expect(target[k]).toBeCloseTo(time * (x + 2 * centre[1]), 6);
    });
  }
});

test('the interfaces of four quadrants are the cross between them', () => {
  const mesh = boxMesh([4, 4], false);
  const partOfCell = Int32Array.from({ length: 16 }, (_, k) => ((k >> 1) & 1) + 2 * (k >> 3));
  const [corners, interfacePoints] = [Int32Array.of(12), Int32Array.of(7, 11, 13, 17)];
  const drawn = interfacesOf(mesh, { count: 4, partOfCell, corners, interfacePoints });
  expect(drawn.jumpAt).toHaveLength(16);
  drawn.jumpAt.forEach((place, end) => {
    const [x, y] = drawn.ends.subarray(3 * end);
    expect(x === 0.5 || y === 0.5).toBe(true);
    expect(place).toBe(interfacePoints.indexOf(4 * x + 20 * y));
  });
  expect([...drawn.corners]).toEqual([0.5, 0.5, 0]);
});
