import { serveTeam, type Enlistment } from '../kernels/team.ts';
import { serveShare } from './feti/worker.ts';

/** A solver thread's listener. Its first message makes it a helper with the kernels, or the holder of subdomains. */
export function serveThread(
  post: (message: unknown, transfer: ArrayBuffer[]) => void,
): (message: object) => void {
  const share = serveShare(post);
  return (message) => {
    if ('enlist' in message) serveTeam(message as Enlistment, () => post('ready', []));
    else void share(message as Parameters<typeof share>[0]);
  };
}
