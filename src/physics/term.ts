// An equation is a list of terms. A term is a weak form, the place that it is integrated over, and its coefficients.
import type { Formula } from '../problem/formula.ts';
import type { Law } from '../problem/law.ts';
import type { Places } from '../problem/problem.ts';

/** The open interval that a coefficient's values must lie in. */
export interface Interval {
  above: number;
  /** The start of a complaint, such as "the diffusion must be positive". */
  rule: string;
  upper?: { below: number; rule: string };
}

export interface Coefficient {
  formula: Formula;
  /** The formulas that single edges of a graph have in its place. */
  byEdge?: Map<number, Formula>;
  range?: Interval;
}

/** A part of the boundary, with the field of the problem that names it. */
export interface Boundary {
  on: Places;
  field: string;
}

export interface Form {
  name: 'gradient' | 'tensor' | 'strain' | 'transport' | 'mass';
  symmetric: boolean;
  /** What it is like, when sizes are estimated. */
  actsAs: 'diffusion' | 'speed' | 'reaction';
  /** Its size, from its coefficients at one place. */
  size(coefficients: number[]): number;
}

const first = ([value]: number[]): number => value;

/** With y the state and v a test function. The discretisers have a kernel for each. */
export const FORMS = {
  /** a ∇y·∇v */
  gradient: { name: 'gradient', symmetric: true, actsAs: 'diffusion', size: first },
  /** A∇y·∇v, with the matrix A given row after row. */
  tensor: {
    name: 'tensor',
    symmetric: true,
    actsAs: 'diffusion',
    size: (A) => Math.sqrt(A[0] * A[Math.sqrt(A.length) + 1]),
  },
  /** σ(y) : ε(v) in plane strain, from Young's modulus and Poisson's ratio. */
  strain: { name: 'strain', symmetric: true, actsAs: 'diffusion', size: first },
  /** (b·∇y) v */
  transport: {
    name: 'transport',
    symmetric: false,
    actsAs: 'speed',
    size: (b) => Math.hypot(...b),
  },
  /** c y·v */
  mass: { name: 'mass', symmetric: true, actsAs: 'reaction', size: first },
} satisfies Record<Form['name'], Form>;

/** A load is ∫ f·v, with a coefficient for each component of the state. */
export interface Load {
  /** In words, such as "a Robin condition". Where two boundary terms of one name meet, the later holds. */
  name: string;
  /** Without one it is integrated over the cells. */
  boundary?: Boundary;
  coefficients: Coefficient[];
  /** As the equation or the boundary condition shows it. */
  tex: string;
}

export interface Term extends Load {
  form: Form;
}

/** ∫ φ(y) v. Its coefficients are the data of its law. */
export interface NonlinearTerm extends Load {
  law: Law;
}

export function formulasOf({ formula, byEdge }: Coefficient): Formula[] {
  return byEdge ? [formula, ...byEdge.values()] : [formula];
}

export function formulaOnEdge({ formula, byEdge }: Coefficient, edge: number): Formula {
  return byEdge?.get(edge) ?? formula;
}

export function constantOf({ formula, byEdge }: Coefficient): number | undefined {
  return byEdge ? undefined : formula.constant;
}

export function isConstant({ coefficients }: Load): boolean {
  return coefficients.every((coefficient) => constantOf(coefficient) !== undefined);
}

export function isZero({ coefficients }: Load): boolean {
  return coefficients.every((coefficient) => constantOf(coefficient) === 0);
}

export function usesTime(coefficients: Coefficient[]): boolean {
  return coefficients.some((each) => formulasOf(each).some(({ variables }) => variables.has('t')));
}

export function isWithin({ above, upper }: Interval, value: number): boolean {
  return value > above && (!upper || value < upper.below);
}
