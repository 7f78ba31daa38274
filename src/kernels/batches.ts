// Short vectors on which formulas are evaluated, in a small memory with kernels of its own. All threads of a page may
// use it, since it needs no waiting.

import { plain } from 'virtual:formula-kernels';

/** The most points in a batch. */
export const BATCH = 256;
/** Far more than the longest formula can nest. Pages that are never touched cost nothing. */
const MOST_BATCHES = 8192;

/** The exports of `assembly/formulas.ts`, where the arguments are described. */
type BatchKernels = Record<
  | 'fill'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'divideEvenly'
  | 'interpolate'
  | 'isBelow'
  | 'sine'
  | 'exponential',
  (...addressesAndNumbers: number[]) => number
>;

const memory = new WebAssembly.Memory({ initial: (8 * BATCH * MOST_BATCHES) / 65536 });
const binary = Uint8Array.from(atob(plain), (byte) => byte.charCodeAt(0));
let taken = 1;

export const batchKernels = new WebAssembly.Instance(new WebAssembly.Module(binary), {
  env: { memory },
}).exports as BatchKernels;

/** It is never given back, so it is for a module's own use. */
export function newBatch(): Float64Array {
  return new Float64Array(memory.buffer, 8 * BATCH * taken++, BATCH);
}
