import { dirname, resolve } from 'node:path';
import { problemFrom } from '../formats/importing.ts';
import { readFiles } from '../formats/readFiles.ts';
import { buildGeometry, type Geometry } from '../problem/geometry.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import { loadDatasetGraph } from './datasets.ts';
import { loadFiles } from './files.ts';

/** Reads a problem, graph or mesh file, with the solver settings that flags override. */
export async function loadProblem(
  file: string,
  overrides: SolverChoice = {},
  warn = (warning: string): unknown => console.error(`saddle-lab: ${file}: ${warning}`),
): Promise<{ problem: Problem; geometry: Geometry }> {
  const { problem: given, warnings } = await problemFrom(
    readFiles(await loadFiles([file])),
    (paths) => loadFiles(paths.map((path) => resolve(dirname(file), path))),
  );
  for (const warning of warnings) warn(warning);
  const problem = parseProblem({ ...given, solver: { ...given.solver, ...overrides } });
  return { problem, geometry: await buildGeometry(problem.domain, loadDatasetGraph) };
}
