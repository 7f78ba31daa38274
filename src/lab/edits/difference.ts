// Checks an edit at a cost that does not grow with a domain that it left alone.
import { parseProblem } from '../../problem/parse.ts';
import type { Domain, Problem } from '../../problem/problem.ts';

export function isSameProblem(a: Problem, b: Problem): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof Problem)[];
  return keys.every(
    (key) => a[key] === b[key] || JSON.stringify(a[key]) === JSON.stringify(b[key]),
  );
}

/** A small domain of the same kind, which the rest of a problem fits just as well. */
function standIn(domain: Domain): Domain {
  if (domain.kind === 'graph') return { ...domain, vertices: [], edges: [] };
  if (domain.kind === 'box') return { kind: 'box', cells: domain.cells, element: domain.element };
  if (domain.kind !== 'mesh') return domain;
  return { kind: 'mesh', points: domain.points.slice(0, 3), cells: domain.cells.slice(0, 1) };
}

/** Throws a `ProblemError` if the problem is malformed. The one `before` it is known to be sound. */
export function checkEdit(problem: Problem, before: Problem): void {
  if (problem.domain === before.domain) checkAllButLists(problem);
  else parseProblem(problem);
}

export function checkAllButLists(problem: Problem): Problem {
  parseProblem({ ...problem, domain: standIn(problem.domain) });
  return problem;
}
