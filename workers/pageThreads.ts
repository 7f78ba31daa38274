import { provideThreads } from '../src/kernels/threads.ts';
import type { ThreadRequest } from '../src/lab/engine/threadHost.ts';

/** The page starts the threads and ends them with this worker, so cancelling a solve ends them too. */
export function providePageThreads(): void {
  provideThreads({
    cores: navigator.hardwareConcurrency || 1,
    startsLate: true,
    spawn({ onMessage, onFailure }) {
      const [line, watch] = [new MessageChannel(), new MessageChannel()];
      line.port1.onmessage = ({ data }) => onMessage(data);
      line.port1.onmessageerror = () => onFailure('its answer could not be read');
      watch.port1.onmessage = ({ data }) => onFailure(data);
      const thread: ThreadRequest = { line: line.port2, watch: watch.port2 };
      postMessage({ thread }, { transfer: [thread.line, thread.watch] });
      return {
        post: (message, transfer) => line.port1.postMessage(message, transfer),
        end() {
          watch.port1.postMessage('end');
          watch.port1.close();
          line.port1.close();
        },
      };
    },
  });
}
