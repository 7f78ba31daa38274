// Complaints that are the same on graphs and on meshes.
import type { Bound } from '../formulation/formulation.ts';
import type { Coefficient, Interval } from '../physics/term.ts';
import { ProblemError, quote } from '../problem/errors.ts';
import { formulaError, type Formula } from '../problem/formula.ts';
import type { Limits } from './discretiser.ts';

/** `columnValues` are those of the formula's columns at the place. A missing one is the cause, if there is one. */
export function notFinite(
  formula: Formula,
  place: string,
  columnValues: number[] = [],
  atOnePlace = false,
): ProblemError {
  const column = formula.columns.find((_, k) => Number.isNaN(columnValues[k]));
  if (!column) return formulaError(formula, `is not finite ${place}`);
  const gap = atOnePlace ? undefined : column.firstGap();
  return formulaError(
    formula,
    `uses the column ${quote(column.name)}, which is missing ${gap ? `at ${gap}` : place}`,
  );
}

/** `place` starts with a space, unless it is empty. */
export function outOfRange(
  { field }: Formula,
  { above, rule, upper }: Interval,
  value: number,
  place: string,
): ProblemError {
  return new ProblemError(
    field,
    `${upper && value > above ? upper.rule : rule}, but is ${value}${place}.`,
  );
}

/** A value at a node cannot come from cells that disagree. */
export function ambiguous(
  formula: Formula,
  cells: string,
  place: string,
  values: number[],
): ProblemError {
  return formulaError(
    formula,
    `has no one value at ${place}: the ${cells} there give ${values.join(' and ')}`,
  );
}

/** Where the cells around a node disagree about a bound, the tightest holds. */
export const TIGHTER = { lower: Math.max, upper: Math.min };

/** `write` sets the bounds that one entry has on one side. */
export function makeLimits(
  count: number,
  bounds: Bound[],
  write: (
    values: Float64Array,
    coefficients: Coefficient[],
    side: keyof Limits,
    bound: Bound,
  ) => void,
  describe: (control: number) => string,
  field = 'control',
): Limits {
  const limits = {
    lower: new Float64Array(count).fill(-Infinity),
    upper: new Float64Array(count).fill(Infinity),
  };
  if (bounds.length === 0) return limits;
  for (const side of ['lower', 'upper'] as const)
    for (const bound of bounds) if (bound[side]) write(limits[side], bound[side], side, bound);
  const { lower, upper } = limits;
  let k = 0;
  while (k < count && !(lower[k] > upper[k])) k++;
  if (k === count) return limits;
  throw new ProblemError(
    `${field}.lower`,
    `the lower bound ${lower[k]} is above the upper bound ${upper[k]} at ${describe(k)}.`,
  );
}

export class EmptyRegion extends ProblemError {}

export function emptyRegion(field: string): ProblemError {
  return new EmptyRegion(
    field,
    'the region is empty: the formula is 0 at the centre of every cell.',
  );
}

/** Without a Dirichlet node or a reaction, a component's state is free up to a constant. */
export function unanchored(component: string, node: string): ProblemError {
  return new ProblemError(
    'equation.reaction',
    `${component} has neither a reaction nor a Dirichlet ${node}, so its state is not determined. ` +
      'Give it a control, a fixed value, a Robin condition or a positive reaction.',
  );
}

/** The largest Péclet number of a cell, and where that is, in words such as "near (0, 1)". */
export interface Peclet {
  largest: number;
  place(): string;
}

const PECLET = 'The mesh Péclet number';

export function isPecletWarning(warning: string): boolean {
  return warning.startsWith(PECLET);
}

export function pecletWarnings({ largest, place }: Peclet): string[] {
  return largest > 1
    ? [
        `${PECLET} is ${Number(largest.toPrecision(3))}, above 1, ${place()}, so the state may oscillate. Ask for an accuracy, or stabilise by SUPG.`,
      ]
    : [];
}
