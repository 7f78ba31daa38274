// All saved problems. Two kinds lie in localStorage until they are moved to the database: those of storage
// format 1, as {saved, problem}, and the last edits of a closing tab, which cannot wait for the database.
import { parseJson } from '../../formats/problemFile.ts';
import { messageOf } from '../../problem/errors.ts';
import { parseProblem } from '../../problem/parse.ts';
import type { Problem } from '../../problem/problem.ts';
import { deleteStudies } from './savedStudies.ts';
import { readItem } from './settings.ts';
import {
  deleteEntry,
  listEntries,
  outlineOfProblem,
  problemOfOutline,
  readEntry,
  writeStored,
  type Listed,
  type Outline,
  type Stored,
  type Version,
} from './storage.ts';

const PREFIX = 'saddle-lab:problem:';
const LAST_EDITS_PREFIX = 'saddle-lab:last-edits:';
/** The writer of the entries of format 1. */
const EARLIER_RELEASE = 'format 1';

type Loose = Partial<Outline & Version> & { basedOn?: Version };

function looseKeys(): string[] {
  try {
    return Object.keys(localStorage).filter(
      (key) => key.startsWith(PREFIX) || key.startsWith(LAST_EDITS_PREFIX),
    );
  } catch {
    return [];
  }
}

/** Its id is its key in localStorage. */
async function readLoose(key: string): Promise<Stored & { basedOn?: Version }> {
  const text = readItem(() => localStorage, key) ?? '';
  try {
    const { saved, writer = EARLIER_RELEASE, problem, parts, basedOn } = parseJson(text) as Loose;
    return {
      id: key,
      version: { saved: Number(saved) || 0, writer },
      basedOn,
      problem: parts ? await problemOfOutline({ problem: problem!, parts }) : parseProblem(problem),
    };
  } catch (error) {
    return { id: key, damage: messageOf(error), text };
  }
}

/** An entry leaves localStorage only once the database has it. Returns the ids of those that became copies. */
export async function moveToDatabase(): Promise<Map<string, string>> {
  const copies = new Map<string, string>();
  for (const key of looseKeys()) {
    const text = localStorage.getItem(key);
    const { problem, version, basedOn } = await readLoose(key);
    const id = key.replace(/^[^:]*:[^:]*:/, '');
    const written =
      problem && (await writeStored(id, problem, version!, basedOn).catch(() => undefined));
    if (written && written !== id) copies.set(id, written);
    if (written && localStorage.getItem(key) === text) localStorage.removeItem(key);
  }
  return copies;
}

/** The newest first. Those that could not be moved are listed too. */
export async function listStored(): Promise<Listed[]> {
  await moveToDatabase();
  const loose = (await Promise.all(looseKeys().map(readLoose))).map((stored): Listed => ({
    id: stored.id,
    saved: stored.version?.saved ?? 0,
    ...(stored.problem ? { title: stored.problem.title } : { damage: stored.damage }),
  }));
  return [...(await listEntries().catch(() => [])), ...loose].sort((a, b) => b.saved - a.saved);
}

export async function readStored(id: string): Promise<Stored | undefined> {
  const key = looseKeys().find((key) => [id, LAST_EDITS_PREFIX + id, PREFIX + id].includes(key));
  return key ? readLoose(key) : readEntry(id).catch(() => undefined);
}

export async function deleteStored(id: string): Promise<void> {
  if (looseKeys().includes(id)) localStorage.removeItem(id);
  else await Promise.all([deleteEntry(id), deleteStudies(id)]);
}

/** It leaves out the lists of `stored`, which the database has. Returns whether there was room. */
export function keepLastEdits(
  id: string,
  problem: Problem,
  version: Version,
  stored?: { problem: Problem; version?: Version },
): boolean {
  const lists: unknown[] = Object.values(stored?.problem.domain ?? {});
  try {
    const entry: Loose = {
      ...outlineOfProblem(problem, (list) => lists.includes(list)),
      ...version,
      basedOn: stored?.version,
    };
    localStorage.setItem(LAST_EDITS_PREFIX + id, JSON.stringify(entry));
    return true;
  } catch {
    return false;
  }
}

export function dropLastEdits(id: string): void {
  if (looseKeys().includes(LAST_EDITS_PREFIX + id)) localStorage.removeItem(LAST_EDITS_PREFIX + id);
}
