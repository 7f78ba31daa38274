import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSensors } from '../../src/formats/sensorTable.ts';
import { compile } from '../../src/formulation/compile.ts';
import { statementOf } from '../../src/formulation/statement.ts';
import { solve } from '../../src/index.ts';
import { addPin, movePin, pinsOf, removePin, withMeasurements } from '../../src/lab/edits/pins.ts';
import { mapIds } from '../../src/lab/edits/roles.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { systemFiles } from '../../src/results/exportSystem.ts';
import { pointFields } from '../../src/results/exportFields.ts';
import { fullFrame } from '../../src/results/frames.ts';
import { rightHandSide, systemBlock } from '../../src/solvers/systemBlocks.ts';
import { multiplied } from '../../src/linalg/sparse/sparseRows.ts';
import { convergence } from '../../src/study/convergence.ts';
import { findExperiments } from '../../src/study/experiments/index.ts';
import { LiveSolver } from '../../src/study/liveSolver.ts';
import { usualContenders } from '../../src/study/solvers.ts';
import { spectrum } from '../../src/study/spectrum.ts';
import { suggestControls } from '../../src/study/suggest/suggest.ts';
import { withSourcesAt } from '../../src/study/suggest/suggestion.ts';
import { tradeOff } from '../../src/study/tradeOff.ts';
import { run, scratchFolder } from '../support/cli.ts';
import { expectClose } from '../support/dense.ts';
import { poisson } from '../support/meshes.ts';
import { reference } from '../support/problems.ts';

const NAMES = Object.keys(reference('data/expected')).filter((name) => !name.startsWith('data'));
const geometryOf = ({ domain }) => buildGeometry(domain);

describe.each(NAMES)('%s', (name) => {
  const problem = reference(`data/${name}`);

  test('is stated, drawn and exported, and its exported system holds at the answer', async () => {
    const { default: katex } = await import('katex');
    katex.renderToString(statementOf(compile(problem)).tex, { strict: true });
    const live = new LiveSolver();
    const answer = await live.update(problem, await geometryOf(problem));
    await live.finish();
    expect(fullFrame(answer).state.every(Number.isFinite)).toBe(true);
    expect(
      Object.values(pointFields(answer).fields).every((field) => field.every(Number.isFinite)),
    ).toBe(true);
    const { system } = answer.prepared;
    expect([...systemFiles(system)['controls.csv']]).toHaveLength(system.free.length + 1);
    const places = Object.values(system.unknownPlaces()).flat();
    expectClose(
      multiplied(
        systemBlock(system, places),
        Float64Array.from(places, (place) => system.x[place]),
      ),
      rightHandSide(system, places),
      1e-8,
    );
  });

  test('has a spectrum away from zero, and converges with the mesh', async () => {
    const geometry = await geometryOf(problem);
    const [{ preconditioner }] = usualContenders(compile(problem));
    expect(
      (await spectrum(problem, geometry, preconditioner, 'system', 300)).smallest,
    ).toBeGreaterThan(1e-6);
    if (problem.domain.kind !== 'graph' || problem.time) return;
    const levels = [];
    await convergence(problem, geometry, 4, (level) => levels.push(level));
    expect(levels[3].l2).toBeLessThan(levels[2].l2 / 3);
  });
});

test('a live solver that keeps its set-up agrees with a fresh one', async () => {
  const live = new LiveSolver();
  for (const name of ['nonlinear-graph-in-time', 'cost-sparse-graph', 'cost-outflow']) {
    const base = reference(`data/${name}`);
    const geometry = await geometryOf(base);
    for (const [wish, sparsity, beta] of [
      [1, 0.01, 0.01],
      [2, 0.01, 0.01],
      [2, 0.05, 0.01],
      [2, 0.05, 0.1],
      [0, 0, 0.1],
    ]) {
      const observations = base.observations?.map((entry) => ({ ...entry, target: '-wish' }));
      const problem = {
        ...base,
        observations,
        beta,
        parameters: { wish },
        control: { ...base.control, sparsity, reference: 'wish/9' },
      };
      await live.update(problem, geometry);
      expect(await live.finish()).toMatchObject({
        converged: true,
        objective: expect.closeTo((await solve(problem)).objective, 9),
      });
    }
  }
});

test('over the sparsity, the cost falls as controls come into use', async () => {
  const problem = reference('data/cost-sparse');
  const points = [];
  await tradeOff(problem, await geometryOf(problem), 'sparsity', (point) => points.push(point));
  expect(points[0].controlsInUse).toBe(0);
  expect(points[1].controlsInUse).toBeGreaterThan(0);
  points
    .slice(1)
    .forEach(({ smoothCost }, k) => expect(smoothCost).toBeLessThanOrEqual(points[k].smoothCost));
});

