import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { Stopped, WorkerClient } from '../../src/lab/engine/workerClient.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test('a stopped worker lets go of what its unanswered call referred to', async () => {
  const silent = Object.assign(new EventTarget(), { postMessage() {}, terminate() {} });
  const client = new WorkerClient(() => silent);
  const ask = () => {
    const mesh = new Float64Array(1000);
    return { kept: new WeakRef(mesh), answer: client.call((api) => api.solve().then(() => mesh)) };
  };
  const { kept, answer } = ask();
  client.stop();
  await expect(answer).rejects.toThrow(Stopped);
  await new Promise((resolve) => setTimeout(resolve));
  collectGarbage();
  expect(kept.deref()).toBeUndefined();
  // The worker itself is still there, as it is in a browser.
  expect(silent.terminate).toBeDefined();
});
