import { useMemo, useState, type JSX } from 'react';
import type { MeshDomain } from '../../problem/problem.ts';
import { useDocument } from '../state/document.ts';
import { useMeshView } from '../state/meshView.ts';
import { useScene } from '../state/scene.ts';
import { useShownFrame, useSolver } from '../state/solver.ts';
import { useView, type FieldName } from '../state/view.ts';
import { Legend } from '../views/Legend.tsx';
import type { MarkKind } from '../views/marks.ts';
import { frameOf } from '../views/mesh/meshPicture.ts';
import { MeshView } from '../views/mesh/MeshView.tsx';
import { markOf } from '../views/mesh/outlineLines.ts';
import { piecesOf } from '../views/mesh/pieces.ts';
import { Boundary } from '../widgets/Boundary.tsx';
import { Banner } from './Banner.tsx';
import { PieceInspector } from './inspector/PieceInspector.tsx';
import { CutSliders, MESH_TOOLS, MeshToolbar } from './MeshToolbar.tsx';

const TRIO: [FieldName, string][] = [
  ['target', 'Target'],
  ['state', 'State'],
  ['control', 'Control'],
];

export default function MeshStage({ domain }: { domain: MeshDomain }): JSX.Element {
  const { id, problem } = useDocument();
  const meshed = useScene((scene) => scene.meshed);
  const { mesh, sheet: baseSheet } = meshed?.domain === domain ? meshed : {};
  const answered = useSolver(({ shown }) => shown?.problem.domain === domain);
  const shownFrame = useShownFrame();
  const frame = answered ? shownFrame : undefined;
  const { field, fits } = useView();
  const { tool, trio, looks } = useMeshView();
  const pieces = useMemo(() => piecesOf(domain, mesh), [domain, mesh]);
  const sheet = frame?.sheet ?? baseSheet;

  // The picture holds still while a drawing is edited, and is framed anew only when asked.
  const key = domain.kind === 'drawn' ? `${id} ${fits}` : (baseSheet ?? 'waiting');
  const frameNow = (): ReturnType<typeof frameOf> =>
    frameOf(
      domain.kind === 'drawn'
        ? pieces.flatMap(({ lines }) => [...lines])
        : (baseSheet?.points ?? []),
    );
  const [held, hold] = useState(() => ({ key, framing: frameNow() }));
  if (held.key !== key && key !== 'waiting') hold({ key, framing: frameNow() });

  const shape =
    domain.kind === 'drawn' || held.framing.reach[2] === 0
      ? 'flat'
      : (sheet?.tetrahedra.length ?? 1) > 0
        ? 'solid'
        : 'surface';
  const flat = shape === 'flat' && !looks.raised;
  const atBounds = ([-1, 1] as const).flatMap((side): MarkKind[] =>
    looks.active && frame?.sides?.includes(side) ? [side < 0 ? 'lower' : 'upper'] : [],
  );
  const empty = domain.kind === 'drawn' && domain.figures.length === 0;
  const notes = [
    sheet?.thinned && 'Drawn on a coarser mesh.',
    problem.control.space === 'cellwise' && 'The control is drawn by its means at the nodes.',
  ];

  return (
    <section className="stage" data-mesh aria-label="Picture">
      <MeshToolbar drawn={domain.kind === 'drawn'} shape={shape} />
      <div className="views">
        <Boundary>
          <div className="pictures">
            {(trio ? TRIO : [[field, 'Mesh'] as const]).map(([shown, title]) => (
              <MeshView
                key={`${title} ${flat}`}
                title={title}
                flat={flat}
                pieces={pieces}
                framing={held.framing}
                sheet={sheet}
                frame={frame}
                field={shown}
                boundaryControl={problem.control.kind !== 'distributed'}
              />
            ))}
            <Banner advice={empty ? 'Draw a polygon, a rectangle or a circle.' : undefined} />
          </div>
          <PieceInspector names={[...new Set(pieces.map(({ name }) => name))]} />
        </Boundary>
      </div>
      <div className="stage-foot">
        <Legend
          marks={[...pieces.flatMap(({ name }) => markOf(problem, name) ?? []), ...atBounds]}
        />
        {shape === 'solid' && <CutSliders />}
        <p id="tool-hint">{[...notes, MESH_TOOLS[tool].hint].filter(Boolean).join(' ')}</p>
      </div>
    </section>
  );
}
