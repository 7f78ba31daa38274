import type { StudiesApi } from './studiesApi.ts';
import { WorkerClient } from './workerClient.ts';

export function studiesWorker(): WorkerClient<StudiesApi> {
  return new WorkerClient(
    () => new Worker(new URL('../../../workers/studies.ts', import.meta.url), { type: 'module' }),
  );
}
