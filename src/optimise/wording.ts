import { describePlace } from '../problem/errors.ts';
import type { Position } from '../problem/problem.ts';

// A report's parts in words, for the page and the command line.
import type { Report } from './report.ts';

const NAMES: Record<string, string> = {
  target: 'Misfit',
  beta: 'Control',
  'control.price': 'Control’s price',
  'control.sparsity': 'Sparsity',
  'control.smoothness.space': 'Smoothness in space',
  'control.smoothness.time': 'Smoothness in time',
  stateBounds: 'Penalty',
};

/** A key of the report's `terms`, in words. */
export function termName(key: string): string {
  const [, number, isPrice] = /^observations\[(\d+)\](\.price)?$/.exec(key) ?? [];
  return NAMES[key] ?? `Observation ${Number(number) + 1}${isPrice ? '’s price' : ''}`;
}

/** A sensor's or an actuator's place, in words. */
export function describePosition(at: Position): string {
  if (typeof at === 'string') return at;
  return Array.isArray(at) ? describePlace(at) : `${at.from} – ${at.to} at ${at.s}`;
}

/** A linear problem has one minimum. Of a nonlinear one, all that can be known is that nothing nearby is better. */
export function isLocalMinimum({ converged, curvature }: Report): boolean {
  return converged && curvature !== undefined && curvature > 0;
}
