/** A coarser mesh that the nested approach started from. */
export interface Level {
  nodes: number;
  outerIterations: number;
  iterations: number;
}

/** What a solve found. `saddle-lab solve --json` prints exactly this. */
export interface Report {
  /** The residual was recomputed from the answer, and meets the tolerance. */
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
  /** Coarsest first. Their steps and iterations are not in the two counts above. */
  levels?: Level[];
  warnings: string[];
  /** The relative residual of the optimality system. */
  residual: number;
  nodes: number;
  unknowns: number;
  objective: number;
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
  /** From the loaded problem to the full state, control and adjoint, assembly included. */
  seconds: number;
}
