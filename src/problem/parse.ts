import type * as z from 'zod/mini';
import { ProblemError } from './errors.ts';
import { checkFit } from './fit.ts';
import type { Problem } from './problem.ts';
import { problemSchema } from './schema.ts';
import { checkWith } from './schemaFaults.ts';

/** Checks the form of a problem. What its ids and formulas mean is checked when it is solved. */
export function parseProblem(input: unknown): Problem {
  return checkFit(parseWith(problemSchema, input) as Problem);
}

export function parseWith<Output>(schema: z.ZodMiniType<Output>, input: unknown): Output {
  const result = checkWith(schema, input);
  if ('data' in result) return result.data;
  const { path, message } = result.fault;
  const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  const reason = path.length || message.startsWith('unknown') ? message : `the problem ${message}`;
  throw new ProblemError(field.join('').slice(1), `${reason}.`);
}
