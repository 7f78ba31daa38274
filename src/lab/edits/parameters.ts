// Pure changes to a problem's parameters, and the steps of their sliders.
import { ProblemError } from '../../problem/errors.ts';
import { sliderOf, withParameter } from '../../problem/parameters.ts';
import {
  valueNamed,
  valueOfParameter,
  type Parameter,
  type Problem,
} from '../../problem/problem.ts';
import { withKeyRenamed, withNamed } from './named.ts';
import { checkName, renameEverywhere } from './names.ts';

export type Range = ReturnType<typeof sliderOf>;

export const SLIDER_STEPS = 200;

function withEntry(problem: Problem, name: string, parameter?: Parameter): Problem {
  return { ...problem, parameters: withNamed(problem.parameters, name, parameter) };
}

function withRange(
  problem: Problem,
  name: string,
  value: number,
  { min, max, log }: Range,
): Problem {
  return withEntry(problem, name, { value, min, max, ...(log && { log }) });
}

export function addParameter(problem: Problem, name: string): Problem {
  checkName(problem, { name, kind: 'parameter' });
  return withEntry(problem, name, 1);
}

export function removeParameter(problem: Problem, name: string): Problem {
  return withEntry(problem, name);
}

export function renameParameter(problem: Problem, old: string, name: string): Problem {
  return renameEverywhere(problem, { name: old, kind: 'parameter' }, name, (followed) => ({
    ...followed,
    parameters: withKeyRenamed(followed.parameters, old, name),
  }));
}

/** A range that has been set grows to hold a typed value. */
export function typeParameter(problem: Problem, name: string, value: number): Problem {
  const parameter = valueNamed(problem.parameters, name)!;
  if (typeof parameter === 'number') return withParameter(problem, name, value);
  const { min, max, log } = parameter;
  if (log && value <= 0)
    throw new ProblemError('', 'on a logarithmic scale the value must be positive.');
  return withEntry(problem, name, {
    ...parameter,
    value,
    ...(min !== undefined && { min: Math.min(min, value) }),
    ...(max !== undefined && { max: Math.max(max, value) }),
  });
}

/** The range is written down, since one that followed the value would move under the hand. */
export function slideParameter(problem: Problem, name: string, step: number): Problem {
  const range = sliderOf(valueNamed(problem.parameters, name)!);
  return withRange(problem, name, valueAtStep(range, step), range);
}

/** The value stays as it is. */
export function setRange(problem: Problem, name: string, change: Partial<Range>): Problem {
  const parameter = valueNamed(problem.parameters, name)!;
  const value = valueOfParameter(parameter);
  const range = { ...sliderOf(parameter), ...change };
  if (change.log && value <= 0)
    throw new ProblemError('', 'a logarithmic scale needs a positive value.');
  if (change.log && range.min <= 0) {
    range.max = Math.max(range.max, value);
    range.min = value / 100;
  }
  if (range.min >= range.max) throw new ProblemError('', 'the slider must end above its start.');
  return withRange(problem, name, value, range);
}

export function stepOfValue({ min, max, log }: Range, value: number): number {
  const share = log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return Math.round(SLIDER_STEPS * Math.min(1, Math.max(0, share || 0)));
}

/** With no more digits than it takes to tell the step from its neighbours. */
export function valueAtStep(range: Range, step: number): number {
  const { min, max, log } = range;
  if (step <= 0) return min;
  if (step >= SLIDER_STEPS) return max;
  const share = step / SLIDER_STEPS;
  const exact = log ? min * (max / min) ** share : min + share * (max - min);
  const rounded = Array.from({ length: 15 }, (_, k) => Number(exact.toPrecision(k + 1)));
  return [0, ...rounded].find((value) => stepOfValue(range, value) === step) ?? exact;
}
