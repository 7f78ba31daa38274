import type * as z from 'zod/mini';
import { ProblemError, quote } from './errors.ts';
import { checkFit } from './fit.ts';
import type { Problem } from './problem.ts';
import { problemSchema } from './schema.ts';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

/** Checks the form of a problem. What its ids and formulas mean is checked when it is solved. */
export function parseProblem(input: unknown): Problem {
  return checkFit(parseWith(problemSchema, input) as Problem);
}

export function parseWith<Output>(schema: z.ZodMiniType<Output>, input: unknown): Output {
  const result = schema.safeParse(input, { error: describe, reportInput: true });
  if (result.success) return result.data;
  const { path, message } = mostTelling(result.error.issues);
  const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  const reason = path.length || message.startsWith('unknown') ? message : `the problem ${message}`;
  throw new ProblemError(field.join('').slice(1), `${reason}.`);
}

/** A misspelt key also shows as a missing one, and a union hides the fault of its fitting branch. */
function mostTelling(issues: Issue[]): Pick<Issue, 'path' | 'message'> {
  const [first] = issues;
  const within = first.path.slice(0, -1).join();
  const misspelt = issues.find(
    ({ code, path }) => code === 'unrecognized_keys' && path.join() === within,
  );
  if (misspelt && first.input === undefined) return misspelt;
  if (first.code !== 'invalid_union') return first;
  const fitting = first.errors.find(
    ([{ code, path }]) => !code.startsWith('invalid_') || path.length,
  );
  if (!fitting) return first;
  const inner = mostTelling(fitting);
  return { path: [...first.path, ...inner.path], message: inner.message };
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  const given = `, not ${show(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${given}`;
    case 'too_small':
      return `must be ${issue.inclusive ? 'at least' : 'greater than'} ${issue.minimum}${given}`;
    case 'too_big':
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${given}`;
    case 'invalid_value':
      return `must be ${issue.values.map(show).join(' or ')}${given}`;
    case 'invalid_union': {
      const { options, discriminator } = issue as { options?: unknown[]; discriminator?: string };
      if (!options || !discriminator) return undefined;
      const value = (issue.input as Record<string, unknown>)[discriminator];
      return `must be one of ${options.map(show).join(', ')}, not ${show(value)}`;
    }
    default:
      return undefined;
  }
}

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value ?? 'nothing');
}
