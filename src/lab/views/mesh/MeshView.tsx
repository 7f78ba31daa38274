import { useEffect, useMemo, useRef, type JSX } from 'react';
import type { Panel } from '../../export/layers.ts';
import { useProblem } from '../../state/document.ts';
import { gridStep } from '../../state/meshEditor.ts';
import { useMeshView } from '../../state/meshView.ts';
import { useProfileLine } from '../../state/profileLine.ts';
import { useView } from '../../state/view.ts';
import { useViewing, type Colourings } from '../../state/viewing.ts';
import { DARK, LIGHT, type Palette } from '../colours.ts';
import { FIELDS } from '../fields.ts';
import { ColourBar } from '../Legend.tsx';
import { PinLayer } from '../PinLayer.tsx';
import { sameValues, useUnchanged } from '../unchanged.ts';
import { useOverlay, useRenderer, ViewFrame, type Tip } from '../ViewFrame.tsx';
import { displacementFor } from './deformation.ts';
import { meshPicture, type Subject } from './meshPicture.ts';
import { meshPinView, pinDots } from './meshPins.ts';
import { watchMeshPointer, type Sight } from './meshPointer.ts';
import type { MeshRenderer } from './meshRenderer.ts';
import {
  draftLines,
  gridLines,
  itemLines,
  markOf,
  pieceLines,
  profileLines,
} from './outlineLines.ts';
import type { Piece } from './pieces.ts';

interface Props extends Subject {
  title: string;
  pieces: Piece[];
  /** Seen straight from above. It must not change in the view's life. */
  flat: boolean;
  /** Whose values are written beside the pins. */
  labelled: 'sources' | 'sensors' | 'all' | 'none';
}

/** Beside a deformed body, its old outline is only a reminder. */
function outlinePalette(palette: Palette, deformed: boolean): Palette {
  return deformed ? { ...palette, ink: palette.faint } : palette;
}

/** Whether a field has the same picture in two frames. It says no where that takes long to tell. */
function looksAlike(a: Pick<Subject, 'frame' | 'field'>, b: typeof a): boolean {
  const [first, second] = [a.frame, b.frame];
  if (
    !first ||
    !second ||
    a.field !== b.field ||
    [first, second].some(({ film, vectors }) => film ?? vectors)
  )
    return false;
  const { values } = FIELDS[a.field];
  const hasSameSets =
    a.field === 'target' ||
    (sameValues(first.sides, second.sides) && sameValues(first.stateSides, second.stateSides));
  return (
    hasSameSets && first.isSparse === second.isSparse && sameValues(values(first), values(second))
  );
}

export function MeshView({
  title,
  pieces,
  flat,
  labelled,
  sheet,
  frame,
  field,
  boundaryControl,
  framing,
  magnified,
  peer,
  seams,
  data,
}: Props): JSX.Element {
  const problem = useProblem();
  const { dark, snap, fits, tab } = useView();
  const profileLine = useProfileLine();
  const colourings = useViewing((viewing) => viewing.colourings);
  const { looks, tool, picked, draft, items } = useMeshView();
  const { frame: drawn } = useUnchanged(
    useMemo(() => ({ frame, field }), [frame, field]),
    looksAlike,
  );
  const subject = useMemo(
    () => ({
      sheet,
      frame: drawn,
      field,
      boundaryControl,
      framing,
      magnified,
      peer,
      seams,
      data,
      colourings,
    }),
    [colourings, sheet, drawn, field, boundaryControl, framing, magnified, peer, seams, data],
  );
  const picture = useMemo(() => meshPicture(subject, looks, dark), [subject, looks, dark]);
  const deformed = Boolean(frame && displacementFor(field, frame));
  const line = tab === 'profile' && !deformed ? profileLine : undefined;
  const showsPins = !deformed && (flat || sheet?.flat === false);
  const sight = useRef<Sight>({ picture, pieces, framing, space: 2 });
  const [tip, setTip] = useOverlay<Tip>(sheet);
  const { canvas, renderer, broken } = useRenderer<MeshRenderer>(
    () =>
      import('./meshRenderer.ts').then(
        (loaded) => (element) => new loaded.MeshRenderer(element, flat),
      ),
    (element, made, signal) => watchMeshPointer(element, made, () => sight.current, setTip, signal),
  );

  useEffect(() => renderer?.frame(framing), [renderer, framing, fits]);
  useEffect(() => renderer?.draw(picture), [renderer, picture]);
  useEffect(() => {
    sight.current = { picture, pieces, framing, line, space: sheet?.flat === false ? 3 : 2 };
  });
  useEffect(() => {
    const palette = dark ? DARK : LIGHT;
    const grid = snap && flat ? [gridLines(framing, gridStep(framing.radius), palette)] : [];
    renderer?.drawOutlines([
      ...grid,
      ...pieceLines(problem, pieces, framing, outlinePalette(palette, deformed), picked),
      ...itemLines(picture.data, items, palette),
      ...draftLines(draft, framing, palette),
      ...(line ? profileLines(line, framing, palette) : []),
    ]);
  }, [
    renderer,
    dark,
    problem,
    pieces,
    framing,
    picked,
    draft,
    snap,
    flat,
    line,
    deformed,
    picture.data,
    items,
  ]);

  const panel = async (chosen: Colourings): Promise<Panel> => {
    const { meshFigure } = await import('../../export/meshFigure.ts');
    const printed = meshPicture({ ...subject, colourings: chosen }, looks, false);
    const lines = [
      ...pieceLines(problem, pieces, framing, outlinePalette(LIGHT, deformed)),
      ...printed.lines,
    ];
    const pins = showsPins ? pinDots(problem, framing) : [];
    const marks = [
      ...pieces.flatMap((piece) => markOf(problem, piece) ?? []),
      ...printed.marks,
      ...pins.map(({ kind }) => kind),
    ];
    const { clientWidth, clientHeight } = canvas.current!;
    return meshFigure(
      { ...printed, lines, dots: [...printed.dots, ...pins] },
      marks,
      renderer!.viewport.projection(),
      [clientWidth, clientHeight],
      flat,
      framing,
    );
  };

  return (
    <ViewFrame
      title={title}
      canvas={canvas}
      tool={tool}
      broken={broken}
      panel={renderer && panel}
      scale={picture.scale}
      tip={tip}
    >
      {renderer && showsPins && (
        <PinLayer
          canvas={canvas}
          frame={frame}
          labelled={labelled}
          view={() =>
            meshPinView(picture, framing, sight.current.space, renderer.viewport.projection())
          }
        />
      )}
      {picture.scale && <ColourBar scale={picture.scale} />}
    </ViewFrame>
  );
}
