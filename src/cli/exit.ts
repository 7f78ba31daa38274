import { messageOf, ProblemError } from '../problem/errors.ts';

export const EXIT = { notConverged: 1, badInput: 2, fault: 3 };

/** Of several files' statuses, the worst one counts. */
export function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}

export function fail(error: unknown, file?: string): void {
  const isBadInput = error instanceof ProblemError;
  const message = isBadInput ? error.message : `internal error: ${messageOf(error)}`;
  console.error(['saddle-lab', file, message].filter(Boolean).join(': '));
  raiseExitCode(isBadInput ? EXIT.badInput : EXIT.fault);
}

/** A command's action on the file or files that it is given first; a failure names the first of them. */
export function onFile<File extends string | string[], Rest extends unknown[]>(
  action: (file: File, ...rest: Rest) => Promise<void>,
): (file: File, ...rest: Rest) => Promise<void> {
  return (file, ...rest) =>
    action(file, ...rest).catch((error) => fail(error, typeof file === 'string' ? file : file[0]));
}
