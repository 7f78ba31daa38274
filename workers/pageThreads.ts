import { provideThreads } from '../src/kernels/threads.ts';
import { startThread, type ThreadRequest } from '../src/lab/engine/threadHost.ts';

/** Without `start` the threads are this worker's own, which will do for one that is never stopped. */
export function providePageThreads(start: (thread: ThreadRequest) => void = startThread): void {
  provideThreads({
    cores: navigator.hardwareConcurrency || 1,
    startsLate: true,
    spawn({ onMessage, onFailure }) {
      const [line, watch] = [new MessageChannel(), new MessageChannel()];
      line.port1.onmessage = ({ data }) => onMessage(data);
      line.port1.onmessageerror = () => onFailure('its answer could not be read');
      watch.port1.onmessage = ({ data }) => onFailure(data);
      start({ line: line.port2, watch: watch.port2 });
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
