// The views that are running, for a video to be taken of them.
import type { ColourScale } from './colours.ts';

export interface StagedView {
  title: string;
  scale?: ColourScale;
}

/** By the element that holds a view's canvases. */
export const stagedViews = new Map<HTMLElement, StagedView>();
