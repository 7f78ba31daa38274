import type { Mesh } from '../domain/mesh/mesh.ts';
import type { ActiveSet } from './activeSet.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

export interface Moment {
  /** The active-set step, from 1. */
  step: number;
  /** Counted over all steps. */
  iteration: number;
  active: ActiveSet;
  /** Brings the system's state and controls up to date. They are the solver's own: read them at once. */
  system(): OptimalitySystem;
  /** Computes |b - A x| / |b| for the present active set. */
  trueResidual(): number;
}

export interface IterationEvent extends Moment {
  /** Relative, in the method's own norm. */
  residual: number;
}

export interface StepEvent extends Moment {
  /** How far the controls are from meeting the bounds and the multipliers' signs, relative. */
  violation: number;
  safeguarded: boolean;
  /** With state bounds: the epsilon of this step, and how far the state is beyond them at most. */
  epsilon?: number;
  stateViolation?: number;
}

/** A step of Newton's method on the nonlinear terms has been taken. */
export interface NewtonEvent extends Moment {
  /** From 1. */
  newtonStep: number;
  objective: number;
  /** The true residual of the nonlinear problem. */
  residual: number;
  /** The share of the full step that the line search took. */
  share: number;
  gaussNewton: boolean;
}

/** FETI-DP's subdomains. */
export interface Decomposition {
  count: number;
  /** Each cell's subdomain, through the blocks of the mesh that is solved on. */
  partOfCell: Int32Array;
  /** The points with primal unknowns, and those across which there may be a jump. */
  corners: Int32Array;
  interfacePoints: Int32Array;
}

export interface InterfaceEvent {
  /** From 0, before the first. */
  iteration: number;
  mesh: Pick<Mesh, 'points' | 'blocks'>;
  decomposition: Decomposition;
  /** The size of the state's jump at each of the interface points. */
  jumps: Float64Array;
}

export type Phase = 'ordering' | 'assembling' | 'factoring' | 'solving' | 'checking';

export interface Observer {
  onPhase?(phase: Phase): void;
  /** A method on other threads cannot update the system within `onIteration`. To look, await `update` here. */
  beforeIteration?(update: () => Promise<void>): Promise<void>;
  onIteration?(event: IterationEvent): void;
  onStep?(event: StepEvent): void;
  onNewtonStep?(event: NewtonEvent): void;
  onInterface?(event: InterfaceEvent): void;
}
