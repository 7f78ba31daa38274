// One description of a problem, which the discretisers, the solvers and the page all read:
//   capacity ∂ₜy + Σ terms + Σ nonlinear terms = Σ loads + control,   y = fixed on its boundaries.
// It needs no mesh, so it is cheap.
import type { Physics } from '../physics/physics.ts';
import {
  usesTime,
  type Boundary,
  type Coefficient,
  type Form,
  type Load,
  type NonlinearTerm,
  type Term,
} from '../physics/term.ts';
import type { ProblemError } from '../problem/errors.ts';
import type { Formula } from '../problem/formula.ts';
import type { ControlKind, Position, Problem, Time } from '../problem/problem.ts';
import type { Scope } from './scope.ts';

/** Bounds, with a coefficient for each component. Without a boundary they hold everywhere. */
export interface Bound {
  boundary?: Boundary;
  lower?: Coefficient[];
  upper?: Coefficient[];
}

/** Where something is integrated or observed: on a region (by default all cells), on a boundary, or at points. */
export interface Site {
  region?: Formula;
  boundary?: Boundary;
  points?: Located[];
}

/** A point, with the field of the problem that gives it. */
export interface Located {
  at: Position;
  field: string;
}

/** A shape with a coefficient for each component, or a point source with a factor for each. */
export type Actuator = { shape: Coefficient[] } | (Located & { direction: number[] });

/** The coefficients of each component: for each vertex or point in turn, or once for the whole place. */
export type PlaceData = Coefficient[][];

/** ½ weight ‖y − target‖² + (price, y) */
export interface ObservedTerm {
  field: string;
  place: Site;
  target?: PlaceData;
  weight: PlaceData;
  price?: PlaceData;
  flux: boolean;
  final: boolean;
}

/** The terms of the controls' cost. Actuators have a coefficient each, or one for all; other controls one for each component. */
export interface ControlTerms {
  reference?: Coefficient[];
  price?: Coefficient[];
  sparsity?: Coefficient[];
  smoothness: { space: number; time: number };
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
  /** There is advection, and the test functions are those of SUPG. */
  stabilised: boolean;
  /** Of the state operator K. */
  terms: Term[];
  nonlinear: NonlinearTerm[];
  loads: Load[];
  /** The Dirichlet values. */
  fixed: Load[];
  control: ControlTerms & {
    /** Without a control there is an empty list of actuators. */
    kind: Exclude<ControlKind, 'none'>;
    actuators?: Actuator[];
    cellwise: boolean;
    region?: Formula;
    /** It is distributed and nodal, has no region, and is not stabilised: so it acts through the mass matrix. */
    everyNode: boolean;
    /** Later ones hold over earlier ones. */
    bounds?: Bound[];
  };
  /** The problem's own `target`. Unless it is `tracked`, it is zero and does not count. */
  observation: { target: Coefficient[]; region?: Formula; tracked: boolean };
  observations: ObservedTerm[];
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

export function termOf({ terms }: Pick<Formulation, 'terms'>, form: Form): Term | undefined {
  return terms.find((term) => term.form === form && !term.boundary);
}

/** The misfit counts on every cell and at every time step. */
export function isWhollyObserved({ observation, time }: Formulation): boolean {
  return observation.tracked && !observation.region && !time?.skipsSteps;
}

/** The state's block of the cost is the mass matrix of `target` alone. */
export function hasPlainMisfit({ observation, observations, nonlinear }: Formulation): boolean {
  return observation.tracked && observations.length === 0 && nonlinear.length === 0;
}

/** Some controls may be active: at a bound, or at zero. */
export function hasActiveSets({ control }: Formulation): boolean {
  return control.bounds !== undefined || control.sparsity !== undefined;
}

export function isSmoothed({ control: { smoothness } }: Formulation): boolean {
  return smoothness.space > 0 || smoothness.time > 0;
}

export function isUncontrolled({ control }: Formulation): boolean {
  return control.actuators?.length === 0;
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

export function isCrankNicolson({ time }: Formulation): boolean {
  return time?.scheme === 'crank-nicolson';
}

/** Why SUPG cannot be used, as the rest of a sentence. */
export function upwindRefusal(formulation: Formulation): string | undefined {
  if (formulation.problem.mesh?.degree === 2) return 'needs linear elements';
  return formulation.time && operatorUsesTime(formulation)
    ? 'needs coefficients that do not change in time'
    : undefined;
}

/** When the data are first needed: a formula need not be finite at t = 0. */
export function firstTime({ time }: Formulation): number {
  return time ? time.end / time.steps : 0;
}
