import { solveProblem, type Solved } from '../control/solve.ts';
import { cellCount, dimensionOf } from '../domain/mesh/mesh.ts';
import { atNodes } from '../fem/controlMatrices.ts';
import { norms, prolong } from '../fem/nested.ts';
import { forEachEntry } from '../linalg/sparse/sparseRows.ts';
import { ProblemError } from '../problem/errors.ts';
import { isMesh, type Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';

export interface ConvergenceLevel {
  nodes: number;
  h: number;
  /** NaN where the controls of two meshes cannot be compared. */
  control: number;
  l2: number;
  h1: number;
}

/** The reference is halved 2 to 6 times more than the last level, as the size allows. */
const [FEWEST_EXTRA, MOST_EXTRA] = [2, 6];
const COMFORTABLE_CELLS = { vertexControls: 8e6, otherwise: 2e5 };

/**
 * Errors on `levels` meshes, each half as wide as the one before: from 2 intervals an edge on a graph,
 * and from the unrefined mesh otherwise. Returns the reference's number of nodes.
 */
export async function convergence(
  problem: Problem,
  geometry: Geometry,
  levels: number,
  onLevel: (level: ConvergenceLevel) => void,
): Promise<number> {
  const [dimension, cells] = isMesh(geometry)
    ? [dimensionOf(geometry), cellCount(geometry.blocks)]
    : [1, 2 * geometry.from.length];
  const solveAt = async (level: number): Promise<Solved> => {
    const mesh = isMesh(geometry)
      ? { ...problem.mesh, refine: level }
      : { intervals: 2 ** (level + 1) };
    const solved = await solveProblem({ ...problem, mesh, solver: {} }, geometry);
    if (!solved.report.converged) throw new ProblemError('', solved.report.warnings.join(' '));
    return solved;
  };
  const comfortable =
    COMFORTABLE_CELLS[
      dimension === 1 && problem.control.kind !== 'distributed' ? 'vertexControls' : 'otherwise'
    ];
  const affordable = Math.floor(Math.log2(comfortable / cells) / dimension) - (levels - 1);
  const fine = await solveAt(levels - 1 + Math.min(Math.max(affordable, FEWEST_EXTRA), MOST_EXTRA));

  let h = NaN;
  for (let level = 0; level < levels; level++, h /= 2) {
    const coarse = await solveAt(level);
    if (level === 0) h = coarse.model.meshSize;
    const gap = prolong(coarse.model, fine.model, coarse.prepared.system.state).map(
      (y, i) => y - fine.prepared.system.state[i],
    );
    const control = problem.control.region === undefined ? controlError(coarse, fine) : NaN;
    coarse.prepared.release();
    onLevel({ nodes: coarse.model.nodeCount, h, control, ...norms(fine.model, gap) });
  }
  fine.prepared.release();
  return fine.report.nodes;
}

/** In the controls' own norm. A cell's descendants follow one another. */
function controlError(coarse: Solved, { model, prepared: { system } }: Solved): number {
  const [u, exact] = [coarse.prepared.system.controlValues(), system.controlValues()];
  const { nodes, cells, ids } = model.controls;
  const field =
    cells || ids
      ? undefined
      : prolong(
          coarse.model,
          model,
          atNodes(coarse.model, u).map((value) => value || 0),
        );
  const gap = exact.map(
    (value, k) => value - (field ? field[nodes[k]] : u[Math.floor((k * u.length) / exact.length)]),
  );
  let squares = 0;
  forEachEntry(
    system.space.controlMass.data,
    (k, l, weight) => (squares += weight * gap[k] * gap[l]),
  );
  return Math.sqrt(squares);
}
