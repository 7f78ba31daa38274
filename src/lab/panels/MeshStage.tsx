import { useMemo, useState, type JSX } from 'react';
import type { Sheet } from '../../domain/mesh/sheet.ts';
import { actsOnBoundary, type MeshDomain } from '../../problem/problem.ts';
import type { Frame } from '../../results/frames.ts';
import { framedBox, frameOf, type Framing } from '../geometry/framing.ts';
import { useShownColumn } from '../state/data.ts';
import { useDocument } from '../state/document.ts';
import { useMeshView } from '../state/meshView.ts';
import { useScene } from '../state/scene.ts';
import { useShownFrame, useSolver } from '../state/solver.ts';
import { useView, type FieldName } from '../state/view.ts';
import { DIFFERENCE, PINNED } from '../views/comparison.ts';
import { hasField } from '../views/fields.ts';
import { Legend } from '../views/Legend.tsx';
import { heldMarks } from '../views/marks.ts';
import { columnSheet } from '../views/mesh/columnSheet.ts';
import { shapesBox, usualScale } from '../views/mesh/deformation.ts';
import { MeshView } from '../views/mesh/MeshView.tsx';
import { markOf } from '../views/mesh/outlineLines.ts';
import { piecesOf, type Piece } from '../views/mesh/pieces.ts';
import type { Seams } from '../views/mesh/subdomainPicture.ts';
import { pinMarks, usePlacingHint } from '../views/PinLayer.tsx';
import { sameSheet, useUnchanged } from '../views/unchanged.ts';
import { Boundary } from '../widgets/Boundary.tsx';
import { Banner } from './Banner.tsx';
import { ItemInspector } from './inspector/ItemInspector.tsx';
import { PieceInspector } from './inspector/PieceInspector.tsx';
import { CutSliders, MESH_TOOLS, MeshToolbar, ScaleSlider } from './MeshToolbar.tsx';
import { useMeshViews } from './meshViews.ts';
import { TimeBar } from './TimeBar.tsx';

/** A shape may outgrow its frame by this share of the radius, which is within the view's margin. */
const OVERHANG = 0.1;

/** The picture holds still while a drawing is edited. It is framed anew when asked, or when a deformed shape leaves it. */
function useFraming(
  domain: MeshDomain,
  pieces: Piece[],
  sheet?: Sheet,
  shapesShown?: number[],
): Framing {
  const id = useDocument((document) => document.id);
  const elastic = useDocument(({ problem }) => hasField(problem, 'stress'));
  const fits = useView((view) => view.fits);
  // The answer may still be that of an elastic problem that has since turned scalar.
  const shapes = (elastic && shapesShown) || [];
  const drawn = domain.kind === 'drawn';
  // A change of a column makes a new mesh of the same shape.
  const shape =
    domain.kind === 'mesh'
      ? domain.points
      : `${id} ${domain.kind === 'box' && domain.cells.length}`;
  const key = [(drawn || sheet) && shape, fits, elastic];
  const frameNow = (): Framing => {
    const own = frameOf(drawn ? pieces.flatMap(({ lines }) => [...lines]) : (sheet?.points ?? []));
    return shapes.length > 0 ? frameOf([...framedBox(own), ...shapes]) : own;
  };
  const [held, hold] = useState(() => ({ key, framing: frameNow() }));
  const { centre, radius, reach } = held.framing;
  const isOutgrown = shapes.some(
    (x, k) => Math.abs(x - centre[k % 3]) > radius * (reach[k % 3] + OVERHANG),
  );
  if (key[0] && (isOutgrown || key.some((part, k) => part !== held.key[k])))
    hold({ key, framing: frameNow() });
  return held.framing;
}

/** The factor on the displacements, and the room that the shapes then take. Both hold for all times. */
function useDeformation(frame?: Frame): { scale?: number; shapes?: number[] } {
  const stretch = useMeshView(({ looks }) => looks.stretch);
  const first = frame?.stress && (frame.film?.frames[0] ?? frame);
  return useMemo(() => {
    if (!first) return {};
    const scale = stretch * usualScale(first);
    return { scale, shapes: shapesBox(first, scale) };
  }, [first, stretch]);
}

function useSeams(domain: MeshDomain): Seams | undefined {
  const split = useSolver((solver) => (solver.split?.domain === domain ? solver.split : undefined));
  const iteration = useSolver((solver) => solver.iteration);
  return useMemo(() => {
    if (!split?.jumps.length) return undefined;
    const { interfaces, jumps } = split;
    const largest = jumps.map((record) => record.largest);
    return {
      interfaces,
      jumps: jumps.find((record) => record.iteration === iteration) ?? jumps.at(-1)!,
      range: [Math.min(...largest), Math.max(...largest)],
    };
  }, [split, iteration]);
}

