// The problems that are raced against SciPy, each with what its peer is told.
import { readFileSync } from 'node:fs';
import { solve } from '../dist/lib/node.js';

export function datasetProblem(name, intervals) {
  const problem = JSON.parse(readFileSync(`test/reference/graph-${name}.json`, 'utf8'));
  return { ...problem, mesh: { intervals } };
}

export const box = (...cells) => ({ kind: 'box', cells });

export const plate = (size) => ({
  kind: 'drawn',
  size,
  figures: [
    { kind: 'rectangle', from: [0, 0], to: [1, 1] },
    { kind: 'circle', centre: [0.4, 0.5], radius: 0.2 },
  ],
});

export function poissonControl(domain, beta, solver) {
  return {
    version: 1,
    domain,
    beta,
    boundary: [{ on: 'all', dirichlet: 0 }],
    control: { kind: 'distributed' },
    target: 'if(x < 0.5 && y < 0.5, 1, 0) + sin(2*pi*x*y)',
    solver,
  };
}

/** The same graph with scattered positions and lengths, and a formula as target. */
export async function uneven(problem) {
  const { vertices, from, to } = (await solve({ ...problem, mesh: { intervals: 1 } })).graph;
  const scattered = (k, step) => (k * step) % 1;
  const domain = {
    kind: 'graph',
    vertices: vertices.map((id, v) => ({
      id,
      x: scattered(v, 0.7548776662),
      y: scattered(v, 0.569840291),
    })),
    edges: Array.from(from, (a, e) => ({
      from: vertices[a],
      to: vertices[to[e]],
      length: 0.5 + scattered(e, 0.6180339887),
    })),
  };
  return { ...problem, domain, target: 'sin(3*x)*cos(2*y)' };
}

export function graphTask(
  { domain, mesh, equation, beta, control, solver, time },
  { graph, iterations },
) {
  const column = (key) => domain.vertices.map((vertex) => vertex[key]);
  return {
    ...{
      ...equation,
      ...time,
      beta,
      iterations,
      intervals: mesh.intervals,
    },
    ...(domain.vertices && { x: column('x'), y: column('y') }),
    method: solver?.method ?? 'auto',
    vertices: graph.vertices.length,
    from: [...graph.from],
    to: [...graph.to],
    length: Array.from(graph.from, (_, e) => domain.edges?.[e].length ?? 1),
    controls: control.on.map((id) => graph.vertices.indexOf(id)),
  };
}

function meshTask({ domain, beta }, { mesh, state }) {
  if (domain.kind === 'box' && domain.element !== 'P1') return { beta, box: domain.cells };
  const fixed = [...state.keys()].filter((node) => state[node] === 0);
  return { beta, points: [...mesh.points], cells: [...mesh.cells[0].nodes], fixed };
}

export async function graphCases() {
  const minres = { method: 'minres', preconditioner: 'P2', tolerance: 1e-8 };
  const cases = [];
  for (const [name, intervals] of [
    ['minnesota', 128],
    ['facebook', 30],
  ]) {
    const problem = datasetProblem(name, intervals);
    cases.push(
      { name: `${name}, auto`, problem, goal: 100 },
      { name: `${name}, uneven`, problem: await uneven(problem) },

      { name: `${name}, MINRES`, problem: { ...problem, solver: minres }, goal: 8 },
    );
  }
  const heat = { ...datasetProblem('minnesota', 16), time: { end: 1, steps: 20 } };
  cases.push({ name: 'minnesota, heat', problem: heat, goal: 10 });
  return cases.map((entry) => ({ peer: 'graphs', ...entry, taskFor: graphTask }));
}

/**
 * A goal is held against the fastest of the methods in `peers/meshes.py` that assemble their matrices.
 * The sine transform, which solves just this problem on just a Q1 box, is reported beside them.
 */
export function meshCases() {
  return [
    { name: '513²', domain: box(512, 512), method: 'splu and COCG', goal: 4 },
    {
      name: '513², P1',
      domain: { ...box(512, 512), element: 'P1' },
      method: 'splu and COCG',
      goal: 4,
    },
    { name: 'plate', domain: plate(0.00196), method: 'splu and COCG', goal: 4 },
    { name: '41³', domain: box(40, 40, 40), method: 'Jacobi COCG', goal: 15 },
    { name: '513², transform', domain: box(512, 512), method: 'sine transform' },
    { name: '41³, transform', domain: box(40, 40, 40), method: 'sine transform' },
  ].map(({ name, domain, method, goal }) => ({
    ...{ name, goal, peer: 'meshes' },
    problem: poissonControl(domain, 1e-4),
    taskFor: (problem, answer) => ({
      ...meshTask(problem, answer),
      method: process.env.PEER_METHOD ?? method,
    }),
  }));
}
