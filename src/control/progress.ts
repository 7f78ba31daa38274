import type { ActiveSet } from './activeSet.ts';

export interface Moment {
  /** The active-set step, from 1. */
  step: number;
  /** Counted over all steps. */
  iteration: number;
  active: ActiveSet;
  /** Computes the state as it now stands. The array is the solver's own: read it at once. */
  state(): Float64Array;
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
