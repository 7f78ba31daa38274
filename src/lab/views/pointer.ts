// Taps, drags, boxes and hovering, for mouse, pen and touch, on any renderer.
import { endGesture } from '../state/document.ts';
import { isEditable, moveTo, tap } from '../state/editor.ts';
import { select, useView } from '../state/view.ts';
import { hitAt, readOut, within, type Hit, type Rectangle } from './picking.ts';
import type { Picture } from './picture.ts';
import type { Renderer } from './renderer.ts';

export interface Overlay {
  box?: Rectangle;
  tip?: { left: number; top: number; place: string; value: number };
}

interface Press {
  pointer: number;
  left: number;
  top: number;
  hit: Hit | null;
  mode: 'vertex' | 'box' | 'camera';
  moved: boolean;
}

const DRAG_PIXELS = 5;
const REACH_PIXELS = { mouse: 7, touch: 16 };

export function watchPointer(
  element: HTMLElement,
  renderer: Renderer,
  picture: () => Picture,
  show: (overlay: Overlay) => void,
  signal: AbortSignal,
): void {
  let press: Press | undefined;
  let hovering = 0;
  const pixel = ({ clientX, clientY }: PointerEvent): [number, number] => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const hitOf = (event: PointerEvent): Hit | null =>
    hitAt(
      picture(),
      renderer.projection(),
      ...pixel(event),
      REACH_PIXELS[event.pointerType === 'touch' ? 'touch' : 'mouse'],
    );
  const boxOf = (start: Press, [left, top]: number[]): Rectangle => ({
    left: Math.min(left, start.left),
    top: Math.min(top, start.top),
    width: Math.abs(left - start.left),
    height: Math.abs(top - start.top),
  });
  const release = (): void => {
    press = undefined;
    renderer.setNavigating(true);
    endGesture();
    show({});
  };

  const down = (event: PointerEvent): void => {
    // A second finger begins a pinch, which is the renderer's.
    if (press || event.button !== 0) return release();
    const [left, top] = pixel(event);
    const hit = hitOf(event);
    const movable =
      hit && 'vertex' in hit && renderer.placeAt(left, top) && isEditable(picture().scene);
    const mode =
      movable && !event.shiftKey
        ? 'vertex'
        : event.shiftKey || useView.getState().tool === 'box'
          ? 'box'
          : 'camera';
    press = { pointer: event.pointerId, left, top, hit, mode, moved: false };
    renderer.setNavigating(mode === 'camera');
    show({});
  };

  const drag = (event: PointerEvent): void => {
    if (press?.pointer !== event.pointerId) return;
    const [left, top] = pixel(event);
    press.moved ||= Math.hypot(left - press.left, top - press.top) > DRAG_PIXELS;
    if (!press.moved) return;
    if (press.mode === 'box') show({ box: boxOf(press, [left, top]) });
    const place = renderer.placeAt(left, top);
    if (press.mode === 'vertex' && place && press.hit && 'vertex' in press.hit)
      moveTo(press.hit.vertex, place, 'drag');
  };

  const up = (event: PointerEvent): void => {
    if (press?.pointer !== event.pointerId) return;
    const ended = press;
    // Not sooner: Cytoscape clears the focus when it is pressed.
    element.focus({ preventScroll: true });
    release();
    if (!ended.moved)
      tap(
        ended.hit,
        renderer.placeAt(ended.left, ended.top),
        event.shiftKey || event.ctrlKey || event.metaKey,
      );
    else if (ended.mode === 'box')
      select(within(picture(), renderer.projection(), boxOf(ended, pixel(event))));
  };

  const hover = (event: PointerEvent): void => {
    cancelAnimationFrame(hovering);
    hovering = requestAnimationFrame(() => {
      if (press || signal.aborted) return;
      const hit = event.type === 'pointermove' ? hitOf(event) : null;
      const [left, top] = pixel(event);
      show(hit ? { tip: { left, top, ...readOut(picture(), hit) } } : {});
    });
  };

  // Captured, so that the renderer already knows whether the drag is its own.
  element.addEventListener('pointerdown', down, { signal, capture: true });
  element.addEventListener('pointermove', hover, { signal });
  element.addEventListener('pointerleave', hover, { signal });
  addEventListener('pointermove', drag, { signal });
  addEventListener('pointerup', up, { signal });
  addEventListener('pointercancel', release, { signal });
}
