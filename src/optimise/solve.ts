import type { Discretiser } from '../discretise/discretiser.ts';
import { compileKernels } from '../kernels/kernels.ts';
import { ProblemError } from '../problem/errors.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import { adapt, type Adapted, type Adapting } from './accuracy/adapt.ts';
import { estimateErrors } from './accuracy/estimate.ts';
import { isSolved, solveStage, type SolvedStage } from './accuracy/solvedStage.ts';
import { settled, type Stage } from './accuracy/stage.ts';
import { startingStage } from './accuracy/start.ts';
import type { Report } from './report.ts';

/** `prepared` holds the fields, until it is released. With an accuracy, the problem and the geometry are those of the last mesh. */
export interface Solved extends Adapted {
  report: Report;
  space: Discretiser;
}

export interface Wishes extends Adapting {
  /** Estimates the error, even if the problem asks for no accuracy. */
  estimates?: boolean;
}

async function withEstimate(solved: SolvedStage, withField?: boolean): Promise<Adapted> {
  if (!isSolved(solved)) return solved;
  try {
    const estimate = await estimateErrors(solved, withField);
    return { ...solved, estimate, report: { ...solved.report, error: estimate.errors } };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    solved.report.warnings.push(
      `The error could not be estimated: on a finer mesh, ${error.message}`,
    );
    return solved;
  }
}

/** Solves a parsed problem on its built geometry. */
export async function solveProblem(
  problem: Problem,
  geometry: Geometry,
  wishes: Wishes = {},
): Promise<Solved> {
  // Compiling is no part of the time that is reported.
  await compileKernels();
  const started = performance.now();
  const solved = problem.mesh?.accuracy
    ? await adapt(
        await startingStage(problem, geometry, (stage) => solveStage(stage, wishes)),
        wishes,
      )
    : await solveStage({ problem, geometry }, wishes).then((first) =>
        wishes.estimates ? withEstimate(first, wishes.withField) : first,
      );
  return {
    ...solved,
    report: { ...solved.report, seconds: (performance.now() - started) / 1000 },
    space: solved.prepared.system.discrete.space,
  };
}

export async function solveForReport(problem: Problem, geometry: Geometry): Promise<Report> {
  const { report, prepared } = await solveProblem(problem, geometry);
  prepared.release();
  return report;
}

/** For a study of one discrete problem. With an accuracy it is that on the mesh which "auto" arrives at. */
export async function settleMesh(problem: Problem, geometry: Geometry): Promise<Stage> {
  if (!problem.mesh?.accuracy) return { problem, geometry };
  const solved = await solveProblem({ ...problem, solver: {} }, geometry);
  solved.prepared.release();
  return settled({
    problem: { ...solved.problem, solver: problem.solver },
    geometry: solved.geometry,
  });
}
