import type { JSX } from 'react';
import { formatNumber } from '../../../formats/table.ts';
import type { Errors } from '../../../optimise/report.ts';
import { soundDigits } from '../../../optimise/wording.ts';
import { estimate } from '../../state/estimate.ts';
import type { Shown } from '../../state/solver.ts';
import { changePart } from '../problem/change.ts';

/** Below this there is only rounding left to refine. */
const FINEST = 1e-10;

/** A number whose digits beyond its `doubt`, an absolute error, are faint. */
export function Digits({
  value,
  digits,
  doubt,
  grows,
}: {
  /** It takes more digits if it has them. */
  grows?: boolean;
  value: number;
  digits: number;
  doubt?: number;
}): JSX.Element {
  const needed = doubt && value ? soundDigits(value, Math.abs(doubt / value)) : digits;
  const text = formatNumber(value, grows ? Math.max(digits, needed) : digits);
  // Digits before the point give the size, so they stay.
  const sound = Math.max(needed, text.match(/^-?([1-9]\d*)/)?.[1].length ?? 0);
  const [, known, unsound, exponent] = text.match(
    new RegExp(`^(-?[0.]*(?:\\.?\\d){0,${sound}})([\\d.]*)(.*)$`),
  )!;
  return (
    <>
      {known}
      {unsound && (
        <span className="unsound" title="These digits change with the mesh">
          {unsound}
        </span>
      )}
      {exponent}
    </>
  );
}

function percent(error: number): string {
  return error < 1e-4
    ? error.toExponential(0)
    : `${Number((100 * error).toPrecision(error < 0.1 ? 1 : 2))}%`;
}

/** The power of ten that is three to thirty times below the error. */
function nextAccuracy({ objective, control, state }: Errors): number {
  return Number(
    `1e${Math.min(-2, Math.floor(Math.log10(Math.max(objective, control || state) / 3)))}`,
  );
}

export function ErrorRow({ shown }: { shown?: Shown }): JSX.Element {
  const { errors, unestimated, report, problem } = shown ?? {};
  const hasControl = problem?.control.kind !== 'none';
  const accuracy = errors && nextAccuracy(errors);
  return (
    <div className="errors">
      <dt>{hasControl ? 'Error in u / y' : 'Error in y'}</dt>
      <dd data-testid="errors">
        {errors ? (
          [...(hasControl ? [errors.control] : []), errors.state].map(percent).join(' / ')
        ) : unestimated === 'large' ? (
          <button
            title="It takes a solve on a finer mesh, which is large"
            onClick={() => estimate(true)}
          >
            Estimate
          </button>
        ) : unestimated || report?.converged === false ? (
          <span title={unestimated?.reason}>not known</span>
        ) : (
          '…'
        )}
        {accuracy !== undefined && accuracy >= FINEST && report?.converged && (
          <button
            title={`Ask for an accuracy of ${accuracy.toExponential()}`}
            onClick={() => changePart('mesh', { accuracy })}
          >
            Refine
          </button>
        )}
      </dd>
    </div>
  );
}
