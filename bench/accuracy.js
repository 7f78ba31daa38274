// What an accuracy costs.
import { readFileSync } from 'node:fs';
import { solve } from '../dist/lib/node.js';
import { digits, firstSolve, median } from './measure.js';

const MOST_SECONDS = 10;
const RUNS = 15;

const known = (name) => JSON.parse(readFileSync(`test/reference/true/${name}.json`, 'utf8'));
const gap = (value, exact) => digits(Math.abs(value / exact - 1), 2);

export async function accuracy() {
  const rows = [];
  for (const [name, exact] of Object.entries(known('expected'))) {
    const problem = known(name);
    const { converged, nodes, objective, controlNorm, error, seconds } = firstSolve(problem);
    const errors = {
      cost: gap(objective, exact.objective),
      'control norm': gap(controlNorm, exact.controlNorm),
    };
    const isAccurate = Math.max(...Object.values(errors)) <= problem.mesh.accuracy;
    rows.push({
      name,
      nodes,
      seconds: digits(seconds, 2),
      ...errors,
      estimate: digits(error.objective, 2),
      met: converged && isAccurate && seconds <= MOST_SECONDS,
    });
  }
  return rows;
}

/** Minnesota with geographic lengths: exact edges to 1e-8, against 128 intervals on each. */
export async function exactEdges() {
  const problems = [{ accuracy: 1e-8 }, { intervals: 128 }].map((mesh) => ({
    version: 1,
    domain: { kind: 'dataset', name: 'minnesota', lengths: 'geographic' },
    mesh,
    equation: { reaction: 1, source: 0.5 },
    control: { kind: 'dirichlet', on: { rule: 'random', count: 12 } },
    target: 1,
    beta: 0.01,
  }));
  const rows = [];
  for (const [name, run] of Object.entries({ first: firstSolve, warm: solve })) {
    const reports = [[], []];
    for (let round = 0; round < RUNS; round++)
      for (const k of [0, 1]) reports[k].push(await run(problems[k]));
    const [exact, even] = reports.map((runs) => median(runs.map(({ seconds }) => 1000 * seconds)));
    const [{ converged, objective, nodes }, { objective: rougher }] = reports.map(
      ([report]) => report,
    );
    rows.push({
      name,
      nodes,
      'exact ms': digits(exact),
      '128 intervals ms': digits(even),
      ratio: digits(exact / even, 2),
      'their gap': gap(rougher, objective),
      met: converged && exact < even,
    });
  }
  return rows;
}
