// The library's view of a system. A user's compiler reads these types, so they import nothing of the engine.
import type { Blocks } from './systemBlocks.ts';

/**
 * It is called with the blocks of each active set. What it returns gives inv(P) r, for a residual on the free unknowns in the
 * order state, control, adjoint.
 */
export type PreconditionerFunction = (
  blocks: Blocks,
) => (residual: Float64Array) => ArrayLike<number>;
