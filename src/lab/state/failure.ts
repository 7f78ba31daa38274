import type { Failure } from '../engine/outcome.ts';
import { useScene } from './scene.ts';
import { useSolver } from './solver.ts';

/** What keeps the open problem from being solved. */
export function useFailure(): Failure | undefined {
  const building = useScene(({ failure }) => failure);
  const solving = useSolver(({ failure }) => failure);
  return building ?? solving;
}

/** A reason, as a sentence of its own. */
export function sentence(reason: string): string {
  return /^[a-z]{2}/.test(reason) ? reason[0].toUpperCase() + reason.slice(1) : reason;
}
