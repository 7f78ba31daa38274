import { expect, test } from 'vitest';
import { loadDatasetGraph } from '../../src/cli/datasets.ts';
import { solveForReport } from '../../src/optimise/solve.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { suggestControls } from '../../src/study/suggest/suggest.ts';
import { withControlsAt } from '../../src/study/suggest/suggestion.ts';
import { forSeeds, lacksDataset, paperProblem, randomProblem } from '../support/problems.ts';

const graphOf = (problem) => buildGeometry(problem.domain, loadDatasetGraph);
const suggest = async (problem, count, keep = false, observer = undefined) =>
  suggestControls(problem, await graphOf(problem), { count, keep }, observer);

async function directCost(problem, graph, on, keep) {
  const placed = { ...withControlsAt(problem, on, keep), solver: { method: 'direct' } };
  return (await solveForReport(placed, graph)).objective;
}

/** Holds every step to a direct solve for each free vertex. */
async function expectGreedy(problem, count, keep = false) {
  const graph = await graphOf(problem);
  const fixed = problem.boundary?.flatMap(({ on, dirichlet }) => (dirichlet ? on : [])) ?? [];
  const found = await suggest(problem, count, keep);
  expect(found.map(({ added }) => added)).toEqual([...Array(count + 1).keys()]);
  for (const { added, controls, cost } of found.slice(1)) {
    const before = found[added - 1].controls;
    const costs = new Map();
    for (const id of graph.ids.filter((id) => !before.includes(id) && !fixed.includes(id)))
      costs.set(id, await directCost(problem, graph, [...before, id], keep));
    expect(controls.slice(0, -1)).toEqual(before);
    expect(cost / costs.get(controls.at(-1))).toBeCloseTo(1, 7);
    expect(cost / Math.min(...costs.values())).toBeCloseTo(1, 7);
  }
  return found;
}

test('each step is that of exhaustive search, with loops, parts, conditions and bounds', () =>
  forSeeds(40, async (random) => {
    const problem = randomProblem(random);
    problem.control.kind = random() < 0.5 ? 'dirichlet' : 'neumann';
    if (random() < 0.3) problem.observation = 's < 0.7';
    await expectGreedy(problem, 3);
  }));

test('without bounds, the first vertex that is tried is the best', async () => {
  for (const kind of ['dirichlet', 'neumann']) {
    const problem = paperProblem(
      { kind: 'roads', columns: 6, rows: 5 },
      { control: { kind, on: [] }, equation: { reaction: 0.1 }, target: 'sin(x)*y' },
    );
    await expectGreedy(problem, 4);
    let looks = 0;
    await suggest(problem, 4, false, { onProgress: () => looks++ });
    // One column of the inverse for each vertex, and one solve for each step.
    expect(looks).toBe(30 + 4);
  }
});

test('edges a million times shorter than the rest do not mislead it', async () => {
  const ids = [...'abcdefgh'];
  const edges = ids.slice(1).map((to, k) => ({ from: ids[k], to, length: k % 2 ? 1e-6 : 1 + k }));
  const domain = { kind: 'graph', vertices: ids.map((id, x) => ({ id, x, y: 0 })), edges };
  await expectGreedy(paperProblem(domain, { target: 'cos(2*x)', beta: 1e-4 }), 7);
});

test('kept controls stay, with their own bounds', async () => {
  const control = { kind: 'dirichlet', on: ['2', '7'], bounds: [{ on: ['7'], upper: 0.3 }] };
  const problem = paperProblem({ kind: 'lattice', columns: 4, rows: 3 }, { control });
  const [start] = await expectGreedy(problem, 2, true);
  expect(start.controls).toEqual(['2', '7']);
  expect(start.cost).toBeCloseTo((await solveForReport(problem, await graphOf(problem))).objective);
});

test.each([
  ['a singular K', { equation: { source: 0.5 } }],
  ['a singular K and fluxes', { equation: { source: 0.5 }, control: { kind: 'neumann', on: [] } }],
  ['time', { time: { end: 1, steps: 3 }, target: 't*x' }],
  ['state bounds', { stateBounds: { upper: 0.8, epsilon: 1e-3 } }],
])('is greedy with %s too', async (_, changes) => {
  const domain = { kind: 'roads', columns: 3, rows: 3 };
  await expectGreedy(paperProblem(domain, { mesh: { intervals: 3 }, ...changes }), 2);
});

test('says what it refuses', async () => {
  const small = paperProblem({ kind: 'star' });
  const large = paperProblem({ kind: 'lattice', columns: 40, rows: 40 });
  const apart = paperProblem({ kind: 'erdos-renyi', probability: 0.005 }, { equation: {} });
  for (const [problem, count, message] of [
    [small, 10, /up to the 9 free vertices/],
    [small, 1.5, /must be whole/],
    [large, 201, /200 controls in all/],
    [{ ...small, control: { kind: 'distributed' } }, 1, /Dirichlet or Neumann/],
    [{ ...large, time: { end: 1, steps: 2 } }, 1, /With time.*1,000 free vertices.*1,600/],
    [{ ...large, equation: {} }, 1, /Choose one control yourself/],
    [apart, 1, /parts of the graph have neither/],
  ])
    await expect(suggest(problem, count)).rejects.toThrow(message);
});

const minnesota = paperProblem(
  { kind: 'dataset', name: 'minnesota' },
  { equation: { reaction: 0.01 }, mesh: { intervals: 4 } },
);

test.skipIf(lacksDataset(minnesota))('beats hubs and random choices on Minnesota', async () => {
  const found = (await suggest(minnesota, 12)).slice(1);
  for (const { cost, hubs, random } of found) expect(cost).toBeLessThan(Math.min(hubs, random));
  const { controls, cost } = found.at(-1);
  const graph = await graphOf(minnesota);
  expect(cost / (await directCost(minnesota, graph, controls, false))).toBeCloseTo(1, 8);
});
