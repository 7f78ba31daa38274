import { discretise } from '../../discretise/discreteProblem.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Observer } from '../../solvers/progress.ts';
import { searchProblem, type Searched } from '../attempts.ts';
import type { Report } from '../report.ts';
import type { Stage } from './stage.ts';

export interface SolvedStage extends Stage, Searched {
  report: Omit<Report, 'seconds'>;
}

/** Solves on the stage's own mesh, whatever accuracy it asks for. */
export async function solveStage(
  { problem, geometry }: Stage,
  observer?: Observer,
  coarser?: Searched,
): Promise<SolvedStage> {
  const discrete = { ...discretise(problem, geometry), startsNear: coarser !== undefined };
  const { prepared, search } = await searchProblem(discrete, observer, {
    coarser,
  });
  return { problem, geometry, prepared, search, report: prepared.finish(search) };
}

/** State bounds that cannot be met still leave the minimum of the penalised cost. */
export function isSolved({ search }: Searched): boolean {
  return !search.failure && search.verdict!.met;
}

export function requireSolved(solved: SolvedStage): SolvedStage {
  if (isSolved(solved)) return solved;
  throw new ProblemError('', solved.report.warnings.at(-1)!.replace(/^Not converged: /, ''));
}
