// The system's refusals to read or write, as errors for the user.
import { ProblemError } from '../problem/errors.ts';

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'this is a folder, not a file',
  EEXIST: 'this is a file, not a folder',
  ENOTDIR: 'a part of this path is a file, not a folder',
  ELOOP: 'the symbolic links form a loop',
  EACCES: 'access is denied',
  EPERM: 'access is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EPIPE: 'the reader has closed the pipe',
};

export function describeFileError(error: NodeJS.ErrnoException): string {
  return `${FILE_ERRORS[error.code ?? ''] ?? error.message}.`;
}

export function fileError(error: NodeJS.ErrnoException): never {
  throw new ProblemError('', describeFileError(error));
}

/** For work on a second file, whose faults must not seem to be the first one's. */
export async function naming<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ProblemError ? new ProblemError('', `${path}: ${error.message}`) : error;
  }
}
