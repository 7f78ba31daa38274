// Taps, drags, boxes and hovering on a graph, in any renderer.
import { endGesture } from '../../state/document.ts';
import { isEditable, moveTo, tap } from '../../state/editor.ts';
import { select, useView, type Hit } from '../../state/view.ts';
import { watchPresses, type Pixel } from '../presses.ts';
import type { Tip } from '../ViewFrame.tsx';
import { hitAt, readOut, within, type Rectangle } from './picking.ts';
import type { Picture } from './picture.ts';
import type { Renderer } from './renderer.ts';

export interface Overlay {
  box?: Rectangle;
  tip?: Tip;
}

function boxOf([x, y]: Pixel, [left, top]: Pixel): Rectangle {
  return {
    left: Math.min(left, x),
    top: Math.min(top, y),
    width: Math.abs(left - x),
    height: Math.abs(top - y),
  };
}

export function watchPointer(
  element: HTMLElement,
  renderer: Renderer,
  picture: () => Picture,
  show: (overlay: Overlay) => void,
  signal: AbortSignal,
): void {
  const hitOf = (pixel: Pixel, reach: number): Hit | null =>
    hitAt(picture(), renderer.projection(), ...pixel, reach);
  watchPresses(element, signal, {
    setNavigating: (on) => renderer.setNavigating(on),
    press(start, reach, { shiftKey }) {
      const hit =
        !shiftKey && renderer.placeAt(...start) && isEditable(picture().scene)
          ? hitOf(start, reach)
          : null;
      if (hit && 'vertex' in hit)
        return {
          drag: (pixel) => moveTo(hit.vertex, renderer.placeAt(...pixel)!, 'drag'),
          drop: endGesture,
        };
      if (!shiftKey && useView.getState().tool !== 'box') return undefined;
      return {
        drag: (pixel) => show({ box: boxOf(start, pixel) }),
        drop(pixel) {
          show({});
          select(within(picture(), renderer.projection(), boxOf(start, pixel)));
        },
      };
    },
    tap: (pixel, reach, { shiftKey, ctrlKey, metaKey }) =>
      tap(hitOf(pixel, reach), renderer.placeAt(...pixel), shiftKey || ctrlKey || metaKey),
    hover(pixel, reach) {
      const hit = pixel && hitOf(pixel, reach);
      show(hit ? { tip: { left: pixel[0], top: pixel[1], ...readOut(picture(), hit) } } : {});
    },
  });
}
