import { create } from 'zustand';
import { setting } from './settings.ts';

const seen = setting('tour', 'browser');

/** Whether the tour is showing. It does on a first visit, unless a link has brought a problem. */
export const useTour = create<boolean>(() => seen.get() === null && location.hash === '');

export function showTour(isShown: boolean): void {
  seen.set('seen');
  useTour.setState(isShown, true);
}
