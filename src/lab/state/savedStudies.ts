// Finished studies, in IndexedDB, each under its problem's id and its own name. One that cannot be stored is only not kept.

import { openDB, type IDBPDatabase } from 'idb';
import type { Problem } from '../../problem/problem.ts';

const STORE = 'studies';

export interface SavedStudy<Options, Result> {
  options: Options;
  result: Result;
  failure?: string;
  /** Of the problem that it was run on. */
  fingerprint: string;
}

async function withStore<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T | undefined> {
  try {
    const database = await openDB('saddle-lab-studies', 1, {
      upgrade: (created) => void created.createObjectStore(STORE),
    });
    return await work(database).finally(() => database.close());
  } catch {
    return undefined;
  }
}

export async function saveStudy<Options, Result>(
  id: string,
  name: string,
  study: SavedStudy<Options, Result>,
): Promise<void> {
  await withStore((database) => database.put(STORE, study, [id, name]));
}

export function readStudy<Options, Result>(
  id: string,
  name: string,
): Promise<SavedStudy<Options, Result> | undefined> {
  return withStore((database) => database.get(STORE, [id, name]));
}

export async function deleteStudies(id: string): Promise<void> {
  await withStore((database) => database.delete(STORE, IDBKeyRange.bound([id], [id, []])));
}

/** The same for problems that differ only in their title or in the order of their keys, and all but surely not for others. */
export function problemFingerprint(problem: Problem): string {
  let hash = 0;
  const mix = (text: string): void => {
    for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 16777619);
  };
  const visit = (value: unknown): void => {
    if (
      typeof value !== 'object' ||
      value === null ||
      (Array.isArray(value) && (typeof value[0] !== 'object' || Array.isArray(value[0])))
    )
      return mix(JSON.stringify(value));
    for (const [key, entry] of Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) {
      if (entry === undefined) continue;
      mix(key);
      visit(entry);
    }
  };
  visit({ ...problem, title: undefined });
  return String(hash);
}
