import { readFile } from 'node:fs/promises';
import { readProblemFile } from '../formats/problemFile.ts';
import { buildGeometry, type Geometry } from '../problem/geometry.ts';
import { ProblemError } from '../problem/errors.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import { loadDatasetGraph } from './datasets.ts';

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'the file may not be read',
};

/** Reads a problem file, with the solver settings that flags override. */
export async function loadProblem(
  file: string,
  overrides: SolverChoice = {},
): Promise<{ problem: Problem; geometry: Geometry }> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    throw new ProblemError('', `${FILE_ERRORS[error.code ?? ''] ?? error.message}.`);
  });
  const given = readProblemFile(bytes);
  const problem = parseProblem({ ...given, solver: { ...given.solver, ...overrides } });
  return { problem, geometry: await buildGeometry(problem.domain, loadDatasetGraph) };
}
