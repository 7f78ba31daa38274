import type { AnyModel } from '../discretise/discreteProblem.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import type { PreparedSolve } from './preparedSolve.ts';
import type { Search } from './search.ts';

/** A solved problem, with all that results are read from. */
export interface Answer {
  problem: Problem;
  geometry: Geometry;
  model: AnyModel;
  prepared: PreparedSolve;
  search: Search;
  /** Only beta or the bounds had changed, and the set-up was kept. */
  adjusted: boolean;
  seconds: number;
}
