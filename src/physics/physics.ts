import type { Law } from '../problem/law.ts';
import type { Data, Datum, EdgeDatum, Equation, Problem } from '../problem/problem.ts';
import type { Coefficient, Term } from './term.ts';

/** Compiles the problem's data in its scope. */
export interface Compiler {
  problem: Problem;
  onGraph: boolean;
  /** With `edgeKey`, the edges of a graph may have their own formulas under that key. */
  coefficient(datum: Datum, field: string, edgeKey?: EdgeDatum): Coefficient;
  /** One for each component of the state. One datum alone stands for all of them. */
  components(data: Data, field: string, edgeKey?: EdgeDatum): Coefficient[];
  law(datum: Datum, field: string): Law;
}

/** A key of `equation`, as the page offers it. */
export interface PhysicsKey {
  key: Exclude<keyof Equation, 'kind'>;
  label: string;
  symbol: string;
  /** Its value when it is not given. */
  otherwise?: number;
}

/** A kind of equation. The capacity, the source and the boundary conditions are common to all. */
export interface Physics {
  id: NonNullable<Equation['kind']>;
  label: string;
  /** Of the state. */
  components: number;
  /** The state is free of divergence, and a pressure keeps it so. That takes Taylor–Hood elements. */
  hasPressure?: boolean;
  keys: PhysicsKey[];
  /** The terms of its operator over the cells. */
  terms(compiler: Compiler): Term[];
  /** In TeX: the outward flux, and a line that explains the symbols, if one is needed. */
  flux(terms: Term[]): string;
  note?: string;
}
