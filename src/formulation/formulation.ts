// One description of a problem, which the discretisers, the solvers and the page all read:
//   capacity ∂ₜy + Σ terms = Σ loads + control,   y = fixed on its boundaries.
// It needs no mesh, so it is cheap.
import type { Physics } from '../physics/physics.ts';
import {
  usesTime,
  type Boundary,
  type Coefficient,
  type Form,
  type Load,
  type Term,
} from '../physics/term.ts';
import type { ProblemError } from '../problem/errors.ts';
import type { Formula } from '../problem/formula.ts';
import type { ControlKind, Problem, Time } from '../problem/problem.ts';
import type { Scope } from './scope.ts';

/** Bounds, with a coefficient for each component. Without a boundary they hold everywhere. */
export interface Bound {
  boundary?: Boundary;
  lower?: Coefficient[];
  upper?: Coefficient[];
}

export interface Formulation {
  problem: Problem;
  scope: Scope;
  physics: Physics;
  domain: {
    kind: 'graph' | 'box' | 'mesh';
    /** A box of Q1 cells as it is given, which is a product of lines. */
    tensorGrid: boolean;
    /** The mesh comes from coarser ones. For elasticity only a box counts, which needs no aggregates. */
    hasCoarser: boolean;
  };
  lumped: boolean;
  /** Of the state operator K. */
  terms: Term[];
  loads: Load[];
  /** The Dirichlet values. */
  fixed: Load[];
  control: {
    kind: ControlKind;
    cellwise: boolean;
    region?: Formula;
    /** It is distributed and nodal, and has no region. */
    everyNode: boolean;
    /** Later ones hold over earlier ones. */
    bounds?: Bound[];
  };
  observation: { target: Coefficient[]; region?: Formula };
  stateBounds?: Bound & { epsilon: number };
  time?: Omit<Time, 'initial'> & {
    initial: Coefficient[];
    /** Without one, ∂ₜy stands alone. */
    capacity?: Term;
    /** Some steps do not count in the misfit. */
    skipsSteps: boolean;
  };
  /** K is singular. The problem alone shows this only if it is so everywhere; a discretiser knows better. */
  singular: boolean;
  /** The parameters that the matrices depend on. The others change only loads, targets and bounds. */
  matrixParameters: Set<string>;
  warnings: string[];
  /** The first formula that cannot be used. All else is still described, so that the page can show it. */
  fault?: ProblemError;
}

export function isSymmetric({ terms }: Formulation): boolean {
  return terms.every(({ form }) => form.symmetric);
}

export function termOf({ terms }: Formulation, form: Form): Term | undefined {
  return terms.find((term) => term.form === form && !term.boundary);
}

/** The misfit counts on every cell and at every time step. */
export function isWhollyObserved({ observation, time }: Formulation): boolean {
  return !observation.region && !time?.skipsSteps;
}

/** The mass matrix is inverted exactly for less than a few products with it. */
export function hasCheapMassInverse({ domain, physics, lumped }: Formulation): boolean {
  return domain.kind === 'graph' || (domain.tensorGrid && physics.components === 1 && !lumped);
}

export function coefficientsOf(terms: Load[]): Coefficient[] {
  return terms.flatMap(({ coefficients }) => coefficients);
}

export function boundCoefficients(bounds: Bound[]): Coefficient[] {
  return bounds.flatMap(({ lower = [], upper = [] }) => [...lower, ...upper]);
}

export function operatorUsesTime({ terms }: Formulation): boolean {
  return usesTime(coefficientsOf(terms));
}

/** When the data are first needed: a formula need not be finite at t = 0. */
export function firstTime({ time }: Formulation): number {
  return time ? time.end / time.steps : 0;
}
