// What happens when standard output or standard error cannot be written.
import { fstatSync, writeFileSync } from 'node:fs';
import { ProblemError } from '../problem/errors.ts';
import { fail } from './exit.ts';
import { describeFileError } from './fileErrors.ts';
import type { Chunks } from './stagedFile.ts';

export function guardStandardStreams(): void {
  const { stdout, stderr } = process;
  // When a disk takes only a part of a chunk, Node's own writer drops the rest without an error.
  if (fstatSync(stdout.fd).isFile()) stdout._write = writeWholeChunk;
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early, which is no fault.
    if (error.code !== 'EPIPE')
      fail(new ProblemError('', describeFileError(error)), 'standard output');
    process.exit();
  });
  // There is nowhere to report this, and the exit status still says how the command went.
  stderr.on('error', () => {});
}

function writeWholeChunk(chunk: Uint8Array, _: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

/** After a failure it never resolves, since the guard above then ends the process. */
export async function writeToStdout(chunks: Chunks): Promise<void> {
  for (const chunk of chunks)
    await new Promise<void>((resolve) =>
      process.stdout.write(chunk, (error) => error || resolve()),
    );
}
