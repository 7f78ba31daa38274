import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type JSX,
  type ReactNode,
  type RefObject,
} from 'react';
import { formatNumber } from '../../formats/table.ts';
import { FigureButton } from '../export/FigureButton.tsx';
import { FillButton } from '../widgets/FillButton.tsx';
import type { ColourScale } from './colours.ts';
import { stagedViews, type StagedView } from './onStage.ts';

/** In a lower view than this, lines and marks shrink with it. */
const FULL_SIZE_PIXELS = 340;

interface Living {
  resize(): void;
  fit(): void;
  destroy(): void;
}

/** Loads a renderer once, keeps it fitted to its element, and ends it with the view. */
export function useRenderer<Renderer extends Living>(
  load: () => Promise<(canvas: HTMLElement) => Renderer>,
  attach: (canvas: HTMLElement, renderer: Renderer, life: AbortSignal) => void,
): {
  canvas: RefObject<HTMLDivElement | null>;
  renderer?: Renderer;
  broken: boolean;
  shrink: number;
} {
  const canvas = useRef<HTMLDivElement>(null);
  const [renderer, setRenderer] = useState<Renderer>();
  const [broken, setBroken] = useState(false);
  const [shrink, setShrink] = useState(1);
  const start = useEffectEvent(async (element: HTMLElement, life: AbortSignal) => {
    const make = await load();
    if (life.aborted) return;
    const made = make(element);
    const observer = new ResizeObserver(() => {
      made.resize();
      made.fit();
      setShrink(Math.min(1, Math.max(element.clientHeight, 1) / FULL_SIZE_PIXELS));
    });
    observer.observe(element);
    attach(element, made, life);
    life.addEventListener('abort', () => {
      observer.disconnect();
      made.destroy();
    });
    setRenderer(made);
  });
  useEffect(() => {
    const life = new AbortController();
    start(canvas.current!, life.signal).catch(() => setBroken(true));
    return () => life.abort();
  }, []);
  return { canvas, renderer, broken, shrink };
}

export interface Tip {
  left: number;
  top: number;
  place: string;
  label?: string;
  value: number;
}

interface Props {
  title: string;
  canvas: RefObject<HTMLDivElement | null>;
  tool: string;
  broken: boolean;
  panel?: StagedView['panel'];
  scale?: ColourScale;
  tip?: Tip;
  children?: ReactNode;
}

export function ViewFrame({
  title,
  canvas,
  tool,
  broken,
  panel,
  scale,
  tip,
  children,
}: Props): JSX.Element {
  useEffect(() => {
    const element = canvas.current!;
    if (panel) stagedViews.set(element, { title, scale, panel });
    return () => void stagedViews.delete(element);
  }, [canvas, panel, title, scale]);
  return (
    <div className="view">
      <div
        ref={canvas}
        className="view-canvas"
        data-tool={tool}
        role="application"
        tabIndex={0}
        aria-label={`${title} view`}
        aria-describedby="tool-hint"
      />
      <span className="view-title">{title}</span>
      <FillButton name={`${title} view`} />
      {panel && (
        <FigureButton
          name={`${title} view`}
          view={title}
          figure={async (style) => (await import('../export/viewsFigure.ts')).viewsFigure(style)}
        />
      )}
      {broken && (
        <p className="view-message" role="status">
          This view could not start: it needs WebGL. Solving, profiles, studies and exports work
          without.
        </p>
      )}
      {children}
      {tip && (
        <div
          className="tip"
          role="tooltip"
          data-flipped={tip.left > 170}
          style={{ left: tip.left, top: Math.max(tip.top, 52) }}
        >
          {tip.place}
          {!Number.isNaN(tip.value) && (
            <strong>
              {tip.label} = {formatNumber(tip.value, 6)}
            </strong>
          )}
        </div>
      )}
    </div>
  );
}

/** What the pointer has put over a view. It goes when the view shows another `subject`. */
export function useOverlay<T>(subject: unknown): [T | undefined, (overlay?: T) => void] {
  const [overlay, setOverlay] = useState<T>();
  const [seen, setSeen] = useState(subject);
  if (seen !== subject) {
    setSeen(subject);
    setOverlay(undefined);
  }
  return [overlay, setOverlay];
}
