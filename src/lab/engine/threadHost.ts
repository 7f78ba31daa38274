// The page starts a solving worker's threads for it. Were they the worker's own, Chromium would now and
// then never end a worker that is stopped while they come or go.
import { watchLifeline } from './lifeline.ts';

export interface ThreadRequest {
  /** The thread's end of its line to the solver. */
  line: MessagePort;
  /** Takes the reason for a failure to the solver; any message from there ends the thread. */
  watch: MessagePort;
}

export function startThread({ line, watch }: ThreadRequest, life?: AbortSignal): void {
  const thread = new Worker(new URL('../../../workers/subdomains.ts', import.meta.url), {
    type: 'module',
  });
  const end = (): void => {
    life?.removeEventListener('abort', end);
    watch.close();
    thread.terminate();
  };
  life?.addEventListener('abort', end);
  watch.onmessage = end;
  thread.onmessage = ({ data }) => watchLifeline(data, () => watch.postMessage('it was closed'));
  thread.onerror = (event) => {
    event.preventDefault();
    watch.postMessage(event.message || 'its script could not be loaded');
  };
  thread.postMessage(line, [line]);
}

/** In a worker whose page runs `hostThreads`. */
export function askPageForThread(thread: ThreadRequest): void {
  postMessage({ thread }, { transfer: [thread.line, thread.watch] });
}

/** Serves a worker's requests for threads, all of which end with its `life`. */
export function hostThreads(worker: Worker, life: AbortSignal): void {
  const serve = ({ data }: MessageEvent<{ thread?: ThreadRequest }>): void =>
    data.thread && startThread(data.thread, life);
  worker.addEventListener('message', serve, { signal: life });
}
