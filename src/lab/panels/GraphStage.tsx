import { lazy, Suspense, useMemo, type JSX } from 'react';
import { isMesh } from '../../problem/geometry.ts';
import { useShownColumn } from '../state/data.ts';
import { useProblem } from '../state/document.ts';
import { isEditable } from '../state/editor.ts';
import { useIsPhone } from '../state/layout.ts';
import { missingDataset, sameEdges, useScene } from '../state/scene.ts';
import { useShownFrame, useSolver } from '../state/solver.ts';
import { useView } from '../state/view.ts';
import { usePinnedFrame, useViewing, type Colourings } from '../state/viewing.ts';
import { comparedViews, PINNED } from '../views/comparison.ts';
import { GraphView } from '../views/graph/GraphView.tsx';
import { makePicture, type Picture } from '../views/graph/picture.ts';
import { Legend } from '../views/Legend.tsx';
import { pinMarks, usePlacingHint } from '../views/PinLayer.tsx';
import { Boundary } from '../widgets/Boundary.tsx';
import { Banner } from './Banner.tsx';
import { DatasetRequest } from './DatasetRequest.tsx';
import { GraphToolbar, TOOLS } from './GraphToolbar.tsx';
import { TimeBar } from './TimeBar.tsx';
import { useField } from './ViewButtons.tsx';

const Inspector = lazy(() => import('./inspector/Inspector.tsx'));

export function GraphStage(): JSX.Element {
  const problem = useProblem();
  const { scene } = useScene();
  const shown = useSolver((solver) => solver.shown);
  const shownFrame = useShownFrame();
  const { arrangement, dark, tool } = useView();
  const chosenField = useField();
  const field = useShownColumn() ?? chosenField;
  const frame =
    scene && shown && !isMesh(shown.geometry) && sameEdges(scene.graph, shown.geometry)
      ? shownFrame
      : undefined;
  const {
    control: { kind: controlKind, on },
    boundary,
  } = problem;
  const placingHint = usePlacingHint();
  const casting = useMemo(
    () => ({ control: { kind: controlKind, on }, boundary }),
    [controlKind, on, boundary],
  );
  const { pinned, colourings } = useViewing();
  const pinnedFrame = usePinnedFrame();
  const isPhone = useIsPhone();
  const isComparable =
    scene && pinned && !isMesh(pinned.geometry) && sameEdges(scene.graph, pinned.geometry);
  const subjects = useMemo(
    () =>
      isComparable && typeof field === 'string'
        ? comparedViews(frame, pinnedFrame!, field)
        : [{ title: undefined, field, frame, peer: undefined }],
    [isComparable, field, frame, pinnedFrame],
  );
  const painted = useMemo(
    () =>
      subjects.flatMap(({ title, field: name, frame: own, peer }) => {
        if (!scene) return [];
        const roles = pinned && title === PINNED ? pinned.problem : casting;
        const paint = (inDark: boolean, chosen: Colourings): Picture =>
          makePicture(scene, roles, own, name, inDark, { colourings: chosen, peer });
        return {
          title,
          frame: own,
          picture: paint(dark, colourings),
          printed: (chosen: Colourings) => paint(false, chosen),
        };
      }),
    [subjects, scene, pinned, casting, dark, colourings],
  );
  const isComparing = painted.length > 1;
  const picture = painted.at(isComparing ? 1 : 0)?.picture;
  const kinds =
    arrangement !== 'both'
      ? [arrangement]
      : isPhone || isComparing
        ? (['plan'] as const)
        : (['plan', 'height'] as const);
  const hasGaps = useMemo(
    () => typeof field !== 'string' && picture?.curves.value.some(Number.isNaN),
    [field, picture],
  );
  const dataset = missingDataset();

  return (
    <section className="stage" aria-label="Picture">
      <GraphToolbar />
      <div className="views">
        {dataset ? (
          <DatasetRequest dataset={dataset} />
        ) : (
          <Boundary>
            <div className="pictures">
              {painted
                .slice(isPhone ? -1 : 0)
                .flatMap((view) =>
                  kinds.map((kind) => (
                    <GraphView
                      key={`${view.title} ${kind} ${kind === 'plan' && isEditable(view.picture.scene)}`}
                      kind={kind}
                      {...view}
                    />
                  )),
                )}
              <Banner />
            </div>
            <Suspense>
              <Inspector />
            </Suspense>
          </Boundary>
        )}
      </div>
      <TimeBar frame={frame} />
      <div className="stage-foot">
        {picture && !dataset && (
          <Legend
            scale={isComparing ? undefined : picture.scale}
            marks={picture.halos.map(({ kind }) => kind)}
            counted={[...picture.markers.map(({ kind }) => kind), ...pinMarks(problem)]}
          />
        )}
        <p id="tool-hint">
          {pinned &&
            !isComparable &&
            'The pinned result has other edges, so only the costs are compared. '}
          {hasGaps && 'Grey stands for a missing value. '}
          {placingHint ?? TOOLS[tool].hint}
        </p>
      </div>
    </section>
  );
}
