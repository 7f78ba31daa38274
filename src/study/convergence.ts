import type { Discretiser } from '../discretise/discretiser.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { norms, prolong } from '../discretise/twoMeshes.ts';
import { cellCount, dimensionOf } from '../domain/mesh/mesh.ts';
import { compile } from '../formulation/compile.ts';
import { hasPlainMisfit } from '../formulation/formulation.ts';
import { prolongControls } from '../optimise/nesting.ts';
import { solveProblem, type Solved } from '../optimise/solve.ts';
import { ProblemError } from '../problem/errors.ts';
import { isMesh, type Geometry } from '../problem/geometry.ts';
import { actsOnBoundary, type Problem } from '../problem/problem.ts';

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

function referenceLevel(problem: Problem, geometry: Geometry, lastLevel: number): number {
  const [dimension, cells] = isMesh(geometry)
    ? [dimensionOf(geometry), cellCount(geometry.blocks)]
    : [1, 2 * geometry.from.length];
  const { control, time, stateBounds } = problem;
  const condenses =
    dimension === 1 &&
    actsOnBoundary(control) &&
    !time &&
    !stateBounds &&
    hasPlainMisfit(compile(problem));
  const comfortable = COMFORTABLE_CELLS[condenses ? 'vertexControls' : 'otherwise'];
  const affordable = Math.floor(Math.log2(comfortable / cells / (time?.steps ?? 1)) / dimension);
  return Math.min(Math.max(affordable, lastLevel + FEWEST_EXTRA), lastLevel + MOST_EXTRA);
}

/**
 * Errors on `levels` meshes, each half as wide as the one before: from 2 intervals per edge on a graph,
 * and from the unrefined mesh otherwise. Returns the reference's number of nodes.
 */
export async function convergence(
  problem: Problem,
  geometry: Geometry,
  levels: number,
  onLevel: (level: ConvergenceLevel) => void,
): Promise<number> {
  const solveAt = async (level: number): Promise<Solved> => {
    const mesh = isMesh(geometry)
      ? { ...problem.mesh, accuracy: undefined, refine: level }
      : { stabilise: problem.mesh?.stabilise, intervals: 2 ** (level + 1) };
    const solved = await solveProblem({ ...problem, mesh, solver: {} }, geometry);
    if (!solved.report.converged) throw new ProblemError('', solved.report.warnings.join(' '));
    return solved;
  };
  const fine = await solveAt(referenceLevel(problem, geometry, levels - 1));

  let h = NaN;
  for (let level = 0; level < levels; level++, h /= 2) {
    const coarse = await solveAt(level);
    if (level === 0) h = coarse.space.meshSize;
    const errors = errorsOf(coarse, fine);
    coarse.prepared.release();
    onLevel({ nodes: coarse.report.nodes, h, ...errors });
  }
  fine.prepared.release();
  return fine.report.nodes;
}

/** In time, the norms are summed over the steps, which both solves share. */
function errorsOf(coarse: Solved, fine: Solved): Pick<ConvergenceLevel, 'control' | 'l2' | 'h1'> {
  const [from, to] = [coarse, fine].map(({ space, prepared: { system } }) => {
    const u = system.controlValues();
    return {
      state: (k: number) => stepOf(system.state, space.nodeCount, k),
      control: (k: number) => stepOf(u, space.controls.nodes.length, k),
    };
  });
  let [control, l2, h1] = [0, 0, 0];
  fine.prepared.system.discrete.steps.controlWeights.forEach((weight, k) => {
    const exact = to.state(k);
    const ofState = norms(
      fine.space,
      prolong(coarse.space, fine.space, from.state(k)).map((y, i) => y - exact[i]),
    );
    l2 += weight * ofState.l2 ** 2;
    h1 += weight * ofState.h1 ** 2;
    control += weight * squaredControlError(coarse.space, from.control(k), fine, to.control(k));
  });
  return { control: Math.sqrt(control), l2: Math.sqrt(l2), h1: Math.sqrt(h1) };
}

/** In the controls' own norm. A cell's descendants follow one another. */
function squaredControlError(
  coarse: Discretiser,
  u: Float64Array,
  { space, prepared }: Solved,
  exact: Float64Array,
): number {
  if (prepared.system.discrete.formulation.control.region || u.length === 0) return NaN;
  const { components } = space;
  const { nodes, cells, ids, actuators } = space.controls;
  const field = cells || ids || actuators ? undefined : prolongControls(coarse, space, u);
  const parent = (k: number): number =>
    components * Math.floor((Math.floor(k / components) * u.length) / exact.length) +
    (k % components);
  const gap = exact.map((value, k) => value - (field ? field[nodes[k]] : u[parent(k)]));
  let squares = 0;
  prepared.system.space.controlMass.entries(
    (k, l, weight) => (squares += weight * gap[k] * gap[l]),
  );
  return squares;
}
