// The moment of an answer in time that is being looked at.
import { create } from 'zustand';
import type { Film, Frame } from '../../results/frames.ts';

interface TimeState {
  /** Of the time horizon, so that it outlasts a change of the end or the steps. */
  share: number;
  playing: boolean;
}

export const useTime = create<TimeState>(() => ({ share: 1, playing: false }));

/** Of things in order of their time, the one nearest to `time`. */
export function nearestInTime<T extends { time: number }>(list: T[], time: number): T {
  return list.reduce((a, b) => (Math.abs(b.time - time) < Math.abs(a.time - time) ? b : a));
}

export function frameAt(frame: Frame, share: number): Frame {
  return frame.film ? nearestInTime(frame.film.frames, share * frame.film.end) : frame;
}

export function goToFrame({ time, film }: Frame): void {
  if (film) useTime.setState({ share: time / film.end });
}

/** How long a film takes to play, and its video to run. */
export function playingSeconds({ frames }: Film): number {
  return Math.min(8, Math.max(2, frames.length / 6));
}
