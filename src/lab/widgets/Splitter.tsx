import { useRef, useState, type JSX } from 'react';
import { setPaneSize, type Pane } from '../state/layout.ts';

const KEY_PIXELS = 24;
const KEY_STEPS: Record<string, number | undefined> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
};

/** Resizes the pane that it lies in: the panel by its right edge, the others by their top. A double click undoes that. */
export function Splitter({ pane, label }: { pane: Pane; label: string }): JSX.Element {
  const handle = useRef<HTMLDivElement>(null);
  const [percent, setPercent] = useState(30);
  const isUpright = pane === 'panel';
  const resize = (measure: (box: DOMRect) => number): void => {
    const pixels = Math.round(measure(handle.current!.parentElement!.getBoundingClientRect()));
    setPaneSize(pane, pixels);
    setPercent(Math.round((100 * pixels) / (isUpright ? innerWidth : innerHeight)));
  };
  return (
    <div
      ref={handle}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? 'vertical' : 'horizontal'}
      aria-valuenow={percent}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) =>
        currentTarget.hasPointerCapture(pointerId) &&
        resize(({ left, bottom }) => (isUpright ? clientX - left : bottom - clientY))
      }
      onKeyDown={({ key }) => {
        const step = KEY_STEPS[key];
        if (step) resize(({ width, height }) => (isUpright ? width : height) + step * KEY_PIXELS);
      }}
      onDoubleClick={() => setPaneSize(pane)}
    />
  );
}
