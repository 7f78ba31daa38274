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
}

export type Phase = 'ordering' | 'assembling' | 'factoring' | 'solving' | 'checking';

export interface Observer {
  onPhase?(phase: Phase): void;
  onIteration?(event: IterationEvent): void;
  onStep?(event: StepEvent): void;
}
