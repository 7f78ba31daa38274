// The library under Node, where it can also load the datasets and start threads.
import { solveWith } from '../optimise/library.ts';
import type { solve as solveAnywhere } from '../index.ts';
import { loadDatasetGraph } from './datasets.ts';
import { provideNodeThreads } from './threads/nodeThreads.ts';

export { ProblemError } from '../problem/errors.ts';

provideNodeThreads();

export const solve: typeof solveAnywhere = (problem, options) =>
  solveWith(loadDatasetGraph, problem, options);
