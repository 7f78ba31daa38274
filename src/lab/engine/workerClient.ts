import { wrap, type Remote } from 'comlink';
import { ProblemError } from '../../problem/errors.ts';
import type { DomainApi } from './domainApi.ts';
import type { EngineApi } from './engineApi.ts';
import type { FilesApi } from './filesApi.ts';
import type { Outcome } from './outcome.ts';
import type { StudiesApi } from './studiesApi.ts';

export class Stopped extends Error {}

const CRASHED =
  'The worker crashed. Your problem is untouched, and a new worker will take the next job.';

/** Chromium may never end a worker that is stopped while its own threads are ending, so an idle one gets this long. */
const GRACE_MILLISECONDS = 1000;

/** A worker that starts when needed. comlink cannot cancel, so stopping ends the worker itself. */
export class WorkerClient<Api> {
  private running?: { worker: Worker; api: Remote<Api> };
  private readonly pending = new Set<(error: Error) => void>();

  constructor(private readonly spawn: () => Worker) {}

  async call<T>(request: (api: Remote<Api>) => Promise<Outcome<T>>): Promise<T> {
    const { api } = (this.running ??= this.start());
    const outcome = await new Promise<Outcome<T>>((resolve, reject) => {
      this.pending.add(reject);
      void request(api)
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
    if ('value' in outcome) return outcome.value;
    throw new ProblemError(outcome.failure.field, outcome.failure.reason);
  }

  /** Pending calls reject at once. */
  stop(reason: Error = new Stopped()): void {
    const worker = this.running?.worker;
    if (this.pending.size > 0) worker?.terminate();
    else setTimeout(() => worker?.terminate(), GRACE_MILLISECONDS);
    this.running = undefined;
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }

  private start(): { worker: Worker; api: Remote<Api> } {
    const worker = this.spawn();
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      if (this.running?.worker === worker) this.stop(new Error(CRASHED));
    });
    return { worker, api: wrap<Api>(worker) };
  }
}

export type Engine = WorkerClient<EngineApi>;

export function engineWorker(): Engine {
  return new WorkerClient(
    () => new Worker(new URL('../../../workers/engine.ts', import.meta.url), { type: 'module' }),
  );
}

export function fileWorker(): WorkerClient<FilesApi> {
  return new WorkerClient(
    () => new Worker(new URL('../../../workers/files.ts', import.meta.url), { type: 'module' }),
  );
}

export function domainWorker(): WorkerClient<DomainApi> {
  return new WorkerClient(
    () => new Worker(new URL('../../../workers/domain.ts', import.meta.url), { type: 'module' }),
  );
}

export function studiesWorker(): WorkerClient<StudiesApi> {
  return new WorkerClient(
    () => new Worker(new URL('../../../workers/studies.ts', import.meta.url), { type: 'module' }),
  );
}
