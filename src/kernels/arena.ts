// A WebAssembly memory with the kernels that work in it, and the threads that help them.
import { instantiate, type CompiledKernels, type Kernels } from './kernels.ts';
import { Team } from './team.ts';
import { threadSource } from './threads.ts';

export const PAGE_BYTES = 65536;
const MOST_THREADS = 4;

export interface Arena {
  kernels: Kernels;
  buffer: ArrayBufferLike;
  /** Bytes from here on have never been handed out, and are zero. */
  used: number;
  team?: Team;
}

/** The first touch of a page costs more than a whole sweep over it, so released memory is reused. */
let spare: WeakRef<Arena> | undefined;
/** A browser collects garbage between any two messages, so the spare is held firmly for a while. */
const HOLD_MILLISECONDS = 5000;
let holding: ReturnType<typeof setTimeout> | undefined;
/** Helpers hold on to their memory, so they must not outlive its last user. */
const forgotten = new FinalizationRegistry<Team>((team) => team.disband());

/** Takes as many of the wanted threads as this environment has; without a wish, one for each core. */
export function takeArena(
  { plain, shared }: CompiledKernels,
  bytes: number,
  wanted?: number,
): Arena {
  const source = threadSource();
  const threads = shared && source ? Math.min(wanted ?? source.cores, MOST_THREADS) : 1;
  const released = spare?.deref();
  spare = undefined;
  clearTimeout(holding);
  if (released && released.buffer.byteLength >= bytes && (released.team?.size ?? 1) === threads)
    return released;
  released?.team?.disband();

  const pages = Math.ceil(bytes / PAGE_BYTES);
  const module = threads > 1 ? shared! : plain;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: threads > 1 });
  const arena: Arena = { kernels: instantiate(module, memory), buffer: memory.buffer, used: 0 };
  if (threads > 1) {
    arena.team = new Team(arena.kernels, threads, source!, { module, memory });
    forgotten.register(arena, arena.team);
  }
  return arena;
}

export function releaseArena(arena: Arena): void {
  const before = spare?.deref();
  if (before !== arena) before?.team?.disband();
  spare = new WeakRef(arena);
  clearTimeout(holding);
  holding = setTimeout(() => arena, HOLD_MILLISECONDS);
  // Under Node a timer would keep the program alive.
  (holding as { unref?(): void }).unref?.();
}
