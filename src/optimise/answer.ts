import type { Discretiser } from '../discretise/discretiser.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import type { PreparedSolve } from './preparedSolve.ts';
import type { Search } from './search.ts';

/** A solved problem, with all that results are read from. */
export interface Answer {
  problem: Problem;
  geometry: Geometry;
  space: Discretiser;
  prepared: PreparedSolve;
  search: Search;
  /** Nothing that the set-up depends on had changed, so it was kept. */
  adjusted: boolean;
  seconds: number;
}
