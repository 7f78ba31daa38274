// The solvers know neither Node nor the DOM, so the program around them says how to start a thread.

export interface Thread {
  post(message: unknown, transfer: ArrayBuffer[]): void;
  end(): void;
  /** Lets the program end while the thread lives. */
  detach?(): void;
}

export interface ThreadListener {
  onMessage(message: unknown): void;
  /** The thread did not start, crashed or ended. */
  onFailure(reason: string): void;
}

export interface ThreadSource {
  cores: number;
  /** A new thread starts only after a turn of an event loop, so long work waits for it. */
  startsLate?: boolean;
  /** Starts a thread that runs `serveThread`. */
  spawn(listener: ThreadListener): Thread;
}

let provided: ThreadSource | undefined;

export function provideThreads(source: ThreadSource | undefined): void {
  provided = source;
}

export function threadSource(): ThreadSource | undefined {
  return provided;
}
