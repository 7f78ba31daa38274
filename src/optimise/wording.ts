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

/** How many digits of a value are worth showing, given its relative error: down to the first that is in doubt. */
export function soundDigits(value: number, error: number): number {
  const placeOf = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const digits = placeOf(value) - placeOf(Number((error * value).toPrecision(1))) + 1;
  return Number.isNaN(digits) ? 1 : Math.min(15, Math.max(1, digits));
}

/** The half-width of an error bar, to one digit. */
export function errorBar(value: number, error: number): string {
  const size = Number(Math.abs(error * value).toPrecision(1));
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? size.toExponential() : String(size);
}

/** Such as "5.973 ± 0.002". */
export function withError(value: number, error: number): string {
  const digits = value.toPrecision(soundDigits(value, error));
  const isPlain = digits.includes('e+') && Math.abs(value) < 1e9;
  return `${isPlain ? Number(digits) : digits} ± ${errorBar(value, error)}`;
}
