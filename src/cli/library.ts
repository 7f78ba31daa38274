// The library under Node, where it can also load the datasets and start threads.
import type * as anywhere from '../index.ts';
import { blocksWith, solveWith } from '../optimise/library.ts';
import { loadDatasetGraph } from './datasets.ts';
import { provideNodeThreads } from './threads/nodeThreads.ts';

export { ProblemError } from '../problem/errors.ts';

provideNodeThreads();

export const solve: typeof anywhere.solve = (problem, options) =>
  solveWith(loadDatasetGraph, problem, options);

export const blocks: typeof anywhere.blocks = (problem) => blocksWith(loadDatasetGraph, problem);
