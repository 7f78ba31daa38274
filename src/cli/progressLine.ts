import type { OnProgress } from '../formats/readFiles.ts';

/** A file that is read sooner than this needs no progress. */
const QUIET_MILLISECONDS = 500;
const CLEAR_LINE = '\r\x1b[K';

/** On a terminal, shows the share of a large file that has been read, on a line that is cleared at the end. */
export async function withProgress<Result>(
  work: (onProgress?: OnProgress) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work();
  const due = performance.now() + QUIET_MILLISECONDS;
  let shown = '';
  try {
    return await work((stage, share) => {
      const line = `${stage.replace(/\p{Cc}/gu, ' ')}: ${Math.round(100 * share)}%`;
      if (line === shown || performance.now() < due) return;
      shown = line;
      process.stderr.write(CLEAR_LINE + line);
    });
  } finally {
    if (shown) process.stderr.write(CLEAR_LINE);
  }
}
