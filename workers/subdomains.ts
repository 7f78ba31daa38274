import { serveThread } from '../src/control/serveThread.ts';
import { holdLifeline } from './lifeline.ts';

const serve = serveThread((message, transfer) => postMessage(message, { transfer }));
addEventListener('message', ({ data }) => void serve(data));
holdLifeline();
