import type { ActiveSet } from './activeSet.ts';

/** Computes the state as it now stands. The array is the solver's own: read it at once. */
export type StateGetter = () => Float64Array;

export interface IterationEvent {
  /** The active-set step, from 1. */
  step: number;
  /** Counted over all steps. */
  iteration: number;
  /** Relative, in the method's own norm. */
  residual: number;
  active: ActiveSet;
  state: StateGetter;
}

export interface StepEvent {
  step: number;
  iteration: number;
  /** How far the controls are from meeting the bounds and the multipliers' signs, relative. */
  violation: number;
  safeguarded: boolean;
  active: ActiveSet;
  state: StateGetter;
}

export type Phase = 'ordering' | 'assembling' | 'factoring' | 'solving' | 'checking';

export interface Observer {
  onPhase?(phase: Phase): void;
  onIteration?(event: IterationEvent): void;
  onStep?(event: StepEvent): void;
}
