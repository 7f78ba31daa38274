// From files to a problem that is ready to solve.
import * as z from 'zod/mini';
import { messageOf, ProblemError } from '../problem/errors.ts';
import { parseProblem, parseWith } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import { object } from '../problem/schema.ts';
import { poissonOn } from '../problem/shapes.ts';
import type { NamedBytes } from './archive.ts';
import { asObject } from './graph/json.ts';
import { repairGraph } from './graph/repair.ts';
import { importChoices, type ImportChoices, type Repaired } from './importChoices.ts';
import { extentOf, repairMesh } from './mesh/repair.ts';
import { readDraft, type Draft, type Reading } from './readFiles.ts';

const MOST_CONTROLS = 12;
/** A mesh with fewer cells may have no inner node, so its default problem refines it. */
const FEW_CELLS = 100;

export const fileDomain = object({
  kind: z.literal('file'),
  path: z.string(),
  with: z.optional(z.array(z.string())),
  ...importChoices,
});

export function repair(draft: Draft, choices: ImportChoices): Repaired {
  return draft.kind === 'graph' ? repairGraph(draft, choices) : repairMesh(draft, choices);
}

/** A whole wave along x, times half a wave along each other axis on which the mesh has some width. */
function waveOver(low: number[], widths: number[], size: number): string {
  const factor = (axis: number): string => {
    const halfWaves = axis === 0 ? 2 : 1;
    const frequency = Number(((halfWaves * Math.PI) / widths[axis]).toPrecision(3));
    const start = Number(low[axis].toPrecision(6));
    return `sin(${frequency}*(${'xyz'[axis]} ${start < 0 ? '+' : '-'} ${Math.abs(start)}))`;
  };
  const wideAxes = [...widths.keys()].filter((axis) => widths[axis] > 0.01 * size);
  return wideAxes.map(factor).join('*');
}

/** A problem that is well posed on any graph or mesh. */
export function defaultProblem(domain: Repaired['domain'], fileName: string): Problem {
  const title = fileName.replace(/(?<=.)\.\w+$/, '');
  if (domain.kind === 'graph') {
    const count = Math.min(MOST_CONTROLS, Math.ceil(domain.vertices.length / 4));
    return {
      version: 1,
      title,
      domain,
      equation: { reaction: 1 },
      control: { kind: 'dirichlet', on: { rule: 'random', count, seed: 1 } },
      target: 1,
      beta: 0.01,
    };
  }
  const { low, widths } = extentOf(domain.points);
  const size = Number(Math.max(...widths).toPrecision(3));
  // Diffusion that grows with the domain makes the answer independent of the unit of length.
  const problem = {
    ...poissonOn(domain, title),
    ...(domain.cells.length < FEW_CELLS && { mesh: { refine: 2 } }),
    equation: { diffusion: Number((size ** 2).toPrecision(1)), reaction: 1 },
    target: waveOver(low, widths, size),
  };
  return Object.keys(domain.boundaries ?? {}).length > 0
    ? problem
    : { ...problem, boundary: undefined };
}

/** `fetchFiles` finds the files that a domain of kind "file" names. */
export async function problemFrom(
  reading: Reading,
  fetchFiles: (paths: string[]) => Promise<NamedBytes[]>,
): Promise<{ problem: Problem; warnings: string[] }> {
  if (reading.kind !== 'problem') {
    const { domain, changes } = repair(reading, {});
    return {
      problem: defaultProblem(domain, reading.name),
      warnings: [...reading.warnings, ...changes],
    };
  }
  const { json, warnings } = reading;
  if (asObject(asObject(json).domain).kind !== 'file')
    return { problem: parseProblem(json), warnings };
  const named = parseWith(z.object({ domain: fileDomain }), json).domain;
  const { path, with: others = [], ...choices } = named;
  const { domain, changes } = await fetchFiles([path, ...others])
    .then((files) => {
      const draft = readDraft(files, choices.encoding);
      warnings.push(...draft.warnings);
      return repair(draft, choices);
    })
    .catch((error: unknown) => {
      throw new ProblemError('domain.path', `${path}: ${messageOf(error)}`);
    });
  return {
    problem: parseProblem({ ...asObject(json), domain }),
    warnings: [...warnings, ...changes],
  };
}
