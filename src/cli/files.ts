import { existsSync } from 'node:fs';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { NamedBytes } from '../formats/archive.ts';
import { companionsOf } from '../formats/companions.ts';
import { checkFileSize } from '../formats/limits.ts';
import { ProblemError } from '../problem/errors.ts';

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EEXIST: 'this is a file, not a folder',
  EACCES: 'access is denied',
};

export function fileError(error: NodeJS.ErrnoException): never {
  throw new ProblemError('', `${FILE_ERRORS[error.code ?? ''] ?? error.message}.`);
}

/** For work on a second file, whose faults must not seem to be the first one's. */
export async function naming<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ProblemError ? new ProblemError('', `${path}: ${error.message}`) : error;
  }
}

export function saveFile(path: string, content: string | Uint8Array[]): Promise<void> {
  return naming(path, () => writeFile(path, content).catch(fileError));
}

export function loadFiles(paths: string[]): Promise<NamedBytes[]> {
  const companions = companionsOf(paths[0]).filter((other) => existsSync(other));
  const all = new Set([...paths, ...companions].map((path) => resolve(path)));
  return Promise.all(
    [...all].map(async (path) => {
      checkFileSize((await stat(path).catch(fileError)).size);
      return { name: basename(path), bytes: await readFile(path).catch(fileError) };
    }),
  );
}
