// The views that are running, for a video or a figure to be made of them.
import type { Panel } from '../export/layers.ts';
import type { Colourings } from '../state/viewing.ts';
import type { ColourScale } from './colours.ts';

export interface StagedView {
  title: string;
  scale?: ColourScale;
  /** The view for white paper, through its own camera. */
  panel(colourings: Colourings): Promise<Panel>;
}

/** By the element that holds a view's canvases. */
export const stagedViews = new Map<HTMLElement, StagedView>();

/** From left to right. */
export function viewsOnStage(): StagedView[] {
  const leftOf = ([element]: [HTMLElement, StagedView]): number =>
    element.getBoundingClientRect().left;
  return [...stagedViews].sort((a, b) => leftOf(a) - leftOf(b)).map(([, view]) => view);
}
