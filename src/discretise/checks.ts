// Complaints that are the same on graphs and on meshes.
import { ProblemError, quote } from '../problem/errors.ts';
import type { Formula } from '../problem/formula.ts';
import type { Limits } from './matrices.ts';

export function notFinite({ field, text }: Formula, place: string): ProblemError {
  return new ProblemError(field, `the formula ${quote(text)} is not finite ${place}.`);
}

/** `valuesOf` writes the bounds that there are on one side. */
export function makeBounds(
  count: number,
  valuesOf: (side: keyof Limits, values: Float64Array) => void,
  describe: (control: number) => string,
  field = 'control',
): Limits {
  const [lower, upper] = [
    new Float64Array(count).fill(-Infinity),
    new Float64Array(count).fill(Infinity),
  ];
  valuesOf('lower', lower);
  valuesOf('upper', upper);
  let k = 0;
  while (k < count && !(lower[k] > upper[k])) k++;
  if (k === count) return { lower, upper };
  throw new ProblemError(
    `${field}.lower`,
    `the lower bound ${lower[k]} is above the upper bound ${upper[k]} at ${describe(k)}.`,
  );
}

export function emptyRegion(field: string): ProblemError {
  return new ProblemError(
    field,
    'the region is empty: the formula is 0 at the centre of every cell.',
  );
}

/** Without a Dirichlet node or a reaction, a component's state is free up to a constant. */
export function unanchored(component: string, node: string): ProblemError {
  return new ProblemError(
    'equation.reaction',
    `${component} has neither a reaction nor a Dirichlet ${node}, so its state is not determined. ` +
      'Give it a control, a fixed value or a positive reaction.',
  );
}
