// The built command: `npm run build` comes first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const CLI = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin['saddle-lab']);

export const runIn = (cwd, ...args) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8' });

export const run = (...args) => runIn('.', ...args);

/** An empty folder outside the checkout, for as long as the test file runs. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'saddle-lab-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
