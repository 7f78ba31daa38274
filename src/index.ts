// The library. Whatever is exported here is promised to later releases, so it stays small.
import { DATASET_FIELD } from './formats/dataset.ts';
import { solveWith, type Solution, type SolveOptions } from './optimise/library.ts';
import { ProblemError } from './problem/errors.ts';
import type { Problem } from './problem/problem.ts';

export { ProblemError };
export type { Problem, Solution, SolveOptions };

/** Solves a problem. Bad input rejects with a `ProblemError`; a solve that fails says `converged: false`. */
export function solve(problem: Problem, options?: SolveOptions): Promise<Solution> {
  const noDatasets = (): never => {
    throw new ProblemError(DATASET_FIELD, 'the library loads datasets only under Node.');
  };
  return solveWith(noDatasets, problem, options);
}
