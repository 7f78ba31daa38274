import type { JSX, ReactNode } from 'react';
import type { Table } from '../../../formats/table.ts';
import { useProblem } from '../../state/document.ts';
import { sameMathematics } from '../../state/solver.ts';
import type { Study } from '../../state/study.ts';
import { Plot } from '../../views/Plot.tsx';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { DataTable } from '../../widgets/DataTable.tsx';

interface Props<Options, Result> {
  study: Study<Options, Result>;
  name: string;
  /** What the study will show, until it has run. */
  purpose: string;
  shown?: { plot: PlotSpec; table: Table };
  /** Its options. */
  children: ReactNode;
}

const STATUS = { idle: '', running: 'Running…', stopped: 'Stopped', done: 'Done' };

export function StudyFrame<Options, Result>({
  study,
  name,
  purpose,
  shown,
  children,
}: Props<Options, Result>): JSX.Element {
  const { status, problem, failure } = study.useStore();
  const open = useProblem();
  const stale = problem === null || (problem !== undefined && !sameMathematics(problem, open));
  return (
    <div className="study">
      <div className="study-options">
        <div>{children}</div>
        <div className="study-run">
          {status === 'running' ? (
            <button onClick={study.stop}>Stop</button>
          ) : (
            <button className="primary" onClick={study.run}>
              Run
            </button>
          )}
          <output aria-label={`${name} status`}>
            {stale ? 'Stale: the problem has changed' : STATUS[status]}
          </output>
        </div>
      </div>
      <div className="study-output">
        {failure && (
          <p className="warning" role="alert">
            {failure}
          </p>
        )}
        {shown ? (
          <>
            <Plot spec={shown.plot} />
            <DataTable name={name} table={shown.table} />
          </>
        ) : (
          <p className="empty">{purpose}</p>
        )}
      </div>
    </div>
  );
}
