import { useMemo, type JSX } from 'react';
import { useProblem } from '../state/document.ts';
import { isEditable } from '../state/editor.ts';
import { sentence, useFailure } from '../state/failure.ts';
import { missingDataset, sameEdges, useScene } from '../state/scene.ts';
import { useSolver, useStale } from '../state/solver.ts';
import { useView } from '../state/view.ts';
import { GraphView } from '../views/GraphView.tsx';
import { Legend } from '../views/Legend.tsx';
import { makePicture } from '../views/picture.ts';
import { Boundary } from '../widgets/Boundary.tsx';
import { DatasetRequest } from './DatasetRequest.tsx';
import { Inspector } from './inspector/Inspector.tsx';
import { Toolbar, TOOLS } from './Toolbar.tsx';

/** The word over the picture about anything that it does not show truly. */
function Banner(): JSX.Element | null {
  const { busy, scene } = useScene();
  const failure = useFailure();
  const stale = useStale();
  const { phase, cancelled, shown, step } = useSolver();
  const drawing = useView(({ tool }) => tool === 'draw');
  if (failure && scene?.graph.ids.length === 0)
    return (
      <p className="banner">With the Draw tool, click in the plan to place the first vertex.</p>
    );
  if (failure && drawing && ['domain', 'control.on'].includes(failure.field)) {
    return (
      <p className="banner">When the graph is drawn, choose controls with the Control tool.</p>
    );
  }
  if (failure) {
    return (
      <p className="banner" data-trouble role="alert">
        {failure.field && <code>{failure.field}</code>} {sentence(failure.reason)}
      </p>
    );
  }
  if (busy)
    return (
      <p className="banner" role="status">
        {busy}…
      </p>
    );
  if (stale && !phase)
    return (
      <p className="banner" role="status">
        Stale: the problem has changed since this result.
      </p>
    );
  if (step !== undefined)
    return (
      <p className="banner" role="status">
        Showing active-set step {step}, not the answer.
      </p>
    );
  if (cancelled && shown && !shown.report)
    return (
      <p className="banner" role="status">
        Cancelled: this is an unfinished iterate.
      </p>
    );
  return null;
}

export function Stage(): JSX.Element {
  const problem = useProblem();
  const { scene } = useScene();
  const shown = useSolver((solver) => solver.shown);
  const stepFrame = useSolver(
    ({ steps, step }) => steps.find((record) => record.step === step)?.frame,
  );
  const { arrangement, field, dark, tool } = useView();
  const frame =
    scene && shown && sameEdges(scene.graph, shown.graph) ? (stepFrame ?? shown.frame) : undefined;
  const {
    control: { on },
    boundary,
  } = problem;
  const picture = useMemo(
    () => scene && makePicture(scene, { control: { on }, boundary }, frame, field, dark),
    [scene, on, boundary, frame, field, dark],
  );
  const dataset = missingDataset();

  return (
    <section className="stage" aria-label="Picture">
      <Toolbar />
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
                      printed={() =>
                        makePicture(
                          picture.scene,
                          { control: { on }, boundary },
                          frame,
                          field,
                          false,
                        )
                      }
                    />
                  ))}
              <Banner />
            </div>
            <Inspector />
          </Boundary>
        )}
      </div>
      <div className="stage-foot">
        {picture && !dataset && <Legend picture={picture} />}
        <p id="tool-hint">{TOOLS[tool].hint}</p>
      </div>
    </section>
  );
}
