// Threads that share a kernel's work, in a shared memory. A job is cut into chunks, which the leader
// takes from the front and the helpers from the back. So a helper that is late, or gone, costs nothing.
import { instantiate, SHARED_KERNELS, type Kernels, type SharedKernel } from './kernels.ts';
import type { Thread, ThreadSource } from './threads.ts';

const CHUNKS_A_THREAD = 8;
const MOST_ARGUMENTS = 24;
/** Looks at the board before a helper sleeps: about a millisecond, which spans the gaps between kernels. */
const SPINS = 100_000;

/** The board's integers. `OPEN` holds the first chunk that is not taken, and above it the last one's end. */
const [OPEN, DONE, SLEEPERS, FAILED, KERNEL, COUNT, CHUNK, ARGUMENT_COUNT] = [
  0, 16, 32, 33, 34, 35, 36, 37,
];
const INTEGERS = 64;
const BACK = 1 << 16;
/** In `OPEN`: no chunk is open, and the helpers are to leave. */
const DISMISSED = BACK - 1;

/** The message that makes a thread a helper. */
export interface Enlistment {
  enlist: true;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
}

class Board {
  readonly integers: Int32Array;
  readonly given: Float64Array;
  readonly results: Float64Array;

  constructor(
    readonly buffer: SharedArrayBuffer,
    private readonly kernels: Kernels,
  ) {
    this.integers = new Int32Array(buffer, 0, INTEGERS);
    this.given = new Float64Array(buffer, 4 * INTEGERS, MOST_ARGUMENTS);
    this.results = new Float64Array(buffer, 4 * INTEGERS + 8 * MOST_ARGUMENTS);
  }

  /** Does one chunk, if one is open. */
  work(fromFront: boolean): boolean {
    const { integers } = this;
    const open = Atomics.load(integers, OPEN);
    const [first, end] = [open % BACK, open >> 16];
    if (first >= end) return false;
    if (Atomics.compareExchange(integers, OPEN, open, fromFront ? open + 1 : open - BACK) !== open)
      return true;
    // The job cannot end, and so cannot change, before this chunk is done.
    const chunk = fromFront ? first : end - 1;
    const from = chunk * integers[CHUNK];
    const call = [from, Math.min(integers[COUNT], from + integers[CHUNK])];
    for (let k = 0; k < integers[ARGUMENT_COUNT]; k++) call.push(this.given[k]);
    try {
      this.results[chunk] = this.kernels[SHARED_KERNELS[integers[KERNEL]]](...call) ?? 0;
    } catch {
      integers[FAILED] = 1;
    }
    Atomics.add(integers, DONE, 1);
    return true;
  }
}

export class Team {
  /** Settles when the leader may get to work without keeping its helpers from starting. */
  readonly started: Promise<unknown>;
  private readonly board: Board;
  private readonly helpers: Thread[] = [];

  constructor(
    kernels: Kernels,
    readonly size: number,
    source: ThreadSource,
    place: Pick<Enlistment, 'module' | 'memory'>,
  ) {
    const bytes = 4 * INTEGERS + 8 * (MOST_ARGUMENTS + CHUNKS_A_THREAD * size);
    this.board = new Board(new SharedArrayBuffer(bytes), kernels);
    const starts = Array.from(
      { length: size - 1 },
      () =>
        new Promise((resolve) => {
          const helper = source.spawn({ onMessage: resolve, onFailure: resolve });
          this.helpers.push(helper);
          helper.post(
            { enlist: true, ...place, board: this.board.buffer } satisfies Enlistment,
            [],
          );
          helper.detach?.();
        }),
    );
    const all = Promise.allSettled(starts);
    this.started = source.startsLate ? all : Promise.resolve();
  }

  /** The leader can go on alone. */
  disband(): void {
    // A browser is slow to end a thread that never returns to its event loop.
    Atomics.store(this.board.integers, OPEN, DISMISSED);
    Atomics.notify(this.board.integers, OPEN);
    for (const helper of this.helpers.splice(0)) helper.end();
  }

  /** Runs a kernel over `count` items, and sums what its chunks return in their order. */
  run(kernel: SharedKernel, count: number, given: number[]): number {
    const { board } = this;
    const { integers } = board;
    const share = Math.ceil(count / (CHUNKS_A_THREAD * this.size));
    // Stretches of a vector start on a cache line. A few large items are handed out one by one.
    const chunk = share === 1 ? 1 : 8 * Math.ceil(share / 8);
    const chunks = Math.ceil(count / chunk);
    integers[KERNEL] = SHARED_KERNELS.indexOf(kernel);
    integers[COUNT] = count;
    integers[CHUNK] = chunk;
    integers[ARGUMENT_COUNT] = given.length;
    integers[DONE] = integers[FAILED] = 0;
    for (let k = 0; k < given.length; k++) board.given[k] = given[k];
    Atomics.store(integers, OPEN, chunks * BACK);
    if (Atomics.load(integers, SLEEPERS) > 0) Atomics.notify(integers, OPEN);
    while (Atomics.load(integers, DONE) < chunks) board.work(true);
    if (integers[FAILED]) throw new Error(`The kernel ${kernel} failed.`);
    let sum = 0;
    for (let k = 0; k < chunks; k++) sum += board.results[k];
    return sum;
  }
}

/** A helper's whole life. */
export function serveTeam(
  { module, memory, board: buffer }: Enlistment,
  onReady: () => void,
): void {
  const kernels = instantiate(module, memory);
  const board = new Board(buffer, kernels);
  const { integers } = board;
  onReady();
  for (let idle = 0; ; idle++) {
    const seen = Atomics.load(integers, OPEN);
    if (seen === DISMISSED) return;
    if (board.work(false)) idle = 0;
    else if (idle > SPINS) {
      Atomics.add(integers, SLEEPERS, 1);
      Atomics.wait(integers, OPEN, seen);
      Atomics.sub(integers, SLEEPERS, 1);
      idle = 0;
    }
  }
}
