import { readFile } from 'node:fs/promises';
import type { Graph } from '../domain/graph.ts';
import { readProblemFile } from '../formats/problemFile.ts';
import { buildGraph } from '../problem/buildGraph.ts';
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
): Promise<{ problem: Problem; graph: Graph }> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    throw new ProblemError('', `${FILE_ERRORS[error.code ?? ''] ?? error.message}.`);
  });
  const given = readProblemFile(bytes);
  const problem = parseProblem({ ...given, solver: { ...given.solver, ...overrides } });
  return { problem, graph: await buildGraph(problem.domain, loadDatasetGraph) };
}
