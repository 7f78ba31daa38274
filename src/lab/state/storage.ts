// Saved problems, in IndexedDB. Each list of a domain is a part of its own, which is written once and which
// copies share, so that saving an edit costs little however large the mesh.
import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from 'idb';
import { parseJson } from '../../formats/problemFile.ts';
import { messageOf } from '../../problem/errors.ts';
import type { Domain, Problem } from '../../problem/problem.ts';
import { checkAllButLists } from '../edits/difference.ts';
import { newId } from './document.ts';

/** A problem without its domain's lists. `parts` gives the name under which each is stored, by its key. */
export interface Outline {
  problem: Problem;
  parts: Record<string, string>;
}

export interface Version {
  /** In milliseconds. */
  saved: number;
  /** The tab that wrote it. */
  writer: string;
}

interface Entry extends Version {
  title?: string;
  /** The outline's problem, as JSON. */
  text: string;
  parts: Outline['parts'];
}

interface Stores extends DBSchema {
  problems: { key: string; value: Entry };
  parts: { key: string; value: string };
}

type Writing = IDBPTransaction<Stores, ['problems', 'parts'], 'readwrite'>;

export interface Listed {
  id: string;
  saved: number;
  title?: string;
  damage?: string;
}

/** A damaged one has its text, so that nothing is lost. */
export type Stored = { id: string; version?: Version } & (
  { problem: Problem } | { problem?: undefined; damage: string; text: string }
);

const partNames = new WeakMap<object, string>();
let opened: Promise<IDBPDatabase<Stores>> | undefined;

function database(): Promise<IDBPDatabase<Stores>> {
  const forget = (): void => void (opened = undefined);
  opened ??= openDB<Stores>('saddle-lab-problems', 1, {
    upgrade(created) {
      created.createObjectStore('problems');
      created.createObjectStore('parts');
    },
    terminated: forget,
  });
  opened.catch(forget);
  return opened;
}

async function change<Result>(work: (writing: Writing) => Promise<Result>): Promise<Result> {
  const writing = (await database()).transaction(['problems', 'parts'], 'readwrite');
  const abort = (error: unknown): never => {
    // A request that has failed has ended the transaction already.
    if (!writing.error) writing.abort();
    throw error;
  };
  const [result] = await Promise.all([work(writing).catch(abort), writing.done]);
  return result;
}

/** `isApart` chooses among the lists; the others stay in the problem. */
export function outlineOfProblem(
  problem: Problem,
  isApart: (list: object) => boolean = () => true,
): Outline {
  const parts: Outline['parts'] = {};
  const entries = Object.entries(problem.domain).map(([key, value]) => {
    if (typeof value !== 'object' || !isApart(value)) return [key, value];
    if (!partNames.has(value)) partNames.set(value, newId());
    parts[key] = partNames.get(value)!;
    return [key, null];
  });
  return { problem: { ...problem, domain: Object.fromEntries(entries) }, parts };
}

/** The stored lists were checked before they were saved, and a second check would take seconds. */
export async function problemOfOutline({ problem, parts }: Outline): Promise<Problem> {
  const lists: Record<string, object> = {};
  for (const [key, name] of Object.entries(parts)) {
    lists[key] = parseJson((await (await database()).get('parts', name)) ?? '') as object;
    partNames.set(lists[key], name);
  }
  return checkAllButLists({ ...problem, domain: { ...problem.domain, ...lists } as Domain });
}

async function dropUnusedParts(
  writing: Writing,
  before: Entry | undefined,
  kept: Outline['parts'] = {},
): Promise<void> {
  const loose = Object.values(before?.parts ?? {}).filter(
    (name) => !Object.values(kept).includes(name),
  );
  if (loose.length === 0) return;
  const used = new Set(
    (await writing.objectStore('problems').getAll()).flatMap(({ parts }) => Object.values(parts)),
  );
  for (const name of loose) if (!used.has(name)) await writing.objectStore('parts').delete(name);
}

/**
 * `basedOn` is the version that the writer last read. If another tab has written since, the problem is saved
 * as a copy. Returns the id that it has now. Rejects if storage is full or forbidden.
 */
export function writeStored(
  id: string,
  problem: Problem,
  version: Version,
  basedOn?: Version,
): Promise<string> {
  const { problem: outline, parts } = outlineOfProblem(problem);
  return change(async (writing) => {
    const before = await writing.objectStore('problems').get(id);
    const isOwn = before?.writer === version.writer;
    if (isOwn && before.saved >= version.saved) return id;
    const isContested =
      before && !isOwn && (before.writer !== basedOn?.writer || before.saved !== basedOn.saved);
    for (const [key, name] of Object.entries(parts)) {
      const store = writing.objectStore('parts');
      if (!(await store.getKey(name)))
        await store.put(JSON.stringify(problem.domain[key as keyof Domain]), name);
    }
    const own = isContested ? newId() : id;
    await writing
      .objectStore('problems')
      .put({ ...version, title: problem.title, text: JSON.stringify(outline), parts }, own);
    await dropUnusedParts(writing, before, parts);
    return own;
  });
}

export async function readEntry(id: string): Promise<Stored | undefined> {
  const entry = await (await database()).get('problems', id);
  if (!entry) return undefined;
  const { saved, writer, text, parts } = entry;
  try {
    return {
      id,
      version: { saved, writer },
      problem: await problemOfOutline({ problem: parseJson(text) as Problem, parts }),
    };
  } catch (error) {
    return { id, damage: messageOf(error), text };
  }
}

export async function listEntries(): Promise<Listed[]> {
  const { store } = (await database()).transaction('problems');
  const [ids, entries] = await Promise.all([store.getAllKeys(), store.getAll()]);
  return entries.map(({ saved, title }, k) => ({ id: ids[k], saved, title }));
}

export function deleteEntry(id: string): Promise<void> {
  return change(async (writing) => {
    const before = await writing.objectStore('problems').get(id);
    await writing.objectStore('problems').delete(id);
    await dropUnusedParts(writing, before);
  });
}
