import { discretise } from '../discretise/discreteProblem.ts';
import type { Discretiser } from '../discretise/discretiser.ts';
import { compileKernels } from '../kernels/kernels.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import type { Observer } from '../solvers/progress.ts';
import { searchProblem } from './attempts.ts';
import type { PreparedSolve } from './preparedSolve.ts';
import type { Report } from './report.ts';

export interface Solved {
  report: Report;
  space: Discretiser;
  /** Holds the fields, until it is released. */
  prepared: PreparedSolve;
}

/** Solves a parsed problem on its built geometry. */
export async function solveProblem(
  problem: Problem,
  geometry: Geometry,
  observer?: Observer,
): Promise<Solved> {
  // Compiling is no part of the time that is reported.
  await compileKernels();
  const started = performance.now();
  const discrete = discretise(problem, geometry);
  const { prepared, search } = await searchProblem(discrete, observer);
  const report = prepared.finish(search);
  return {
    report: { ...report, seconds: (performance.now() - started) / 1000 },
    space: discrete.space,
    prepared,
  };
}

export async function solveForReport(problem: Problem, geometry: Geometry): Promise<Report> {
  const { report, prepared } = await solveProblem(problem, geometry);
  prepared.release();
  return report;
}
