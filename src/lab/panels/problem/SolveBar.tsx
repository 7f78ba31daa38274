import type { JSX } from 'react';
import { useAdvice } from '../../state/advice.ts';
import { useFailure } from '../../state/failure.ts';
import { cancel, setLive, solve, useSolver, useStale } from '../../state/solver.ts';
import { CheckField } from '../../widgets/fields.tsx';

const PHASES = {
  ordering: 'Ordering',
  assembling: 'Assembling',
  factoring: 'Factoring',
  solving: 'Solving',
  checking: 'Checking the residual',
  refining: 'Refining the mesh',
};

function useStatus(): { text: string; tone?: 'good' | 'bad' } {
  const { phase, cancelled, points, shown } = useSolver();
  const failure = useFailure();
  const advice = useAdvice();
  const stale = useStale();
  const latest = points.at(-1);
  if (phase === 'solving' && latest)
    return { text: `Iteration ${latest.iteration}, residual ${latest.residual.toExponential(0)}` };
  if (phase) return { text: `${PHASES[phase]}…` };
  if (cancelled) return { text: 'Cancelled' };
  if (advice) return { text: 'Waiting for the drawing' };
  if (failure) return { text: 'Not solved', tone: 'bad' };
  if (stale) return { text: 'Stale: the problem has changed' };
  if (!shown?.report) return { text: 'Waiting for the domain' };
  const { converged, seconds } = shown.report;
  const time =
    seconds < 1 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${seconds.toFixed(1)} s`;
  return converged
    ? { text: `Converged in ${time}`, tone: 'good' }
    : { text: `Not converged after ${time}`, tone: 'bad' };
}

export function SolveBar(): JSX.Element {
  const live = useSolver((solver) => solver.live);
  const running = useSolver(({ phase }) => phase !== undefined);
  const { text, tone } = useStatus();
  return (
    <div className="solve-bar" data-running={running}>
      <button className="primary" onClick={() => solve(true)}>
        Solve
      </button>
      <button disabled={!running} onClick={cancel}>
        Cancel
      </button>
      <CheckField label="Live" checked={live} onChange={setLive} />
      <output aria-label="Status" aria-busy={running} data-tone={tone}>
        {text}
      </output>
    </div>
  );
}
