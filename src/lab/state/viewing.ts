// The choices of the views that belong to the open problem, and end with it.
import { create } from 'zustand';
import type { Frame } from '../../results/frames.ts';
import { useDocument } from './document.ts';
import { useSolver, type Shown } from './solver.ts';
import { frameAt, useTime } from './time.ts';

/** What the user has chosen for one colour scale. */
export interface Colouring {
  map?: 'viridis' | 'inferno' | 'cividis' | 'grey' | 'diverging';
  low?: number;
  high?: number;
  log?: boolean;
}

/** By the scales' labels. */
export type Colourings = ReadonlyMap<string, Colouring>;

interface Viewing {
  colourings: Colourings;
  /** An earlier answer, which is shown beside the present one. */
  pinned?: Shown;
}

export const useViewing = create<Viewing>(() => ({ colourings: new Map() }));

useDocument.subscribe(({ id }, before) => {
  if (id !== before.id) useViewing.setState({ colourings: new Map(), pinned: undefined });
});

export function setColouring(label: string, change: Colouring): void {
  useViewing.setState(({ colourings }) => ({
    colourings: new Map(colourings).set(label, { ...colourings.get(label), ...change }),
  }));
}

export function togglePin(): void {
  useViewing.setState(({ pinned }) => ({
    pinned: pinned ? undefined : useSolver.getState().shown,
  }));
}

/** At the time that is being looked at. */
export function usePinnedFrame(): Frame | undefined {
  const pinned = useViewing((viewing) => viewing.pinned);
  return useTime(({ share }) => pinned && frameAt(pinned.frame, share));
}
