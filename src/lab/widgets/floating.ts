import type { CSSProperties } from 'react';

const GAP = 2;
const MOST_HEIGHT = 240;

/** Places a list under an element, or over it where there is more room, and keeps it in the window. */
export function floatingBeside(anchor: Element, width: number): CSSProperties {
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const below = innerHeight - bottom;
  const opensDown = below > MOST_HEIGHT || below > top;
  return {
    width,
    left: Math.max(GAP, Math.min(left, innerWidth - width - 4 * GAP)),
    maxHeight: Math.min(MOST_HEIGHT, (opensDown ? below : top) - 4 * GAP),
    ...(opensDown ? { top: bottom + GAP } : { bottom: innerHeight - top + GAP }),
  };
}
