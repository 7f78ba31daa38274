import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import type { Inverse, Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Parts } from './parts.ts';
import type { SchurPhrase } from './phrases.ts';

export interface Applied {
  /** Applies the inverse. */
  apply: Operator;
  /** The solver for K, or for K with a shift, that it holds. */
  stateInverse?: Inverse;
  /** The shift is this times the coupling: a change dy of the state stands for one of -gain dy in a control. */
  gainOf?(control: number): number;
}

/** Called at each active-set step, for the operator that suits the system as it then stands. */
export type ForActiveSet = () => Applied;

/** A preconditioner or one of its blocks, planned for one problem. */
export interface PlannedBlock {
  bytes: number;
  /** Does the work that no active set changes. */
  build(system: OptimalitySystem): ForActiveSet;
}

export interface Preconditioner {
  id: string;
  label: string;
  /** In TeX. */
  formula(formulation: Formulation): string;
  /** When it works, in a sentence. */
  summary: string;
  /** Symmetric and positive definite, as MINRES needs. */
  symmetric: boolean;
  /** Its mass blocks and inner solves can be chosen; otherwise they are exact. */
  hasParts?: boolean;
  /** Why it does not apply, as the rest of a sentence that starts with "it". */
  refusal?(formulation: Formulation): string | undefined;
  /** It is FETI-DP's, and has no plan of its own. */
  onInterface?: boolean;
  /** It has the form [G, B'; B, 0], as projected CG needs. */
  keepsConstraint?: boolean;
  /** The user gave it, as a text or as a function. */
  isOwn?: boolean;
  /** Its text, if the language can express it. */
  expression?(formulation: Formulation, parts: Parts): string;
  /** Its approximation of the Schur complement, if that can go into another arrangement. */
  schur?: SchurPhrase;
  plan?(discrete: DiscreteProblem, parts: Parts): PlannedBlock;
}
