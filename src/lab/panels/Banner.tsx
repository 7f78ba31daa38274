import type { JSX } from 'react';
import { useAdvice } from '../state/advice.ts';
import { sentence, useFailure } from '../state/failure.ts';
import { useScene } from '../state/scene.ts';
import { useSolver, useStale } from '../state/solver.ts';

/** The word over the picture about anything that it does not show truly. */
export function Banner(): JSX.Element | null {
  const advice = useAdvice();
  const { busy } = useScene();
  const failure = useFailure();
  const stale = useStale();
  const { phase, cancelled, shown, step } = useSolver();
  const say = (text: string): JSX.Element => (
    <p className="banner" role="status">
      {text}
    </p>
  );
  if (advice) return say(advice);
  if (failure)
    return (
      <p className="banner" data-trouble role="alert">
        {failure.field && <code>{failure.field}</code>} {sentence(failure.reason)}
      </p>
    );
  if (busy) return say(`${busy}…`);
  if (stale && !phase) return say('Stale: the problem has changed since this result.');
  const stepKind = shown?.frame.stateSides ? 'Newton' : 'active-set';
  if (step !== undefined) return say(`Showing ${stepKind} step ${step}, not the answer.`);
  return cancelled && shown && !shown.report
    ? say('Cancelled: this is an unfinished iterate.')
    : null;
}
