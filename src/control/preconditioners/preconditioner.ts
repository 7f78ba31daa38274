import type { Model } from '../../fem/model.ts';
import type { Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';

/** Called at each active-set step, for the operator that suits the system as it then stands. */
export type ForActiveSet = () => Operator;

export interface Preconditioner {
  id: string;
  label: string;
  /** In TeX. */
  formula: string;
  /** When it works, in a sentence. */
  summary: string;
  /** Symmetric and positive definite, as MINRES needs. */
  symmetric: boolean;
  bytes(model: Model): number;
  /** Does the work that no active set changes. The operators apply the inverse. */
  build(system: OptimalitySystem): ForActiveSet;
}
