import { nearest, ProblemError, quote } from './errors.ts';
import { valueNamed, type Parameter, type Problem } from './problem.ts';

/** The same problem with another value of one of its parameters. `field` says who asked, for the error. */
export function withParameter(problem: Problem, name: string, value: number, field = ''): Problem {
  const { parameters = {} } = problem;
  const parameter = valueNamed(parameters, name);
  if (parameter === undefined) {
    const known = Object.keys(parameters);
    const advice =
      known.length > 0 ? `the nearest known one is ${quote(nearest(name, known))}` : 'it has none';
    throw new ProblemError(field, `the problem has no parameter ${quote(name)}; ${advice}.`);
  }
  const changed = typeof parameter === 'number' ? value : { ...parameter, value };
  return { ...problem, parameters: { ...parameters, [name]: changed } };
}

/** Where the file gives no end of the range, it lies at twice the value, or on a logarithmic scale a hundredfold away. */
export function sliderOf(parameter: Parameter): { min: number; max: number; log: boolean } {
  const {
    value,
    min,
    max,
    log = false,
  } = typeof parameter === 'number' ? { value: parameter } : parameter;
  const reach = 2 * Math.abs(value) || 1;
  const low =
    min ??
    (log
      ? Math.min(value, max ?? value) / 100
      : Math.min(value < 0 ? -reach : 0, (max ?? Infinity) - reach));
  return {
    min: low,
    max: max ?? (log ? 100 * Math.max(value, low) : Math.max(value < 0 ? 0 : reach, low + reach)),
    log,
  };
}