export default function MeshStage({ domain }: { domain: MeshDomain }): JSX.Element {
  const { problem } = useDocument();
  const meshed = useScene((scene) => scene.meshed);
  const { mesh, sheet: baseSheet } = meshed?.domain === domain ? meshed : {};
  const answered = useSolver(({ shown }) => shown?.problem.domain === domain);
  const shownFrame = useShownFrame();
  const column = useShownColumn();
  // The last mesh stays while the next is made, so that typing a value does not blank the picture.
  const data = useMemo(
    () => column && meshed && columnSheet(meshed.domain, meshed.mesh, column),
    [column, meshed],
  );
  const frame = answered && !column ? shownFrame : undefined;
  const { tool, looks, picked } = useMeshView();
  const pieces = useMemo(() => piecesOf(domain, mesh), [domain, mesh]);
  const sheet = useUnchanged(data?.sheet ?? frame?.sheet ?? baseSheet, sameSheet);
  const { scale, shapes } = useDeformation(frame);
  const framing = useFraming(domain, pieces, baseSheet, shapes);
  const seams = useSeams(domain);

  const shape =
    domain.kind === 'drawn' || framing.reach[2] === 0
      ? 'flat'
      : (sheet?.tetrahedra.length ?? 1) > 0
        ? 'solid'
        : 'surface';
  const flat = shape === 'flat' && !looks.raised;
  const views = useMeshViews(frame, column !== undefined);
  const shows = (...names: FieldName[]): boolean =>
    views.some((view) => names.includes(view.field));
  const marks = [
    ...pieces.flatMap((piece) => markOf(problem, piece) ?? []),
    ...(looks.active && frame ? heldMarks(frame) : []),
    ...(frame?.vectors && shows('control') ? (['control'] as const) : []),
    ...(frame?.stress && shows('state', 'stress', 'misfit') ? (['desired'] as const) : []),
    ...(frame?.isSparse && shows('control') ? (['unused'] as const) : []),
    ...pinMarks(problem),
    ...(seams && shows('jumps') ? (['corner'] as const) : []),
  ];
  const labelledOn = (name: FieldName): 'sources' | 'sensors' | 'all' | 'none' => {
    if (views.length === 1 || (name === 'state' && !shows('control'))) return 'all';
    return name === 'state'
      ? 'sensors'
      : name === 'control'
        ? shows('state')
          ? 'sources'
          : 'all'
        : 'none';
  };
  const placingHint = usePlacingHint();
  const listed = domain.kind === 'drawn' ? undefined : domain;
  const boundaries = pieces.filter(({ region }) => region === undefined).map(({ name }) => name);
  const hint =
    column && listed
      ? `Click a ${column.on === 'point' ? 'point' : 'cell'}, or press Enter, to change its values; with Shift, several.`
      : (placingHint ?? MESH_TOOLS[tool].hint);
  const notes = [
    data?.values.some(Number.isNaN) && 'Grey stands for a missing value.',
    frame &&
      views.some(({ title, frame: own }) => title === DIFFERENCE && !own) &&
      'The difference needs the same mesh.',
    sheet?.thinned && 'Drawn on a coarser mesh.',
    problem.control.kind === 'distributed' &&
      problem.control.space === 'cellwise' &&
      shows('control') &&
      'The control is drawn by its nodal means.',
  ];

  return (
    <section className="stage" data-mesh aria-label="Picture">
      <MeshToolbar drawn={domain.kind === 'drawn'} shape={shape} />
      <div className="views">
        <Boundary>
          <div className="pictures">
            {views.map(({ field: shown, title, frame: own, peer }) => (
              <MeshView
                key={`${title} ${flat}`}
                title={title}
                flat={flat}
                labelled={labelledOn(shown)}
                pieces={pieces}
                framing={framing}
                sheet={title === PINNED ? own?.sheet : sheet}
                frame={own}
                peer={peer}
                field={shown}
                boundaryControl={actsOnBoundary(problem.control)}
                data={data}
                magnified={scale}
                seams={shown === 'jumps' ? seams : undefined}
              />
            ))}
            <Banner />
          </div>
          <PieceInspector names={[...new Set(boundaries)]} />
          {column && listed && !picked && <ItemInspector domain={listed} column={column} />}
        </Boundary>
      </div>
      <TimeBar frame={frame} />
      <div className="stage-foot">
        <Legend marks={marks} />
        {shape === 'solid' && <CutSliders />}
        {scale !== undefined && <ScaleSlider scale={scale} />}
        <p id="tool-hint">{[...notes, hint].filter(Boolean).join(' ')}</p>
      </div>
    </section>
  );
}
