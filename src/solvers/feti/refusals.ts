import { ProblemError } from '../../problem/errors.ts';
import { formatBytes } from '../memory.ts';

export function singular(what: string): ProblemError {
  return new ProblemError(
    'equation',
    `the optimality system of ${what} is singular to working precision. Either the reaction is ` +
      'too negative, or lengths and coefficients differ by too many orders of magnitude.',
  );
}

export function tooLarge(bytes: number, refusal: string): ProblemError {
  return new ProblemError(
    'mesh',
    `the problem is too large for memory: with its subdomains' factors it needs at least ` +
      `${formatBytes(bytes)}, and ${refusal}. Use a coarser mesh or smaller subdomains.`,
  );
}
