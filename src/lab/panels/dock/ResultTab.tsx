import { Table2 } from 'lucide-react';
import { lazy, Suspense, useMemo, useState, type JSX } from 'react';
import type { Report } from '../../../optimise/report.ts';
import type { Frame } from '../../../results/frames.ts';
import { useShownFrame, useSolver, useStale } from '../../state/solver.ts';
import { Plot } from '../../views/Plot.tsx';
import { DataTable } from '../../widgets/DataTable.tsx';
import { Dialog } from '../../widgets/Dialog.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';

import {
  controlsPlot,
  controlsTable,
  historyPlot,
  historyTable,
  isNewton,
  residualPlot,
  violationPlot,
} from './resultPlots.ts';
import { Iterations, Steps } from './Steppers.tsx';

const Summary = lazy(() => import('./Summary.tsx'));

/** The controls over time; or those at the vertices of a steady problem. */
function Controls({ frame: { film, time, atVertices } }: { frame: Frame }): JSX.Element | null {
  const [tabled, setTabled] = useState(false);
  const spec = useMemo(
    () =>
      film
        ? { ...historyPlot(film.history), cursor: time }
        : atVertices && controlsPlot(atVertices),
    [film, time, atVertices],
  );
  if (!spec) return null;
  return (
    <div>
      <Plot spec={spec} />
      <IconButton
        className="table-button"
        icon={Table2}
        label="Controls as a table"
        onClick={() => setTabled(true)}
      />
      {tabled && (
        <Dialog title="Controls" onClose={() => setTabled(false)}>
          <DataTable
            name="Controls"
            table={film ? historyTable(film.history) : controlsTable(atVertices!)}
          />
        </Dialog>
      )}
    </div>
  );
}

function WithoutChart({ steps, report }: { steps: number; report?: Report }): JSX.Element | null {
  if (report?.method === 'loaded')
    return (
      <p className="empty">This answer was loaded from a file. Solve brings back the lab’s own.</p>
    );
  if (steps !== 1) return null;
  return (
    <p className="empty">
      Solved in one step, without iterating.
      {report?.method !== 'minres' && (
        <button
          onClick={() =>
            import('../problem/solverChoice.ts').then((solvers) => solvers.chooseMethod('minres'))
          }
        >
          Watch MINRES iterate
        </button>
      )}
    </p>
  );
}

export function ResultTab(): JSX.Element {
  const { points, steps, shown, phase, step, iteration } = useSolver();
  const stale = useStale();
  const frame = useShownFrame();
  const residuals = useMemo(() => {
    const stepEnd = points.findLast((point) => point.step === step)?.iteration;
    return { ...residualPlot(points, steps), cursor: iteration ?? stepEnd };
  }, [points, steps, step, iteration]);
  const violations = useMemo(
    () => isNewton(steps) && { ...violationPlot(steps), cursor: step },
    [steps, step],
  );
  if (!shown && points.length === 0)
    return <p className="empty">The cost, the residuals and the controls will show here.</p>;
  const first = (points.length === 0 && violations) || residuals;
  return (
    <div className="result" data-stale={stale && !phase}>
      <Suspense>
        <Summary />
      </Suspense>
      <div>
        {points.length === 0 && steps.length < 2 ? (
          <WithoutChart steps={steps.length} report={shown?.report} />
        ) : (
          <Plot spec={first} />
        )}
        <Steps />
        <Iterations />
      </div>
      {violations && violations !== first && (
        <div>
          <Plot spec={violations} />
        </div>
      )}
      {frame && <Controls frame={frame} />}
    </div>
  );
}
