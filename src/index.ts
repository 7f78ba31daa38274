// The library. Whatever is exported here is promised to later releases, so it stays small.
import { DATASET_FIELD } from './formats/dataset.ts';
import { blocksWith, solveWith, type Solution, type SolveOptions } from './optimise/library.ts';
import { ProblemError } from './problem/errors.ts';
import type { Problem } from './problem/problem.ts';
import type { Blocks } from './solvers/libraryTypes.ts';

export { ProblemError };
export type { Blocks, Problem, Solution, SolveOptions };

function noDatasets(): never {
  throw new ProblemError(DATASET_FIELD, 'the library loads datasets only under Node.');
}

/** Solves a problem. Bad input rejects with a `ProblemError`; a solve that fails says `converged: false`. */
export function solve(problem: Problem, options?: SolveOptions): Promise<Solution> {
  return solveWith(noDatasets, problem, options);
}

/** The problem's optimality system as sparse matrices, with every control free. */
export function blocks(problem: Problem): Promise<Blocks> {
  return blocksWith(noDatasets, problem);
}
