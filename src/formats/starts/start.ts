// A first problem for a graph or a mesh from a file, scaled so that its answer does not depend on the file's units.
import type { Parameter, Problem } from '../../problem/problem.ts';
import { unusedName } from '../attributes.ts';
import { namesIn, type Repaired } from '../repaired.ts';

export const START_IDS = ['general', 'pipes', 'cable', 'materials'] as const;

export interface Start {
  id: (typeof START_IDS)[number];
  label: string;
  description: string;
  pose(): Omit<Problem, 'version' | 'title' | 'domain'>;
}

/** Starts have round numbers, which are easy to read and to change. */
export function rounded(value: number, digits = 2): number {
  return Number(value.toPrecision(digits));
}

/** A parameter with a slider over two decades each way. */
export function slider(value: number): Parameter {
  return { value, min: rounded(value / 100), max: rounded(value * 100), log: true };
}

/** Gives names for parameters that no column has. */
export function parameterNamer(repaired: Repaired): (stem: string) => string {
  const { columns, regions } = namesIn(repaired);
  const taken = new Set([...columns, ...regions]);
  return (stem) => {
    const name = unusedName(stem.replace(/[^\p{L}\d_]+|π/gu, '_'), (other) => taken.has(other));
    taken.add(name);
    return name;
  };
}

/** To one digit. Absurd lengths must not make it zero or infinite. */
export function roundedBeta(beta: number): number {
  return rounded(Math.min(Math.max(beta || 0, 1e-300), 1e300), 1);
}
