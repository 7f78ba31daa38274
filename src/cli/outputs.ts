// Every file that a command writes goes through here.
import { writeFile } from 'node:fs/promises';
import { ProblemError } from '../problem/errors.ts';
import { findDestination, type Destination } from './destination.ts';
import { fileError, naming } from './fileErrors.ts';
import { inputName } from './inputs.ts';
import { StagedFile, type Chunks } from './stagedFile.ts';
import { writeToStdout } from './standardStreams.ts';

export type Output = [path: string, chunks: Chunks];

interface Plan {
  /** The path as the user gave it. */
  name: string;
  chunks: Chunks;
  destination: Destination;
  /** A stream has none. */
  staged?: StagedFile;
}

const STOP_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Writes files that belong together. None is replaced until all of them are complete. */
export async function saveFiles(outputs: Output[]): Promise<void> {
  const plans: Plan[] = [];
  for (const [name, chunks] of outputs) {
    const destination = await naming(name, () => checkedDestination(name));
    const staged = destination.kind === 'file' ? new StagedFile(destination.path) : undefined;
    plans.push({ name, chunks, destination, staged });
  }
  const writeAll = async (): Promise<void> => {
    for (const plan of plans) await naming(plan.name, () => write(plan).catch(fileError));
    for (const { name, staged } of plans)
      await naming(name, () => staged?.commit().catch(fileError));
  };
  await withCleanUp(writeAll, () => plans.forEach(({ staged }) => staged?.discard()));
}

async function checkedDestination(path: string): Promise<Destination> {
  const destination = await findDestination(path).catch(fileError);
  const input = destination.existing && inputName(destination.existing);
  if (!input) return destination;
  throw new ProblemError(
    '',
    `writing this would overwrite the input ${input}; choose another name or folder.`,
  );
}

function write({ chunks, destination, staged }: Plan): Promise<void> {
  if (staged) return staged.write(chunks, destination.existing);
  if (destination.kind === 'stdout') return writeToStdout(chunks);
  return writeFile(destination.path, chunks);
}

/** Cleans up after the work, also if the process exits or is told to stop in the middle of it. */
async function withCleanUp(work: () => Promise<void>, cleanUp: () => void): Promise<void> {
  const finish = (): void => {
    process.off('exit', cleanUp);
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    cleanUp();
  };
  const stop = (signal: NodeJS.Signals): void => {
    finish();
    process.kill(process.pid, signal);
  };
  process.on('exit', cleanUp);
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  await work().finally(finish);
}
