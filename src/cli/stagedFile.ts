import { randomUUID } from 'node:crypto';
import { rmSync, type BigIntStats } from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export type Chunks = Iterable<string | Uint8Array>;

const PERMISSION_BITS = 0o777;

/** A file that is written under a temporary name, so that nobody ever sees a part of it. */
export class StagedFile {
  private readonly temporary: string;

  constructor(private readonly path: string) {
    this.temporary = join(dirname(path), `.saddle-lab-${randomUUID()}.tmp`);
  }

  /** It takes over the owner and the permissions of the file that it replaces, where the disk allows that. */
  async write(chunks: Chunks, replaced?: BigIntStats): Promise<void> {
    const file = await open(this.temporary, 'wx');
    try {
      if (replaced) {
        await file.chown(Number(replaced.uid), Number(replaced.gid)).catch(() => {});
        await file.chmod(Number(replaced.mode) & PERMISSION_BITS).catch(() => {});
      }
      await writeFile(file, chunks);
      // A network disk may say only now that it is full.
      await file.sync();
    } finally {
      await file.close();
    }
  }

  commit(): Promise<void> {
    return rename(this.temporary, this.path);
  }

  /** Removes the temporary file, if there is one. */
  discard(): void {
    try {
      rmSync(this.temporary, { force: true });
    } catch {
      // The folder cannot be written, and the failure that led here says so.
    }
  }
}
