import { dirname, resolve } from 'node:path';
import * as z from 'zod/mini';
import { problemFrom } from '../formats/importing.ts';
import { readFiles } from '../formats/readFiles.ts';
import { buildGeometry, type Geometry } from '../problem/geometry.ts';
import { parseWith } from '../problem/parse.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import { problemSchema } from '../problem/schema.ts';
import { loadDatasetGraph } from './datasets.ts';
import { loadFiles } from './files.ts';

/** The file is checked as it is read; what flags add is checked by this part of the schema alone. */
const solverOnly = z.pick(problemSchema, { solver: true });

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
  const { solver } = parseWith(solverOnly, { solver: { ...given.solver, ...overrides } });
  const problem = { ...given, solver: solver as SolverChoice };
  return { problem, geometry: await buildGeometry(problem.domain, loadDatasetGraph) };
}
