// Every input is read here and remembered, so that no output can take its place.
import type { BigIntStats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { NamedBytes } from '../formats/archive.ts';
import { checkFileSize } from '../formats/limits.ts';
import { fileError } from './fileErrors.ts';

const namesByIdentity = new Map<string, string>();

/** It is the same through every link to a file and every spelling of its path. */
function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export async function readInput(path: string): Promise<NamedBytes> {
  const name = basename(path);
  const stats = await stat(path, { bigint: true }).catch(fileError);
  checkFileSize(Number(stats.size));
  // A terminal may be both read and written.
  if (stats.isFile()) namesByIdentity.set(identityOf(stats), name);
  return { name, bytes: await readFile(path).catch(fileError) };
}

/** The name under which this process has read the file, if it has. */
export function inputName(stats: BigIntStats): string | undefined {
  return namesByIdentity.get(identityOf(stats));
}
