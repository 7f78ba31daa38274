// Tells taps, drags and hovering apart, for mouse, pen and touch.

export type Pixel = [left: number, top: number];

export const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A drag that is the page's own, and not the camera's. */
export interface Drag {
  drag(pixel: Pixel): void;
  drop(pixel: Pixel): void;
}

/** `reach` is how near, in pixels, counts as on a thing. */
export interface PressHandlers {
  press(pixel: Pixel, reach: number, event: PointerEvent): Drag | undefined;
  tap(pixel: Pixel, reach: number, event: PointerEvent): void;
  hover(pixel: Pixel | null, reach: number): void;
  setNavigating(on: boolean): void;
}

const DRAG_PIXELS = 5;
const reachOf = ({ pointerType }: PointerEvent): number => (pointerType === 'touch' ? 16 : 7);

export function watchPresses(
  element: HTMLElement,
  signal: AbortSignal,
  handlers: PressHandlers,
): void {
  let press: { pointer: number; start: Pixel; last: Pixel; own?: Drag; moved: boolean } | undefined;
  let hovering = 0;
  const pixelOf = ({ clientX, clientY }: PointerEvent): Pixel => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const release = (): void => {
    if (press?.moved) press.own?.drop(press.last);
    press = undefined;
    handlers.setNavigating(true);
  };

  const down = (event: PointerEvent): void => {
    // A second finger begins a pinch, which is the camera's.
    if (press || event.button !== 0) return release();
    const start = pixelOf(event);
    press = {
      pointer: event.pointerId,
      start,
      last: start,
      own: handlers.press(start, reachOf(event), event),
      moved: false,
    };
    handlers.setNavigating(!press.own);
    handlers.hover(null, 0);
  };
  const move = (event: PointerEvent): void => {
    if (press?.pointer !== event.pointerId) return;
    const [left, top] = (press.last = pixelOf(event));
    press.moved ||= Math.hypot(left - press.start[0], top - press.start[1]) > DRAG_PIXELS;
    if (press.moved) press.own?.drag(press.last);
  };
  const up = (event: PointerEvent): void => {
    if (press?.pointer !== event.pointerId) return;
    const { start, moved } = press;
    release();
    // Not sooner: Cytoscape clears the focus when it is pressed.
    element.focus({ preventScroll: true });
    if (!moved) handlers.tap(start, reachOf(event), event);
  };
  const hover = (event: PointerEvent): void => {
    cancelAnimationFrame(hovering);
    hovering = requestAnimationFrame(() => {
      if (!press && !signal.aborted)
        handlers.hover(event.type === 'pointermove' ? pixelOf(event) : null, reachOf(event));
    });
  };

  // Captured, so that the renderer already knows whether the drag is its own.
  element.addEventListener('pointerdown', down, { signal, capture: true });
  element.addEventListener('pointermove', hover, { signal });
  element.addEventListener('pointerleave', hover, { signal });
  addEventListener('pointermove', move, { signal });
  addEventListener('pointerup', up, { signal });
  addEventListener('pointercancel', release, { signal });
}
