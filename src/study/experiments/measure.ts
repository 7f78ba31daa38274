// Carries out one run of an experiment.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { assemble, discretise } from '../../discretise/discreteProblem.ts';
import type { NodeMatrix } from '../../discretise/matrices.ts';
import { compileKernels } from '../../kernels/kernels.ts';
import { Workspace } from '../../kernels/workspace.ts';
import { solveProblem, type Solved } from '../../optimise/solve.ts';
import type { Geometry } from '../../problem/geometry.ts';
import { parseProblem } from '../../problem/parse.ts';
import type { Problem } from '../../problem/problem.ts';
import { convergence, type ConvergenceLevel } from '../convergence.ts';
import { spectrum } from '../spectrum.ts';
import type { Run } from './experiment.ts';

export interface Measured {
  converged: boolean;
  /** What the run's entries call their quantity. */
  values: Record<string, number>;
  /** Eigenvalues or singular values, in rising order. */
  curve?: number[];
  warnings?: string[];
}

/** `onSolved` may read a solve's fields, which are released afterwards. */
export async function measureRun(
  { problem: given, measure = { kind: 'solve' } }: Run,
  geometry: Geometry,
  onSolved?: (solved: Solved) => void,
): Promise<Measured> {
  const problem = parseProblem(given);
  switch (measure.kind) {
    case 'solve':
      return measureSolve(problem, geometry, onSolved);
    case 'convergence':
      return measureErrors(problem, geometry, measure.levels);
    case 'spectrum': {
      const found = await spectrum(problem, geometry, measure.preconditioner, measure.of);
      return fromCurve(found.values, found);
    }
    case 'singularValues': {
      const curve = await singularValues(problem, geometry, measure.of === 'whole');
      return fromCurve(curve, { size: curve.length, smallest: curve[0], largest: curve.at(-1)! });
    }
  }
}

function fromCurve(
  curve: number[],
  { size, smallest, largest }: Record<'size' | 'smallest' | 'largest', number>,
): Measured {
  return {
    converged: true,
    curve,
    values: { size, smallest, largest, condition: largest / smallest },
  };
}

async function measureSolve(
  problem: Problem,
  geometry: Geometry,
  onSolved?: (solved: Solved) => void,
): Promise<Measured> {
  const solved = await solveProblem(problem, geometry);
  onSolved?.(solved);
  solved.prepared.release();
  const { converged, warnings, iterations, outerIterations } = solved.report;
  const numbers = Object.entries(solved.report).filter(([, value]) => typeof value === 'number');
  const iterationsPerStep = Math.floor(iterations / outerIterations);
  return { converged, warnings, values: { ...Object.fromEntries(numbers), iterationsPerStep } };
}

/** An error on level k is called `l2@k`, and its rate `l2Rate@k`. */
async function measureErrors(
  problem: Problem,
  geometry: Geometry,
  count: number,
): Promise<Measured> {
  const levels: ConvergenceLevel[] = [];
  const referenceNodes = await convergence(problem, geometry, count, (level) => levels.push(level));
  const values: Measured['values'] = { referenceNodes };
  levels.forEach((level, k) => {
    for (const norm of ['control', 'h1', 'l2'] as const) {
      values[`${norm}@${k}`] = level[norm];
      if (k > 0) values[`${norm}Rate@${k}`] = Math.log2(levels[k - 1][norm] / level[norm]);
    }
  });
  return { converged: true, values };
}

/** Of backward Euler's block matrix on the free nodes, with or without the blocks below its diagonal. */
async function singularValues(
  problem: Problem,
  geometry: Geometry,
  coupled: boolean,
): Promise<number[]> {
  const { end, steps } = problem.time!;
  const discrete = discretise({ ...problem, time: undefined }, geometry);
  const workspace = new Workspace(await compileKernels(), discrete.footprint.assembly);
  const { mass, stiffness } = assemble(discrete, workspace);
  const free = [...Array(discrete.nodeCount).keys()].filter(
    (node) => !discrete.fixed.nodes.includes(node),
  );
  const dense = (matrix: NodeMatrix): Matrix => {
    const all = Matrix.zeros(discrete.nodeCount, discrete.nodeCount);
    matrix.entries((i, j, value) => all.set(i, j, all.get(i, j) + value));
    return all.selection(free, free);
  };
  const [M, K] = [dense(mass), dense(stiffness)];
  workspace.release();

  const differences = Matrix.eye(steps);
  if (coupled) for (let k = 1; k < steps; k++) differences.set(k, k - 1, -1);
  const operator = differences
    .kroneckerProduct(M)
    .add(Matrix.eye(steps, steps, end / steps).kroneckerProduct(K));
  const valuesOnly = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return new SingularValueDecomposition(operator, valuesOnly).diagonal.toReversed();
}
