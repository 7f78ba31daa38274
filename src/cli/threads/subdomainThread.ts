// The entry of a worker thread for the solvers.
import { parentPort } from 'node:worker_threads';
import { serveThread } from '../../solvers/serveThread.ts';

const port = parentPort!;
port.on(
  'message',
  serveThread((message, transfer) => port.postMessage(message, transfer)),
);
