import { useEffect, useMemo, useRef, useState, type JSX } from 'react';
import { formatNumber } from '../../formats/table.ts';
import { FigureButton } from '../export/FigureButton.tsx';
import { isEditable } from '../state/editor.ts';
import { useView } from '../state/view.ts';
import { gridStep } from './geometry.ts';
import { watchKeys } from './keys.ts';
import type { Picture } from './picture.ts';
import { watchPointer, type Overlay } from './pointer.ts';
import type { Renderer } from './renderer.ts';

interface Props {
  kind: 'plan' | 'height';
  picture: Picture;
  /** The same picture for white paper. */
  printed(): Picture;
}

const TITLES = { plan: 'Plan', height: 'Height' };
/** In a lower view than this, lines and marks shrink with it. */
const FULL_SIZE_PIXELS = 340;

async function loadRenderer(
  kind: Props['kind'],
  small: boolean,
): Promise<(canvas: HTMLElement) => Renderer> {
  if (kind === 'plan' && small) {
    const { PlanRenderer } = await import('./planRenderer.ts');
    return (canvas) => new PlanRenderer(canvas);
  }
  const { SpaceRenderer } = await import('./spaceRenderer.ts');
  return (canvas) => new SpaceRenderer(canvas, kind === 'plan');
}

/** It keeps one renderer for life, so give it a new key when the graph outgrows Cytoscape. */
export function GraphView({ kind, picture, printed }: Props): JSX.Element {
  const canvas = useRef<HTMLDivElement>(null);
  const latest = useRef(picture);
  const [renderer, setRenderer] = useState<Renderer>();
  const [broken, setBroken] = useState(false);
  const [{ box, tip }, setOverlay] = useState<Overlay>({});
  const [shrink, setShrink] = useState(1);
  const { selection, snap, tool, fits } = useView();
  const small = kind === 'plan' && isEditable(picture.scene);

  useEffect(() => {
    const element = canvas.current!;
    const life = new AbortController();
    const start = (make: (canvas: HTMLElement) => Renderer): void => {
      if (life.signal.aborted) return;
      const made = make(element);
      const observer = new ResizeObserver(() => {
        made.resize();
        made.fit();
        setShrink(Math.min(1, Math.max(element.clientHeight, 1) / FULL_SIZE_PIXELS));
      });
      observer.observe(element);
      watchPointer(element, made, () => latest.current, setOverlay, life.signal);
      watchKeys(element, made, life.signal);
      life.signal.addEventListener('abort', () => {
        observer.disconnect();
        made.destroy();
      });
      setRenderer(made);
    };
    loadRenderer(kind, small)
      .then(start)
      .catch(() => setBroken(true));
    return () => life.abort();
  }, [kind, small]);

  const sized = useMemo(
    () => ({
      ...picture,
      lineWidth: Math.max(1, shrink * picture.lineWidth),
      markerSize: shrink * picture.markerSize,
    }),
    [picture, shrink],
  );
  useEffect(() => {
    latest.current = sized;
    renderer?.draw(sized, selection, snap ? gridStep(sized.scene) : undefined);
  }, [renderer, sized, selection, snap]);

  useEffect(() => renderer?.fit(), [renderer, picture.scene.framing, fits]);

  const figure = async (): Promise<string> => {
    const { graphFigure } = await import('../export/graphFigure.ts');
    const { clientWidth, clientHeight } = canvas.current!;
    return graphFigure(
      printed(),
      renderer!.projection(),
      clientWidth,
      clientHeight,
      kind === 'height',
    );
  };

  return (
    <div className="view">
      <div
        ref={canvas}
        className="view-canvas"
        data-tool={tool}
        role="application"
        tabIndex={0}
        aria-label={`${TITLES[kind]} view`}
        aria-describedby="tool-hint"
      />
      <span className="view-title">{TITLES[kind]}</span>
      {renderer && <FigureButton name={`${TITLES[kind]} view`} figure={figure} />}
      {broken && (
        <p className="view-message">
          This view could not start. It needs WebGL; everything else works without.
        </p>
      )}
      {box && <div className="selection-box" style={box} />}
      {tip && (
        <div
          className="tip"
          role="tooltip"
          data-flipped={tip.left > 200}
          style={{ left: tip.left, top: Math.max(tip.top, 52) }}
        >
          {tip.place}
          {!Number.isNaN(tip.value) && (
            <strong>
              {picture.scale?.label} = {formatNumber(tip.value, 6)}
            </strong>
          )}
        </div>
      )}
    </div>
  );
}