test('the first point source that is suggested is the best of all, and the second helps', async () => {
  const problem = poisson(
    { kind: 'box', cells: [8, 8] },
    { target: 'sin(2*pi*x)*x*y*(1 - y)', beta: 1e-3 },
  );
  const [, first, second] = await suggestControls(problem, await geometryOf(problem), {
    count: 2,
    keep: false,
  });
  const costs = [];
  for (let k = 0; k < 49; k++)
    costs.push(
      (
        await solve(
          withSourcesAt(problem, [[(1 + (k % 7)) / 8, (1 + Math.floor(k / 7)) / 8]], false),
        )
      ).objective,
    );
  expect(first.cost).toBeCloseTo(Math.min(...costs), 12);
  expect(second.cost).toBeLessThan(Math.min(first.cost, second.random));
  expect((await solve(withSourcesAt(problem, second.points, false))).objective).toBeCloseTo(
    second.cost,
    12,
  );
});

test('the collections’ costs are reached', async () => {
  const [observation, semilinear] = ['multiphenicsx', 'mittelmann'].flatMap(findExperiments);
  for (const { problem, entries } of observation.runs)
    expect((await solve(problem)).objective / entries[0].printed).toBeCloseTo(1, 4);
  // By an independent solver, on the five-point stencil with 31 × 31 inner nodes.
  expect((await solve(semilinear.runs[0].problem)).objective).toBeCloseTo(0.05312148, 8);
});

test('the command line solves without the control, and tells the terms and the sensors', () => {
  const file = 'test/reference/data/cost-sensors.json';
  expect(JSON.parse(run('solve', file, '--no-control', '--json').stdout)).toMatchObject({
    converged: true,
    controlNorm: 0,
    stateMax: 0,
  });
  const fields = join(scratchFolder(), 'fields.csv');
  const { stdout } = run('solve', file, '--fields', fields);
  expect(stdout).toMatch(
    /smoothness in space +0.0\d+[^]*sensor +\(0.686, 0.607\): reached [\d.]+, measured 1\n/,
  );
  expect(readFileSync(fields, 'utf8')).not.toContain('target');
  expect(run('solve', 'test/reference/data/nonlinear-cubic.json').stdout).toMatch(
    /Newton steps +\d[^]*minimum +local/,
  );
});

test('a sensor’s data follow it when others come and go', () => {
  const start = reference('data/cost-outflow');
  const moved = movePin(addPin(start, 0, 'v1'), { owner: 0, index: 0 }, 'v4');
  expect(removePin(moved, { owner: 0, index: 1 }).observations[0]).toMatchObject({
    on: ['v4', 'v1'],
    target: [-1, -0.4],
  });
  const renamed = mapIds(start, (id) => (id === 'v6' ? [] : [id.toUpperCase()]));
  expect(renamed.observations[0]).toMatchObject({ on: ['V2'], target: [-0.4] });
  expect(pinsOf(reference('data/cost-actuators'))).toEqual([
    { owner: 'control', index: 2, at: [0.41, 0.77] },
  ]);
});

describe('a table of measurements', () => {
  test.each([
    [
      '0.2 0.5 1.5\n0.7 0.4 2',
      ['x', 'y'],
      {
        at: [
          [0.2, 0.5],
          [0.7, 0.4],
        ],
        values: [1.5, 2],
      },
    ],
    ['name;Y (m);X (m);T\nA;0,5;0,2;20,5', ['x', 'y'], { at: [[0.2, 0.5]], values: [20.5] }],
    [
      'junction,chlorine,weight\nJ1,0.4,2\n007,0.3,1',
      [],
      { at: ['J1', '007'], values: [0.4, 0.3], weights: [2, 1] },
    ],
    [
      'time,id,value\n1,a,5\n0,a,4\n0,b,6',
      [],
      {
        at: ['a', 'b'],
        values: [
          { t: [0, 1], values: [4, 5] },
          { t: [0], values: [6] },
        ],
      },
    ],
  ])('is read: %j', (text, axes, expected) =>
    expect(readSensors(text, axes)).toMatchObject(expected),
  );

  test.each([
    ['x,value\n1,2', /no column y/],
    ['x,y,a,b\n1,2,3,4', /call the column of the measurements "value"/],
    ['x,y,value\n1,2,\n', /line 2.*value is missing/i],
    ['1,2,3,4', /give x, y, value/],
    ['1,2,3\n1,2,3,4', /line 2.*more cells/i],
    ['x,y,t,value\n1,2,0,3\n1,2,0,4', /line 3.*already has a value/i],
  ])('is refused: %j', (text, message) =>
    expect(() => readSensors(text, ['x', 'y'])).toThrow(message),
  );

  test('in time gives each sensor its own table', async () => {
    const sensors = readSensors('id,t,value\nv0,0,0\nv0,1,2\nv1,0,5', []);
    const answer = await solve(
      withMeasurements(reference('data/cost-running-and-final'), sensors, 0),
    );
    expect(answer.sensors.map(({ measured }) => measured)).toEqual([2, 5]);
  });
});
