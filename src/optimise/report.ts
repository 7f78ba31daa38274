import type { Position } from '../problem/problem.ts';

/** A coarser mesh that the nested approach started from. */
export interface Level {
  nodes: number;
  outerIterations: number;
  iterations: number;
  corrections: number;
}

/** A method that "auto" tried and gave up. */
export interface Abandoned {
  method: string;
  iterations: number;
  /** The rest of a sentence that starts with the method's name. */
  reason: string;
}

/** An observed vertex or point; in time, at the last step. With elasticity its values are pairs. */
export interface SensorReport {
  /** Such as "observations[0]". */
  observation: string;
  at: Position;
  measured?: number | number[];
  reached: number | number[];
}

/** Estimated errors against the answer of the equation itself, each relative and in its own norm. */
export interface Errors {
  objective: number;
  control: number;
  state: number;
}

/** One of the meshes that an accuracy was sought on. */
export interface MeshRecord {
  nodes: number;
  unknowns: number;
  timeSteps?: number;
  objective: number;
  error: Errors;
}

/** What a solve found. `saddle-lab solve --json` prints exactly this. */
export interface Report {
  /** The residual was recomputed from the answer, and meets the tolerance. An accuracy that was asked for is met too. */
  converged: boolean;
  /** The method that ran; never "auto". */
  method: string;
  preconditioner: string | null;
  /** The preconditioner's mass blocks and inner solver, if they can be chosen. */
  parts: { mass: string; inner: string } | null;
  /** Krylov iterations, over all active-set steps. */
  iterations: number;
  /** Active-set or Newton steps; 1 if no bound is reached. */
  outerIterations: number;
  /** Corrections with the preconditioner's inner solver, on all meshes. Each costs about an iteration. */
  corrections: number;
  /** `iterations`, with those on coarser meshes and those of abandoned methods. */
  totalIterations: number;
  /** Coarsest first. Their steps and iterations are not in `outerIterations` and `iterations`. */
  levels?: Level[];
  abandoned?: Abandoned[];
  /** With nonlinear terms. Each takes one or more of the `outerIterations`. */
  newtonSteps?: number;
  /**
   * With nonlinear terms: the least curvature of the cost along the free controls, as a share of its Gauss–Newton
   * part. Above zero the answer is a strict local minimum.
   */
  curvature?: number;
  warnings: string[];
  /** The largest of the relative residuals of the optimality system's three blocks. */
  residual: number;
  nodes: number;
  unknowns: number;
  /** The number of connected pieces that were solved on. */
  components: number;
  objective: number;
  /** Its terms, each by the key of the problem that asks for it. */
  terms: Record<string, number>;
  misfit: number;
  controlNorm: number;
  stateMin: number;
  stateMax: number;
  controlMin: number;
  controlMax: number;
  /** With state bounds: how far the state is beyond them at most. */
  violation?: number;
  /** Steady controls at graph vertices, by id. */
  controls?: Record<string, number>;
  /** Steady actuators, in the order of their shapes. */
  actuators?: number[];
  /** With sparsity: the controls that are not zero at all times. */
  controlsInUse?: number;
  sensors?: SensorReport[];
  /** With `mesh.accuracy`, or if an estimate is asked for. */
  error?: Errors;
  /** With `mesh.accuracy`: the elements that were chosen, and the meshes in turn. The answer is that on the last. */
  elements?: string;
  meshes?: MeshRecord[];
  /** From the loaded problem to the full state, control and adjoint, assembly included. */
  seconds: number;
}
