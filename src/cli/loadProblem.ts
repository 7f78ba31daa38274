import { dirname, resolve } from 'node:path';
import * as z from 'zod/mini';
import { problemFrom, type Opening } from '../formats/importing.ts';
import { readFiles } from '../formats/readFiles.ts';
import { requireNumber } from '../formats/typedNumber.ts';
import { ProblemError, quote } from '../problem/errors.ts';
import { buildGeometry, type Geometry } from '../problem/geometry.ts';
import { withParameter } from '../problem/parameters.ts';
import { parseWith } from '../problem/parse.ts';
import type { Problem, SolverChoice } from '../problem/problem.ts';
import { problemSchema } from '../problem/schema.ts';
import { loadDatasetGraph } from './datasets.ts';
import { loadFiles } from './files.ts';
import { splitImportFlags, type ImportFlags } from './importOptions.ts';
import { withProgress } from './progressLine.ts';

/** The file is checked as it is read; what flags add is checked by these parts of the schema alone. */
const overridden = z.pick(problemSchema, { solver: true, mesh: true });

/** What flags change in a problem: the solver's settings, the accuracy, how its files are taken, and parameters, each as "name=value". */
export type Overrides = SolverChoice &
  ImportFlags & { set?: string[]; control?: boolean; accuracy?: number };

/** "name=value" in its two parts. A name may itself hold an equals sign. */
export function splitSetting(text: string): [name: string, value?: string] {
  const at = text.lastIndexOf('=');
  return at < 0 ? [text] : [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** Reads a problem, graph or mesh file, with what flags override. */
export async function loadProblem(
  file: string,
  { set = [], control = true, accuracy, ...flags }: Overrides = {},
  warn = (warning: string): unknown => console.error(`saddle-lab: ${file}: ${warning}`),
): Promise<{ problem: Problem; geometry: Geometry }> {
  const { choices, start, others: overrides } = splitImportFlags(flags);
  const fetchFiles: Opening['fetchFiles'] = (paths) =>
    loadFiles(paths.map((path) => resolve(dirname(file), path)));
  const { problem: given, warnings } = await withProgress(async (onProgress) =>
    problemFrom(await readFiles(await loadFiles([file]), choices, onProgress), {
      fetchFiles,
      choices,
      start,
      onProgress,
    }),
  );
  for (const warning of warnings) warn(warning);
  const { solver } = parseWith(overridden, {
    mesh: { accuracy },
    solver: { ...(control && given.solver), ...overrides },
  });
  let problem: Problem = { ...given, solver: solver as SolverChoice };
  if (accuracy) problem = { ...problem, mesh: { ...problem.mesh, accuracy } };
  if (!control) problem = { ...problem, control: { kind: 'none' } };
  for (const setting of set) {
    const [name, value] = splitSetting(setting);
    if (value === undefined)
      throw new ProblemError('--set', `write name=value, not ${quote(setting)}.`);
    problem = withParameter(problem, name, requireNumber(value, `--set ${name}`), '--set');
  }
  return { problem, geometry: await buildGeometry(problem.domain, loadDatasetGraph) };
}
