// Ways back through a solve, over the residual chart.
import type { JSX } from 'react';
import type { StepRecord } from '../../engine/solveNews.ts';
import { useMeshView } from '../../state/meshView.ts';
import { useSolver } from '../../state/solver.ts';
import { useView } from '../../state/view.ts';
import { isNewton } from './resultPlots.ts';

const MOST_BUTTONS = 8;

interface Stop {
  number: number;
  note: string;
}

interface RewindProps {
  label: string;
  stops: Stop[];
  chosen?: number;
  choose(number?: number): void;
}

/** A slider whose last stop is the answer, and is told as none. */
function Rewind({ label, stops, chosen, choose }: RewindProps): JSX.Element {
  const last = stops.length - 1;
  const found = stops.findIndex(({ number }) => number === chosen);
  const place = found < 0 ? last : found;
  const { number, note } = stops[place];
  return (
    <div className="steps" title={note}>
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${number}: ${note}`}
        min={0}
        max={last}
        value={place}
        onChange={({ target: { valueAsNumber } }) =>
          choose(valueAsNumber === last ? undefined : stops[valueAsNumber].number)
        }
      />
      <small>
        {number} of {stops[last].number}
      </small>
    </div>
  );
}

function noteOn({ atLower, atUpper, atZero, penalised, safeguarded }: StepRecord): string {
  const controls = `${atLower} at the lower bound, ${atUpper} at the upper${atZero > 0 ? `, ${atZero} at zero` : ''}`;
  const nodes = `${penalised} nodes penalised${atLower + atUpper + atZero > 0 ? `; controls: ${controls}` : ''}`;
  return `${penalised === undefined ? controls : nodes}${safeguarded ? ', safeguarded' : ''}`;
}

export function Steps(): JSX.Element | null {
  const { steps, step } = useSolver();
  const choose = (number?: number): void => useSolver.setState({ step: number });
  if (steps.length < 2) return null;
  if (steps.length > MOST_BUTTONS || isNewton(steps)) {
    const stops = steps
      .filter((record) => record.frame || record === steps.at(-1))
      .map((record) => ({ number: record.step, note: noteOn(record) }));
    if (stops.length > 1)
      return <Rewind label="Step" stops={stops} chosen={step} choose={choose} />;
  }
  return (
    <div className="steps" role="group" aria-label="Active-set steps">
      <span>Step</span>
      {steps.map((record) => (
        <button
          key={record.step}
          className="quiet"
          title={record.frame ? noteOn(record) : `${noteOn(record)}. Press Solve to see it.`}
          aria-label={`Step ${record.step}: ${noteOn(record)}`}
          aria-pressed={record.step === step}
          disabled={!record.frame}
          onClick={() => choose(record.step === step ? undefined : record.step)}
        >
          {record.step}
        </button>
      ))}
    </div>
  );
}

function showJumps(iteration?: number): void {
  useSolver.setState({ iteration });
  // No other field changes with the iteration.
  if (!useMeshView.getState().trio) useView.setState({ field: 'jumps' });
}

/** Through the jumps between FETI-DP's subdomains. */
export function Iterations(): JSX.Element | null {
  const { split, iteration } = useSolver();
  if (!split || split.jumps.length < 2) return null;
  const stops = split.jumps.map((record) => ({
    number: record.iteration,
    note: `the largest jump is ${record.largest.toExponential(1)}`,
  }));
  return <Rewind label="Jumps at iteration" stops={stops} chosen={iteration} choose={showJumps} />;
}
