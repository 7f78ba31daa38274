// From Zod's issues to one fault in plain words.
import type * as z from 'zod/mini';
import { quote } from './errors.ts';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

export type Fault = Pick<Issue, 'path' | 'message'>;

export function checkWith<Output>(
  schema: z.ZodMiniType<Output>,
  input: unknown,
): { data: Output } | { fault: Fault } {
  const result = schema.safeParse(input, { error: describe, reportInput: true });
  return result.success ? { data: result.data } : { fault: mostTelling(result.error.issues) };
}

/** A misspelt key also shows as a missing one, and a union hides the fault of its fitting branch. */
function mostTelling(issues: Issue[]): Fault {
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
