import { useEffect, useMemo, useRef, type JSX } from 'react';
import type { Frame } from '../../../results/frames.ts';
import { pinsOf } from '../../edits/pins.ts';
import type { Panel } from '../../export/layers.ts';
import { gridStep } from '../../geometry/edgeCourses.ts';
import { useDocument } from '../../state/document.ts';
import { isEditable } from '../../state/editor.ts';
import { useView } from '../../state/view.ts';
import type { Colourings } from '../../state/viewing.ts';
import { ColourBar } from '../Legend.tsx';
import { PinLayer } from '../PinLayer.tsx';
import { useOverlay, useRenderer, ViewFrame } from '../ViewFrame.tsx';
import { graphPinView } from './graphPins.ts';
import { watchKeys } from './keys.ts';
import type { Picture } from './picture.ts';
import { watchPointer, type Overlay } from './pointer.ts';
import type { Renderer } from './renderer.ts';

interface Props {
  kind: 'plan' | 'height';
  picture: Picture;
  /** The same picture for white paper. */
  printed(colourings: Colourings): Picture;
  frame?: Frame;
  /** A view that has a title of its own also has its own colour bar. */
  title?: string;
}

const TITLES = { plan: 'Plan', height: 'Height' };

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
export function GraphView({ kind, picture, printed, frame, title }: Props): JSX.Element {
  const latest = useRef(picture);
  const [{ box, tip } = {}, setOverlay] = useOverlay<Overlay>(picture.scene.graph);
  const { selection, snap, tool, fits } = useView();
  const { canvas, renderer, broken, shrink } = useRenderer(
    () => loadRenderer(kind, isEditable(picture.scene)),
    (element, made, signal) => {
      watchPointer(element, made, () => latest.current, setOverlay, signal);
      watchKeys(element, made, signal);
    },
  );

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

  const panel = async (colourings: Colourings): Promise<Panel> => {
    const { graphFigure } = await import('../../export/graphFigure.ts');
    const { clientWidth, clientHeight } = canvas.current!;
    return graphFigure(
      printed(colourings),
      renderer!.projection(),
      clientWidth,
      clientHeight,
      kind === 'height',
      kind === 'plan' ? pinsOf(useDocument.getState().problem) : [],
    );
  };

  return (
    <ViewFrame
      title={title ?? TITLES[kind]}
      canvas={canvas}
      tool={tool}
      broken={broken}
      panel={renderer && panel}
      scale={picture.scale}
      tip={tip && { ...tip, label: picture.scale?.label }}
    >
      {renderer && kind === 'plan' && (
        <PinLayer
          canvas={canvas}
          frame={frame}
          labelled="all"
          view={() => graphPinView(latest.current, renderer.projection())}
        />
      )}
      {title && picture.scale && <ColourBar scale={picture.scale} />}
      {box && <div className="selection-box" style={box} />}
    </ViewFrame>
  );
}
