// Both ends of the line to a worker. It gets one request at a time, and answers each.
import { messageOf, ProblemError } from '../../problem/errors.ts';
import { Share } from './share.ts';
import type { Thread, ThreadSource } from '../../kernels/threads.ts';

export type Call = keyof Share;
export type Result<C extends Call> = Awaited<ReturnType<Share[C]>>;

interface Request {
  call: Call;
  parameters: unknown[];
}

type Reply = { value: unknown } | { reason: string; field?: string };

export interface ShareWorker {
  /** Vectors among the parameters are handed over, and cannot be used afterwards. */
  call<C extends Call>(call: C, ...parameters: Parameters<Share[C]>): Promise<Result<C>>;
  end(): void;
}

function buffersOf(values: unknown[]): ArrayBuffer[] {
  return values.flat().flatMap((x) => (x instanceof Float64Array ? [x.buffer as ArrayBuffer] : []));
}

/** What a thread runs: it returns the handler of the thread's messages. */
export function serveShare(post: Thread['post']): (message: unknown) => Promise<void> {
  const worker = workerInThread();
  return async (message) => {
    const { call, parameters } = message as Request;
    try {
      const value = await worker.call(call, ...(parameters as Parameters<Share[Call]>));
      post({ value } satisfies Reply, buffersOf([value]));
    } catch (error) {
      const { reason = messageOf(error), field } = error instanceof ProblemError ? error : {};
      post({ reason, field } satisfies Reply, []);
    }
  };
}

export function workerInThread(): ShareWorker {
  let share = new Share();
  return {
    call: async (call, ...parameters) => Reflect.apply(share[call], share, parameters),
    end: () => (share = new Share()),
  };
}

export function workerOnThread(source: ThreadSource, name: string): ShareWorker {
  let waiting: { resolve(value: unknown): void; reject(error: Error): void } | undefined;
  let failure: Error | undefined;
  let thread: Thread | undefined;
  const onFailure = (reason: string): void => {
    failure ??= new Error(
      `FETI-DP's ${name} failed: ${reason.replace(/\.$/, '')}. ` +
        'With solver.workers set to 1 it needs no threads.',
    );
    waiting?.reject(failure);
  };
  const onMessage = (message: unknown): void => {
    const reply = message as Reply;
    if ('value' in reply) waiting?.resolve(reply.value);
    else if (reply.field === undefined) onFailure(reply.reason);
    else waiting?.reject(new ProblemError(reply.field, reply.reason));
  };
  try {
    thread = source.spawn({ onMessage, onFailure });
  } catch (error) {
    onFailure(messageOf(error));
  }
  return {
    call: (call, ...parameters) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting = { resolve, reject };
        thread!.post({ call, parameters } satisfies Request, buffersOf(parameters));
      }),
    end: () => thread?.end(),
  };
}
