import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import { SingularDenseError } from '../linalg/denseFactor.ts';
import { IndefiniteError, PivotError } from '../linalg/operator.ts';
import { ProblemError } from '../problem/errors.ts';

/** A method failed on a problem that another method may well solve. */
export class Breakdown extends ProblemError {}

/** Runs `work`, and says in the problem's own terms why a factorisation in it failed. */
export function explainingBreakdown<T>(discrete: DiscreteProblem, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof IndefiniteError)
      throw new Breakdown('solver.preconditioner', 'is symmetric, but not positive definite.');
    if (error instanceof SingularDenseError) {
      throw new Breakdown(
        'beta',
        'is too small: to working precision the controls are not determined.',
      );
    }
    if (!(error instanceof PivotError)) throw error;
    const place = Number.isNaN(error.row)
      ? ''
      : ` at ${discrete.space.describeNode(error.row % discrete.space.nodeCount)}`;
    throw new Breakdown(
      'equation',
      `the state operator is not positive definite${place}. Either the ` +
        'reaction is too negative, which only the method "direct" may get past, or lengths and ' +
        'coefficients differ by too many orders of magnitude.',
    );
  }
}
