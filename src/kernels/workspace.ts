import { PAGE_BYTES, releaseArena, takeArena, type Arena } from './arena.ts';
import type { CompiledKernels, Kernels, SharedKernel } from './kernels.ts';
import { checkNotStopped } from './stopFlag.ts';

const ALIGNMENT = 64;
/** Covers alignment, so that estimates may count entries alone. */
const SLACK_BYTES = 4 * PAGE_BYTES;

/** Below so many multiplications, handing out the work takes longer than doing it. */
const WORTH_SHARING = 40_000;

/** What 32-bit WebAssembly can address, less the slack. */
export const MAX_WORKSPACE_BYTES = 2 ** 32 - 2 * SLACK_BYTES;

/**
 * The memory of one solve, with the kernels that work in it. It is sized once and never grows,
 * because growing would detach every view. Arrays are taken from it like a stack.
 */
export class Workspace {
  readonly kernels: Kernels;
  private readonly arena: Arena;
  private readonly capacity: number;
  private top = ALIGNMENT;
  private peak = ALIGNMENT;
  private clearing = true;
  private readonly pair: Float64Array;

  /** `threads` is a wish; "all" is one for each core. */
  constructor(kernels: CompiledKernels, bytes: number, threads: number | 'all' = 1) {
    this.capacity = bytes + SLACK_BYTES;
    this.arena = takeArena(kernels, this.capacity, threads === 'all' ? undefined : threads);
    this.kernels = this.arena.kernels;
    this.pair = this.vector(2);
  }

  /** To be awaited before long work; see `Team.started`. */
  get started(): Promise<unknown> | undefined {
    return this.arena.team?.started;
  }

  get peakBytes(): number {
    return this.peak;
  }

  /** Offers the memory to the next workspace. No array of this one may be used afterwards. */
  release(): void {
    releaseArena(this.arena);
  }

  /** A vector of zeros. */
  vector(length: number): Float64Array {
    return new Float64Array(this.arena.buffer, this.take(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.arena.buffer, this.take(4 * length), length);
  }

  /** Room for arrays that are written whole before they are read, if ever. Until then it costs nothing. */
  uncleared<T>(take: () => T): T {
    const before = this.clearing;
    this.clearing = false;
    try {
      return take();
    } finally {
      this.clearing = before;
    }
  }

  copyOf(values: Float64Array): Float64Array {
    const copy = this.uncleared(() => this.vector(values.length));
    copy.set(values);
    return copy;
  }

  copyOfIntegers(values: Int32Array): Int32Array {
    const copy = this.uncleared(() => this.integers(values.length));
    copy.set(values);
    return copy;
  }

  /** Runs `work` and gives back whatever it took. */
  scoped<T>(work: () => T): T {
    const mark = this.top;
    try {
      return work();
    } finally {
      this.top = mark;
    }
  }

  /** Each call gives back all that was taken since this one, and then runs `make`, whose arrays stay. */
  replaceable<T>(make: () => T): () => T {
    const mark = this.top;
    return () => {
      this.top = mark;
      return make();
    };
  }

  holds(array: Float64Array | Int32Array): boolean {
    return array.buffer === this.arena.buffer;
  }

  /** Where the kernels find an array. One from elsewhere would be misread silently. */
  address(array: Float64Array | Int32Array): number {
    if (!this.holds(array)) throw new Error('The array is not in this workspace.');
    return array.byteOffset;
  }

  /** Whether a kernel that makes so many multiplications is shared among threads. */
  shares(work: number): boolean {
    return this.arena.team !== undefined && work >= WORTH_SHARING;
  }

  /** Runs a kernel over `count` items, and returns its sum if it has one. */
  run(kernel: SharedKernel, count: number, work: number, ...given: number[]): number {
    checkNotStopped();
    return this.shares(work)
      ? this.arena.team!.run(kernel, count, given)
      : (this.kernels[kernel](0, count, ...given) ?? 0);
  }

  zero(x: Float64Array): Float64Array {
    this.run('zero', x.length, x.length, this.address(x));
    return x;
  }

  /** out = x */
  assign(out: Float64Array, x: Float64Array): void {
    this.run('assign', x.length, x.length, this.address(out), this.address(x));
  }

  dot(x: Float64Array, y: Float64Array): number {
    return this.run('dot', x.length, x.length, this.address(x), this.address(y));
  }

  norm(x: Float64Array): number {
    return Math.sqrt(this.dot(x, x));
  }

  /** y += a x */
  axpy(a: number, x: Float64Array, y: Float64Array): void {
    this.run('axpy', x.length, x.length, a, this.address(x), this.address(y));
  }

  /** out = a x + b y + c z, and in the same pass sum += d out. */
  combine(
    out: Float64Array,
    a: number,
    x: Float64Array,
    b = 0,
    y = x,
    c = 0,
    z = x,
    d = 0,
    sum?: Float64Array,
  ): void {
    const [atX, atY, atZ] = [this.address(x), this.address(y), this.address(z)];
    this.run(
      'combine',
      out.length,
      out.length,
      this.address(out),
      a,
      atX,
      b,
      atY,
      c,
      atZ,
      d,
      sum ? this.address(sum) : 0,
    );
  }

  /** out = x[index], for any two vectors. */
  gather(out: Float64Array, x: Float64Array, index: Int32Array): void {
    const { length } = index;
    if (this.holds(out) && this.holds(x))
      this.run('gather', length, length, this.address(out), this.address(x), this.address(index));
    else for (let i = 0; i < length; i++) out[i] = x[index[i]];
  }

  /** Between two vectors and one that has their entries in turn. */
  pairUp(
    way: 'interleave' | 'separate',
    pairs: Float64Array,
    x: Float64Array,
    y: Float64Array,
  ): void {
    this.run(
      way,
      pairs.length / 2,
      pairs.length,
      this.address(pairs),
      this.address(x),
      this.address(y),
    );
  }

  /** out = x y, entry by entry. */
  multiply(out: Float64Array, x: Float64Array, y: Float64Array): void {
    this.run(
      'multiply',
      out.length,
      out.length,
      this.address(out),
      this.address(x),
      this.address(y),
    );
  }

  /** out += a x y, entry by entry, over the length of x. */
  multiplyAdd(out: Float64Array, a: number, x: Float64Array, y: Float64Array): void {
    this.run(
      'multiplyAdd',
      x.length,
      x.length,
      this.address(out),
      a,
      this.address(x),
      this.address(y),
    );
  }

  extremes(x: Float64Array): [min: number, max: number] {
    this.kernels.extremes(x.length, this.address(x), this.address(this.pair));
    return [this.pair[0], this.pair[1]];
  }

  private take(bytes: number): number {
    const start = this.top;
    const end = start + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (end > this.capacity) throw new Error('The memory estimate was too low.');
    // Fresh pages are zero already, and stay unmapped until they are used.
    const { used } = this.arena;
    const stale = (Math.min(end, used) - start) / 8;
    if (stale > 0 && this.clearing) this.run('zero', stale, stale, start);
    this.arena.used = Math.max(used, end);
    this.top = end;
    this.peak = Math.max(this.peak, end);
    return start;
  }
}
