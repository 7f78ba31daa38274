// The library under Node, where it can also load the datasets.
import { solveWith } from '../control/library.ts';
import type { solve as solveAnywhere } from '../index.ts';
import { loadDatasetGraph } from './datasets.ts';

export { ProblemError } from '../problem/errors.ts';

export const solve: typeof solveAnywhere = (problem, options) =>
  solveWith(loadDatasetGraph, problem, options);
