import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { provideThreads } from '../../kernels/threads.ts';

/** Built beside this module. Where a bundler has left it behind, the solvers do without threads. */
const ENTRY = 'subdomainThread.js';

export function provideNodeThreads(): void {
  const entry = import.meta.url && new URL(ENTRY, import.meta.url);
  if (!entry || !existsSync(entry)) return;
  provideThreads({
    cores: availableParallelism(),
    spawn({ onMessage, onFailure }) {
      // Some of the caller's flags, such as --input-type, would stop the thread from starting.
      const worker = new Worker(entry, { execArgv: [] })
        .on('message', onMessage)
        .on('messageerror', (error) => onFailure(error.message))
        .on('error', (error) => onFailure(error.message))
        .on('exit', (code) => onFailure(`its thread ended with status ${code}`));
      return {
        post: (message, transfer) => worker.postMessage(message, transfer),
        end: () => void worker.terminate(),
        detach: () => worker.unref(),
      };
    },
  });
}
