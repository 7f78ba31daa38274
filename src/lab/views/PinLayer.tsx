import { lazy, Suspense, useEffect, type ComponentProps, type JSX } from 'react';
import type { Problem } from '../../problem/problem.ts';
import { pinsOf } from '../edits/pins.ts';
import { useProblem } from '../state/document.ts';
import { startPlacing, usePlacing } from '../state/placing.ts';
import type { MarkKind } from './marks.ts';

const Pins = lazy(() => import('./Pins.tsx'));

export function pinMarks(problem: Problem): MarkKind[] {
  return pinsOf(problem).map(({ owner }) => (owner === 'control' ? 'actuator' : 'sensor'));
}

/** The pins of a view. They load when the first is wanted. */
export function PinLayer(props: ComponentProps<typeof Pins>): JSX.Element | null {
  const hasPins = pinsOf(useProblem()).length > 0;
  const isPlacing = usePlacing(({ owner }) => owner !== undefined);
  useEffect(() => {
    if (!isPlacing) return;
    const stop = ({ key }: KeyboardEvent): unknown => key === 'Escape' && startPlacing();
    addEventListener('keydown', stop);
    return () => removeEventListener('keydown', stop);
  }, [isPlacing]);
  if (!hasPins && !isPlacing) return null;
  return (
    <Suspense>
      <Pins {...props} />
    </Suspense>
  );
}

export function usePlacingHint(): string | undefined {
  const owner = usePlacing((placing) => placing.owner);
  if (owner === undefined) return undefined;
  return `Click to place a ${owner === 'control' ? 'point source' : 'sensor'}. Escape ends the placing.`;
}
