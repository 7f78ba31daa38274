import { provideThreads } from '../src/kernels/threads.ts';
import { watchLifeline } from './lifeline.ts';

/** Workers started from here end when this one does, so cancelling a solve ends them too. */
export function providePageThreads(): void {
  if (typeof Worker === 'undefined') return;
  provideThreads({
    cores: navigator.hardwareConcurrency || 1,
    startsLate: true,
    spawn({ onMessage, onFailure }) {
      const worker = new Worker(new URL('./subdomains.ts', import.meta.url), { type: 'module' });
      worker.addEventListener('message', ({ data }) => {
        if (!watchLifeline(data, () => onFailure('it was closed'))) onMessage(data);
      });
      worker.addEventListener('messageerror', () => onFailure('its answer could not be read'));
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        onFailure(event.message || 'its script could not be loaded');
      });
      return {
        post: (message, transfer) => worker.postMessage(message, transfer),
        end: () => worker.terminate(),
      };
    },
  });
}
