// The entry of a worker thread that holds a share of FETI-DP's subdomains.
import { parentPort } from 'node:worker_threads';
import { serveShare } from '../../control/feti/worker.ts';

const port = parentPort!;
port.on(
  'message',
  serveShare((message, transfer) => port.postMessage(message, transfer)),
);
