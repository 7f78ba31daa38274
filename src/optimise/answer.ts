import type { Discretiser } from '../discretise/discretiser.ts';
import type { Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import type { PreparedSolve } from './preparedSolve.ts';
import type { Search } from './search.ts';

/** What holds a solved problem's fields. */
export interface SolvedFields {
  geometry: Geometry;
  space: Discretiser;
  prepared: PreparedSolve;
}

/** A solved problem, with all that results are read from. With an accuracy, the problem and the geometry are those of its mesh. */
export interface Answer extends SolvedFields {
  problem: Problem;
  search: Search;
  /** Nothing that the set-up depends on had changed, so it was kept. */
  adjusted: boolean;
  seconds: number;
}
