import type { Kernels } from './kernels.ts';

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;
/** Covers alignment, so that estimates may count entries alone. */
const SLACK_BYTES = 4 * PAGE_BYTES;

/** What 32-bit WebAssembly can address, less the slack. */
export const MAX_WORKSPACE_BYTES = 2 ** 32 - 2 * SLACK_BYTES;

interface Arena {
  kernels: Kernels;
  buffer: ArrayBuffer;
  /** Bytes from here on have never been handed out, and are zero. */
  used: number;
}

/** The first touch of a page costs more than a whole sweep over it, so released memory is reused. */
let spare: WeakRef<Arena> | undefined;

function takeArena(module: WebAssembly.Module, bytes: number): Arena {
  const released = spare?.deref();
  spare = undefined;
  if (released && released.buffer.byteLength >= bytes) return released;
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const instance = new WebAssembly.Instance(module, { env: { memory } });
  return { kernels: instance.exports as unknown as Kernels, buffer: memory.buffer, used: 0 };
}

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
  private readonly pair: Float64Array;

  constructor(module: WebAssembly.Module, bytes: number) {
    this.capacity = bytes + SLACK_BYTES;
    this.arena = takeArena(module, this.capacity);
    this.kernels = this.arena.kernels;
    this.pair = this.vector(2);
  }

  get peakBytes(): number {
    return this.peak;
  }

  /** Offers the memory to the next workspace. No array of this one may be used afterwards. */
  release(): void {
    spare = new WeakRef(this.arena);
  }

  /** A vector of zeros. */
  vector(length: number): Float64Array {
    return new Float64Array(this.arena.buffer, this.take(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.arena.buffer, this.take(4 * length), length);
  }

  copyOf(values: Float64Array): Float64Array {
    const copy = this.vector(values.length);
    copy.set(values);
    return copy;
  }

  copyOfIntegers(values: Int32Array): Int32Array {
    const copy = this.integers(values.length);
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

  /** Where the kernels find an array. One from elsewhere would be misread silently. */
  address(array: Float64Array | Int32Array): number {
    if (array.buffer !== this.arena.buffer) throw new Error('The array is not in this workspace.');
    return array.byteOffset;
  }

  dot(x: Float64Array, y: Float64Array): number {
    return this.kernels.dot(x.length, this.address(x), this.address(y));
  }

  norm(x: Float64Array): number {
    return Math.sqrt(this.dot(x, x));
  }

  /** y += a x */
  axpy(a: number, x: Float64Array, y: Float64Array): void {
    this.kernels.axpy(x.length, a, this.address(x), this.address(y));
  }

  /** out = a x + b y + c z */
  combine(out: Float64Array, a: number, x: Float64Array, b = 0, y = x, c = 0, z = x): void {
    const [atX, atY, atZ] = [this.address(x), this.address(y), this.address(z)];
    this.kernels.combine(out.length, this.address(out), a, atX, b, atY, c, atZ);
  }

  /** out = x y, entry by entry. */
  multiply(out: Float64Array, x: Float64Array, y: Float64Array): void {
    this.kernels.multiply(out.length, this.address(out), this.address(x), this.address(y));
  }

  /** out += a x y, entry by entry, over the length of x. */
  multiplyAdd(out: Float64Array, a: number, x: Float64Array, y: Float64Array): void {
    this.kernels.multiplyAdd(x.length, this.address(out), a, this.address(x), this.address(y));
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
    const { buffer, used } = this.arena;
    if (start < used) new Uint8Array(buffer, start, Math.min(end, used) - start).fill(0);
    this.arena.used = Math.max(used, end);
    this.top = end;
    this.peak = Math.max(this.peak, end);
    return start;
  }
}
