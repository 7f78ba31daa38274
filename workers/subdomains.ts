import { serveShare } from '../src/control/feti/worker.ts';
import { holdLifeline } from './lifeline.ts';

const serve = serveShare((message, transfer) => postMessage(message, { transfer }));
addEventListener('message', ({ data }) => void serve(data));
holdLifeline();
