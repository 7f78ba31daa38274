import { lazy, Suspense, useMemo, type JSX } from 'react';
import { isMesh } from '../../problem/geometry.ts';
import { useShownColumn } from '../state/data.ts';
import { useProblem } from '../state/document.ts';
import { isEditable } from '../state/editor.ts';
import { missingDataset, sameEdges, useScene } from '../state/scene.ts';
import { useShownFrame, useSolver } from '../state/solver.ts';
import { useView } from '../state/view.ts';
import { GraphView } from '../views/graph/GraphView.tsx';
import { makePicture } from '../views/graph/picture.ts';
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
  const picture = useMemo(
    () => scene && makePicture(scene, casting, frame, field, dark),
    [scene, casting, frame, field, dark],
  );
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
              {picture &&
                (['plan', 'height'] as const)
                  .filter((kind) => arrangement === 'both' || arrangement === kind)
                  .map((kind) => (
                    <GraphView
                      key={`${kind} ${kind === 'plan' && isEditable(picture.scene)}`}
                      kind={kind}
                      picture={picture}
                      frame={frame}
                      printed={() => makePicture(picture.scene, casting, frame, field, false)}
                    />
                  ))}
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
            scale={picture.scale}
            marks={picture.halos.map(({ kind }) => kind)}
            counted={[...picture.markers.map(({ kind }) => kind), ...pinMarks(problem)]}
          />
        )}
        <p id="tool-hint">
          {hasGaps && 'Grey stands for a missing value. '}
          {placingHint ?? TOOLS[tool].hint}
        </p>
      </div>
    </section>
  );
}
