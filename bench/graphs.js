// Steady graphs against SciPy. Both sides start from the loaded graph and end with the full fields.
import { readFileSync } from 'node:fs';
import { solve } from '../dist/lib/node.js';
import { runPeer } from './peer.js';
import { firstSolve, median } from './measure.js';

const ROUNDS = 3;
const SOLVES_A_ROUND = 3;

export function datasetProblem(name, intervals) {
  const problem = JSON.parse(readFileSync(`test/reference/graph-${name}.json`, 'utf8'));
  return { ...problem, mesh: { intervals } };
}

function peerTask({ mesh, equation, target, beta, control, solver }, { graph, iterations }) {
  return {
    ...{ ...equation, target, beta, iterations, method: solver.method, intervals: mesh.intervals },
    vertices: graph.vertices.length,
    from: [...graph.from],
    to: [...graph.to],
    length: Array.from(graph.from, () => 1),
    controls: control.on.map((id) => graph.vertices.indexOf(id)),
  };
}

async function race(problem, goal) {
  const [ours, theirs] = [[], []];
  let answer = await solve(problem);
  let peer;
  for (let round = 0; round < ROUNDS; round++) {
    for (let k = 0; k < SOLVES_A_ROUND; k++) {
      answer = await solve(problem);
      ours.push(answer.seconds);
    }
    peer = runPeer(peerTask(problem, answer));
    theirs.push(peer.seconds);
  }
  const gaps = problem.control.on.map((id, k) =>
    Math.abs(answer.controls[id] / peer.controls[k] - 1),
  );
  const gap = Math.max(...gaps, Math.abs(answer.objective / peer.objective - 1));
  const first = firstSolve(problem);
  const ratio = median(theirs) / median(ours);
  return {
    case: `${problem.domain.name}, ${problem.solver.method}`,
    nodes: answer.nodes,
    iterations: `${answer.iterations} / ${peer.iterations}`,
    'ours s': +median(ours).toPrecision(3),
    'SciPy s': +median(theirs).toPrecision(3),
    ratio: +ratio.toPrecision(3),
    goal,
    'first solve s': +first.seconds.toPrecision(3),
    'peak MB': `${first.megabytes} / ${Math.round(peer.megabytes)}`,
    gap: gap.toExponential(0),
    met: answer.converged && gap < 1e-6 && ratio >= goal,
  };
}

export async function graphs() {
  const rows = [];
  for (const problem of [datasetProblem('minnesota', 128), datasetProblem('facebook', 30)]) {
    rows.push(await race({ ...problem, solver: { method: 'auto' } }, 30));
    rows.push(
      await race(
        { ...problem, solver: { method: 'minres', preconditioner: 'P2', tolerance: 1e-8 } },
        3,
      ),
    );
  }
  return rows;
}
