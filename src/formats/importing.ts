// From files to a problem that is ready to solve.
import * as z from 'zod/mini';
import { messageOf, ProblemError, quote, quoteSome } from '../problem/errors.ts';
import { listGraph } from '../problem/listGraph.ts';
import { listMesh } from '../problem/meshArrays.ts';
import { parseProblem, parseWith } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import { object } from '../problem/schema.ts';
import type { NamedBytes } from './archive.ts';
import { asObject } from './graph/json.ts';
import { repairGraph } from './graph/repair.ts';
import { resolveVertexNames } from './graph/vertexNames.ts';
import { importChoices, type ImportChoices } from './importChoices.ts';
import { repairMesh } from './mesh/repair.ts';
import { readDraft, type Draft, type OnProgress, type Reading } from './readFiles.ts';
import { arraysOf, withDomain, type Repaired } from './repaired.ts';
import { graphStarts } from './starts/graphStarts.ts';
import { meshStarts } from './starts/meshStarts.ts';
import type { Start } from './starts/start.ts';

export const fileDomain = object({
  kind: z.literal('file'),
  path: z.string(),
  with: z.optional(z.array(z.string())),
  ...importChoices,
});

/** A domain of each kind, on which the rest of a problem is checked. Ours need no check, which would take seconds for a large one. */
const STAND_INS = { graph: { kind: 'star' }, mesh: { kind: 'box', cells: [1, 1], element: 'P1' } };

/** `reserved` are names that no column may take. */
export function repair(
  draft: Draft,
  choices: ImportChoices,
  reserved = new Set<string>(),
): Repaired {
  return draft.kind === 'graph'
    ? repairGraph(draft, choices, reserved)
    : repairMesh(draft, choices, reserved);
}

/** The first fits any graph or mesh. */
export function startsFor(repaired: Repaired): Start[] {
  return repaired.kind === 'graph' ? graphStarts(repaired) : meshStarts(repaired);
}

/** All of a first problem but its domain. */
export function poseStart(
  repaired: Repaired,
  fileName: string,
  id = 'general',
): Omit<Problem, 'domain'> {
  const starts = startsFor(repaired);
  const start = starts.find((own) => own.id === id);
  if (!start)
    throw new ProblemError(
      '',
      `the start ${quote(id)} does not fit this file; there is ${quoteSome(starts.map((own) => own.id))}.`,
    );
  return { version: 1, title: fileName.replace(/(?<=.)\.\w+$/, ''), ...start.pose() };
}

export interface Opening {
  /** Finds the files that a domain of kind "file" names. */
  fetchFiles(paths: string[]): Promise<NamedBytes[]>;
  /** These hold over a problem file's own. */
  choices?: ImportChoices;
  start?: string;
  onProgress?: OnProgress;
}

export async function problemFrom(
  reading: Reading,
  { fetchFiles, choices: given = {}, start, onProgress }: Opening,
): Promise<{ problem: Problem; warnings: string[] }> {
  if (reading.kind !== 'problem') {
    const repaired = repair(reading, given);
    const fitting = start ? [] : startsFor(repaired).slice(1);
    const offers = fitting.map(
      ({ id, label }) =>
        `Another start fits this file: ${label.toLowerCase()}, with --start ${id}.`,
    );
    return {
      problem: withDomain(poseStart(repaired, reading.name, start), arraysOf(repaired)),
      warnings: [...reading.warnings, ...repaired.changes, ...offers],
    };
  }
  const { json, warnings } = reading;
  const { domain, parameters, series } = asObject(json);
  const idle = [
    ...(start ? ['start'] : []),
    ...(asObject(domain).kind === 'file'
      ? []
      : Object.keys(given).filter((key) => key !== 'encoding')),
  ];
  if (idle.length > 0) warnings.push(`This problem has no use for the choices ${quoteSome(idle)}.`);
  if (asObject(domain).kind !== 'file') return { problem: parseProblem(json), warnings };

  const {
    path,
    with: others = [],
    ...own
  } = parseWith(z.object({ domain: fileDomain }), json).domain;
  const choices = { ...own, ...given };
  let repaired: Repaired;
  try {
    const draft = await readDraft(await fetchFiles([path, ...others]), choices, onProgress);
    repaired = repair(
      draft,
      choices,
      new Set(Object.keys({ ...asObject(parameters), ...asObject(series) })),
    );
    warnings.push(...draft.warnings, ...repaired.changes);
  } catch (error) {
    throw new ProblemError('domain.path', `${path}: ${messageOf(error)}`);
  }
  const posed = parseProblem({ ...asObject(json), domain: STAND_INS[repaired.kind] });
  if (repaired.kind === 'mesh')
    return { problem: { ...posed, domain: listMesh(repaired.mesh) }, warnings };
  const { problem, graph } = resolveVertexNames(posed, repaired.graph);
  return { problem: { ...problem, domain: listGraph(graph) }, warnings };
}
