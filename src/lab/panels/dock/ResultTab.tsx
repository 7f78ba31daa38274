import { lazy, Suspense, useMemo, type JSX } from 'react';
import { compile } from '../../../formulation/compile.ts';
import type { Report } from '../../../optimise/report.ts';
import type { Frame } from '../../../results/frames.ts';
import { useShownFrame, useSolver, useStale } from '../../state/solver.ts';
import { Plot } from '../../views/Plot.tsx';
import { closenessPlot } from './closenessPlot.ts';
import { isNewton, meshesPlot, newtonPlot, residualPlot, violationPlot } from './resultPlots.ts';
import { Iterations, Steps } from './Steppers.tsx';

const Summary = lazy(() => import('./Summary.tsx'));

const FramePlots = lazy(() => import('./FramePlots.tsx'));

/** What takes the residuals' place when nothing was iterated. */
function Closeness({ frame, report }: { frame: Frame; report?: Report }): JSX.Element {
  const isTracked = useSolver(({ shown }) => shown && compile(shown.problem).observation.tracked);
  const spec = useMemo(
    () => closenessPlot(isTracked ? frame : { ...frame, target: undefined }),
    [frame, isTracked],
  );
  return (
    <>
      <Plot spec={spec} />
      <p className="chart-note">
        {report?.method === 'loaded' ? (
          'This answer was loaded from a file. Solve brings back the lab’s own.'
        ) : (
          <>
            Solved in one step, without iterating.{' '}
            {report?.method !== 'minres' && (
              <button
                className="link"
                onClick={() =>
                  import('../problem/solverChoice.ts').then((solvers) =>
                    solvers.chooseMethod('minres'),
                  )
                }
              >
                Watch MINRES iterate
              </button>
            )}
          </>
        )}
      </p>
    </>
  );
}

export function ResultTab(): JSX.Element {
  const { points, steps, newton, meshes, shown, phase, step, iteration } = useSolver();
  const stale = useStale();
  const frame = useShownFrame();
  const residuals = useMemo(() => {
    const stepEnd = points.findLast((point) => point.step === step)?.iteration;
    return { ...residualPlot(points, steps), cursor: iteration ?? stepEnd };
  }, [points, steps, step, iteration]);
  const outer = useMemo(
    () =>
      newton.length > 0
        ? newtonPlot(newton)
        : isNewton(steps) && { ...violationPlot(steps), cursor: step },
    [newton, steps, step],
  );
  const accuracy = shown?.problem.mesh?.accuracy;
  const refinement = useMemo(
    () => accuracy && meshes.length > 1 && meshesPlot(meshes, accuracy),
    [meshes, accuracy],
  );
  if (!shown && points.length === 0)
    return <p className="empty">The cost, the residuals and the controls will show here.</p>;
  // Beside the plots of controls and sensors there is room for one of the solve.
  const isCrowded = frame?.sensors !== undefined;
  const first = ((points.length === 0 || isCrowded) && outer) || residuals;
  return (
    <div className="result" data-stale={stale && !phase}>
      <Suspense>
        <Summary />
      </Suspense>
      {refinement ? (
        // The iterations and steps were those on the first mesh.
        <div>
          <Plot spec={refinement} />
        </div>
      ) : (
        <div>
          {points.length === 0 && steps.length < 2 ? (
            frame && <Closeness frame={frame} report={shown?.report} />
          ) : (
            <Plot spec={first} />
          )}
          <Steps />
          <Iterations />
        </div>
      )}
      {!refinement && outer && outer !== first && (
        <div>
          <Plot spec={outer} />
        </div>
      )}
      <Suspense>{frame && <FramePlots frame={frame} />}</Suspense>
    </div>
  );
}
