// Pure changes to a problem's tables in time.
import type { Problem, Series } from '../../problem/problem.ts';
import { withKeyRenamed, withNamed } from './named.ts';
import { checkName, renameEverywhere } from './names.ts';

/** Adds a table, or puts it in the place of the one that was called `old`. */
export function saveSeries(problem: Problem, name: string, table: Series, old?: string): Problem {
  const kind = 'table in time';
  if (old === undefined) checkName(problem, { name, kind });
  const renamed = renameEverywhere(problem, { name: old ?? name, kind }, name, (followed) => ({
    ...followed,
    series: withKeyRenamed(followed.series, old ?? name, name),
  }));
  return { ...renamed, series: withNamed(renamed.series, name, table) };
}

export function removeSeries(problem: Problem, name: string): Problem {
  return { ...problem, series: withNamed(problem.series, name, undefined) };
}
