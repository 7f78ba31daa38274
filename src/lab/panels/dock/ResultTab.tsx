import { Table2 } from 'lucide-react';
import { useMemo, useState, type JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import { contenderName } from '../../../study/solvers.ts';
import { useShownFrame, useSolver, useStale } from '../../state/solver.ts';
import { Plot } from '../../views/Plot.tsx';
import { DataTable } from '../../widgets/DataTable.tsx';
import { Dialog } from '../../widgets/Dialog.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';
import { controlsPlot, controlsTable, residualPlot } from './resultPlots.ts';

function Summary(): JSX.Element {
  const shown = useSolver((solver) => solver.shown);
  const { cost, report, uncontrolled, problem } = shown ?? {};
  const number = (value: number | undefined, digits = 6): string =>
    value === undefined ? '…' : formatNumber(value, digits);
  const rows = [
    ['Misfit part', number(cost && cost.misfit ** 2 / 2)],
    ['Control part', number(cost && problem && (problem.beta * cost.controlNorm ** 2) / 2)],
    ['With no control, u = 0', uncontrolled === null ? 'none found' : number(uncontrolled)],
    ['True residual', report?.residual.toExponential(1) ?? '…'],
    [
      'Nodes / unknowns',
      report
        ? `${report.nodes.toLocaleString('en')} / ${report.unknowns.toLocaleString('en')}`
        : '…',
    ],
    [
      'Solver',
      report
        ? contenderName({
            method: report.method,
            preconditioner: report.preconditioner ?? undefined,
            inner: report.parts?.inner === 'exact' ? undefined : report.parts?.inner,
          })
        : '…',
    ],
    [
      'Iterations / active-set steps',
      report ? `${report.iterations} / ${report.outerIterations}` : '…',
    ],
  ];
  return (
    <div className="summary" role="region" aria-label="Summary" tabIndex={0}>
      {report?.warnings.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
      <dl>
        <div className="cost">
          <dt>Cost</dt>
          <dd data-testid="cost">{number(cost?.objective, 9)}</dd>
        </div>
        {rows.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

function Steps(): JSX.Element | null {
  const { steps, step } = useSolver();
  if (steps.length < 2) return null;
  return (
    <div className="steps" role="group" aria-label="Active-set steps">
      <span>Step</span>
      {steps.map((record) => {
        const note = `${record.atLower} at the lower bound, ${record.atUpper} at the upper${record.safeguarded ? ', safeguarded' : ''}`;
        const pick = (): void =>
          useSolver.setState({ step: record.step === step ? undefined : record.step });
        return (
          <button
            key={record.step}
            className="quiet"
            title={record.frame ? note : `${note}. Press Solve to see it.`}
            aria-label={`Step ${record.step}: ${note}`}
            aria-pressed={record.step === step}
            disabled={!record.frame}
            onClick={pick}
          >
            {record.step}
          </button>
        );
      })}
    </div>
  );
}

export function ResultTab(): JSX.Element {
  const { points, steps, shown, phase } = useSolver();
  const stale = useStale();
  const [tabled, setTabled] = useState(false);
  const frame = useShownFrame()?.atVertices;
  const residuals = useMemo(() => residualPlot(points, steps), [points, steps]);
  const controls = useMemo(() => frame && controlsPlot(frame), [frame]);
  if (!shown && points.length === 0)
    return <p className="empty">The cost, the residuals and the controls will show here.</p>;
  return (
    <div className="result" data-stale={stale && !phase}>
      <Summary />
      <div>
        {points.length === 0 && steps.length === 1 ? (
          <p className="empty">
            Solved in one step, without iterating. Choose MINRES or GMRES to watch residuals fall.
          </p>
        ) : (
          <Plot spec={residuals} />
        )}
        <Steps />
      </div>
      {controls && (
        <div>
          <Plot spec={controls} />
          <IconButton
            className="table-button"
            icon={Table2}
            label="Controls as a table"
            onClick={() => setTabled(true)}
          />
        </div>
      )}
      {tabled && frame && (
        <Dialog title="Controls" onClose={() => setTabled(false)}>
          <DataTable name="Controls" table={controlsTable(frame)} />
        </Dialog>
      )}
    </div>
  );
}
