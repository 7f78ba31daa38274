import { engineWorker, type Engine } from './workerClient.ts';

export const POOL_SIZE = Math.max(2, Math.min(4, (navigator.hardwareConcurrency || 2) - 1));

/** A job handles its own failure. */
export type Job = (engine: Engine) => Promise<void>;

/** Runs jobs in order on a few workers, which end with the last job or the signal. */
export async function runPool(jobs: Job[], size: number, signal: AbortSignal): Promise<void> {
  const queue = [...jobs];
  const drain = async (engine: Engine): Promise<void> => {
    signal.addEventListener('abort', () => engine.stop());
    try {
      for (let job = queue.shift(); job && !signal.aborted; job = queue.shift()) await job(engine);
    } finally {
      engine.stop();
    }
  };
  await Promise.all(Array.from({ length: Math.min(size, jobs.length) }, engineWorker).map(drain));
}
