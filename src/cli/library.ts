// The library under Node, where it can also load the datasets and start threads.
import type { solve as solveAnywhere } from '../lab/state/solver.ts';
import { blocksWith, solveWith } from '../optimise/library.ts';
import { loadDatasetGraph } from './datasets.ts';
import { provideNodeThreads } from './threads/nodeThreads.ts';

export { ProblemError } from '../problem/errors.ts';

provideNodeThreads();

export const solve: typeof solveAnywhere = (problem, options) =>
  solveWith(loadDatasetGraph, problem, options);

export const blocks: typeof blocksAnywhere = (problem) => blocksWith(loadDatasetGraph, problem);
