import { releaseProxy, wrap, type Remote } from 'comlink';
import { ProblemError } from '../../problem/errors.ts';
import type { DomainApi } from './domainApi.ts';
import type { EngineApi } from './engineApi.ts';
import type { FilesApi } from './filesApi.ts';
import type { Outcome } from './outcome.ts';
import type { StudiesApi } from './studiesApi.ts';
import './packedProblems.ts';
import { hostThreads } from './threadHost.ts';

export class Stopped extends Error {}

const CRASHED =
  'The worker crashed. Your problem is untouched, and a new worker will take the next job.';

interface Running<Api> {
  api: Remote<Api>;
  life: AbortController;
}

/** A worker that starts when needed. comlink cannot cancel, so stopping ends the worker itself. */
export class WorkerClient<Api> {
  private running?: Running<Api>;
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
    this.running?.life.abort();
    // Otherwise comlink would keep an unanswered call, and all that it refers to, for ever.
    this.running?.api[releaseProxy]();
    this.running = undefined;
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }

  private start(): Running<Api> {
    const worker = this.spawn();
    const life = new AbortController();
    const stopFlag = globalThis.crossOriginIsolated
      ? new Int32Array(new SharedArrayBuffer(4))
      : undefined;
    if (stopFlag) worker.postMessage({ stopFlag });
    life.signal.addEventListener('abort', () => {
      stopFlag?.fill(1);
      worker.terminate();
    });
    hostThreads(worker, life.signal);
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      if (!life.signal.aborted) this.stop(new Error(CRASHED));
    });
    return { api: wrap<Api>(worker), life };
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
