import { solveProblem } from '../../src/optimise/solve.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { parseProblem } from '../../src/problem/parse.ts';

/** Hands the solved problem to `use` while its fields are there. */
export async function withSolved(given, wishes, use) {
  const problem = parseProblem(given);
  const solved = await solveProblem(problem, await buildGeometry(problem.domain), wishes);
  try {
    return use(solved);
  } finally {
    solved.prepared.release();
  }
}

export const estimated = (problem) =>
  withSolved(problem, { estimates: true }, ({ report }) => report);
