// Which sections are folded, and how large the panes are. It is kept for the browser.
import { useSyncExternalStore } from 'react';
import { create } from 'zustand';
import { setting } from './settings.ts';

export type Pane = 'panel' | 'dock' | 'study';

interface Layout {
  folded: string[];
  /** In pixels. A pane that was never dragged has the size that the styles give it. */
  sizes: Partial<Record<Pane, number>>;
}

/** A window of this height has room for all sections. */
const TALL_PIXELS = 1100;
const FOLDED_AT_FIRST = [
  'Regions',
  'Columns',
  'Columns and regions',
  'Equation',
  'Time',
  'Controls',
  'State bounds',
  'Solver',
];
const kept = setting('layout', 'browser');

function restored(): Layout {
  const usual = { folded: innerHeight < TALL_PIXELS ? FOLDED_AT_FIRST : [], sizes: {} };
  try {
    const { folded, sizes } = JSON.parse(kept.get()!) as Layout;
    return Array.isArray(folded) ? { folded, sizes: { ...sizes } } : usual;
  } catch {
    return usual;
  }
}

export const useLayout = create<Layout>(restored);
useLayout.subscribe((layout) => kept.set(JSON.stringify(layout)));

export function setFolded(title: string, isFolded: boolean): void {
  const others = useLayout.getState().folded.filter((other) => other !== title);
  useLayout.setState({ folded: isFolded ? [...others, title] : others });
}

export function setPaneSize(pane: Pane, pixels?: number): void {
  useLayout.setState(({ sizes }) => ({ sizes: { ...sizes, [pane]: pixels } }));
}

const phone = matchMedia('(max-width: 600px)');

function watchPhone(notify: () => void): () => void {
  phone.addEventListener('change', notify);
  return () => phone.removeEventListener('change', notify);
}

/** Whether there is room for only one view. */
export function useIsPhone(): boolean {
  return useSyncExternalStore(watchPhone, () => phone.matches);
}
