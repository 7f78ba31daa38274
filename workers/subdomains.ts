import { serveThread } from '../src/solvers/serveThread.ts';
import { holdLifeline } from '../src/lab/engine/lifeline.ts';

// The page's only message is the line to the solver.
addEventListener('message', ({ data: line }: MessageEvent<MessagePort>) => {
  const serve = serveThread((message, transfer) => line.postMessage(message, transfer));
  line.onmessage = ({ data }) => serve(data);
  line.onmessageerror = () => {
    throw new Error('its task could not be read');
  };
});
holdLifeline();
