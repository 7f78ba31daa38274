// What the sections of the problem's panel say of themselves while they are folded.
import { compile } from '../../../formulation/compile.ts';
import type { Data, Problem } from '../../../problem/problem.ts';
import { written } from '../../widgets/fields.tsx';

const shown = (data: Data | undefined): string =>
  Array.isArray(data) ? `(${data.map(shown).join(', ')})` : (written(data) ?? '');
const listed = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join(', ');

function bounded(symbol: string, { lower, upper }: { lower?: Data; upper?: Data }): string {
  if (upper === undefined) return lower === undefined ? '' : `${symbol} ≥ ${shown(lower)}`;
  return `${lower === undefined ? '' : `${shown(lower)} ≤ `}${symbol} ≤ ${shown(upper)}`;
}

export function equationSummary(problem: Problem): string {
  const { equation = {} } = problem;
  const given = compile(problem).physics.keys.map(({ key, symbol, otherwise }) => {
    const value = equation[key] ?? otherwise;
    return value !== 0 && `${symbol} = ${shown(value as Data)}`;
  });
  return listed(
    ...given,
    Boolean(equation.source) && `f = ${shown(equation.source)}`,
    equation.nonlinear !== undefined && 'nonlinear',
  );
}

export function timeSummary({ time }: Problem): string {
  return time ? `${time.steps} steps to t = ${time.end}` : 'steady';
}

export function controlSummary({ control }: Problem): string {
  const kind = {
    dirichlet: 'Dirichlet',
    neumann: 'Neumann',
    distributed: 'distributed',
    actuators: `${control.shapes?.length} actuators`,
    none: 'none',
  }[control.kind];
  return listed(kind, bounded('u', control), Boolean(control.sparsity) && 'sparse');
}

export function costSummary({ target, beta, observations }: Problem): string {
  return listed(
    `β = ${shown(beta)}`,
    target !== undefined && `ȳ = ${shown(target)}`,
    observations && 'observations',
  );
}

export function stateBoundsSummary({ stateBounds }: Problem): string {
  return stateBounds ? bounded('y', stateBounds) : 'none';
}
