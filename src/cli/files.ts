import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { NamedBytes } from '../formats/archive.ts';
import { companionsOf } from '../formats/companions.ts';
import { readInput } from './inputs.ts';

/** Reads the files, and the companions that lie beside the first. */
export function loadFiles(paths: string[]): Promise<NamedBytes[]> {
  const companions = companionsOf(paths[0]).filter((other) => existsSync(other));
  const distinct = new Map([...paths, ...companions].map((path) => [resolve(path), path]));
  return Promise.all([...distinct.values()].map(readInput));
}
