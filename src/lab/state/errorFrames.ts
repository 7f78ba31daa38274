import type { Frame } from '../../results/frames.ts';

/** A copy of the frame, and of its film, that also has the estimated error. */
export function withErrorField(frame: Frame, error: Float64Array): Frame {
  if (!frame.film) return { ...frame, error };
  const film = { ...frame.film };
  film.frames = film.frames.map((member) => ({ ...member, error, film }));
  return film.frames[frame.film.frames.indexOf(frame)];
}
