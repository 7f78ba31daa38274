// Where the bytes for an output path go.
import { constants, type BigIntStats } from 'node:fs';
import { access, lstat, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

export interface Destination {
  /** A file is replaced whole. A stream, such as a pipe or a device, can only be written to. */
  kind: 'file' | 'stream' | 'stdout';
  /** Of a file, this is the end of its symbolic links. */
  path: string;
  /** What is there now, if anything is. */
  existing?: BigIntStats;
}

/** The entries of these folders stand for a process's open files. /dev/stdout is a link to one. */
const DESCRIPTOR_FOLDER = /^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd$/;
const STDOUT_PATHS = ['/dev/fd/1', `/proc/${process.pid}/fd/1`];

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

/** Unlike `realpath`, it follows a link to a file that is not there yet, and stops at an open file. */
async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const entry = join(folder, basename(path));
  if (DESCRIPTOR_FOLDER.test(folder)) return entry;
  const stats = await lstat(entry).catch(unlessMissing);
  if (!stats?.isSymbolicLink()) return entry;
  const target = await readlink(entry);
  // `join` would drop a `..` together with the link before it, which is not what the system does.
  return followLinks(isAbsolute(target) ? target : folder + sep + target);
}

export async function findDestination(given: string): Promise<Destination> {
  // This comes first, since it fails on a loop of links.
  const existing = await stat(given, { bigint: true }).catch(unlessMissing);
  const path = await followLinks(given);
  if (STDOUT_PATHS.includes(path)) return { kind: 'stdout', path, existing };
  if (DESCRIPTOR_FOLDER.test(dirname(path)) || (existing && !existing.isFile()))
    return { kind: 'stream', path, existing };
  // Renaming alone would also replace a file that is protected against writing.
  if (existing) await access(path, constants.W_OK);
  return { kind: 'file', path, existing };
}
