// A preconditioner that a program gives to the library.

import { gather, scatter, type Operator } from '../../linalg/operator.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { PreconditionerFunction } from '../libraryTypes.ts';
import type { Method } from '../methods/method.ts';
import { blocksOf } from '../systemBlocks.ts';
import type { Preconditioner } from './preconditioner.ts';

/** Only the caller knows whether it is symmetric, and says so by asking for MINRES; likewise for projected CG. */
export function byFunction(make: PreconditionerFunction, method?: Method): Preconditioner {
  return {
    id: 'function',
    label: 'A function',
    summary: '',
    isOwn: true,
    symmetric: method?.preconditioners === 'symmetric',
    keepsConstraint: method?.preconditioners === 'constraint',
    formula: () => 'P',
    plan: () => ({
      bytes: 0,
      build: (system) => () => {
        const places = Int32Array.from(Object.values(system.unknownPlaces()).flat());
        const solve = make(blocksOf(system));
        const apply: Operator = (r, out) => {
          const residual = new Float64Array(places.length);
          gather(r, places, residual);
          const given = Float64Array.from(solve(residual) ?? []);
          if (given.length !== places.length || !given.every(Number.isFinite))
            throw new ProblemError(
              'preconditioner',
              `the function must return ${places.length} finite numbers.`,
            );
          scatter(given, places, out.fill(0));
        };
        return { apply };
      },
    }),
  };
}
