import type { Place } from '../../edits/drawing.ts';
import type { Selection } from '../../state/view.ts';
import type { Picture } from './picture.ts';

/** From a place in the picture and a value there (NaN for the floor) to pixels, and a depth. */
export type Projection = (
  x: number,
  y: number,
  value: number,
) => [left: number, top: number, depth: number];

/** What the page asks of Cytoscape and of three alike. */
export interface Renderer {
  draw(picture: Picture, selection: Selection, grid?: number): void;
  /** For the camera as it stands. */
  projection(): Projection;
  /** The graph's coordinates under a pixel, if the view can be drawn in. */
  placeAt(left: number, top: number): Place | null;
  /** Whether a drag moves the camera. */
  setNavigating(on: boolean): void;
  /** By steps to the right and up, and by a factor. */
  steer(right: number, up: number, zoom: number): void;
  fit(): void;
  resize(): void;
  destroy(): void;
}
