import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Feature } from '../../formulation/features.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import type { Term } from '../../physics/term.ts';
import type { SolverChoice } from '../../problem/problem.ts';
import type { ActiveSet, StepSolution } from '../activeSet.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Parts } from '../preconditioners/parts.ts';
import type { Preconditioner } from '../preconditioners/preconditioner.ts';
import type { Observer } from '../progress.ts';

export interface Settings extends Pick<
  SolverChoice,
  'continuation' | 'subdomains' | 'krylov' | 'workers'
> {
  method: Method;
  preconditioner?: Preconditioner;
  parts?: Parts;
  tolerance: number;
  /** For the norm that MINRES, GMRES or Bramble-Pasciak CG report, if it is not the same. */
  ownTolerance?: number;
  /** For each active-set step. */
  maxIterations: number;
  restart?: number;
  /** The method is `auto`'s choice. So it need not be the papers' own, and may solve an active-set step roughly. */
  takesShortcuts?: boolean;
}

/** What a method may tell while it works. It calls `updateState` only if someone wants to look. */
export type IterationListener = (residual: number, updateState: () => void) => void;

/** Whether a rough answer shows that the sets will change anyway.  With state bounds, the system's state must be up to date. */
export type SetsCheck = (rough: StepSolution) => boolean;

/** A method looks at the sets whenever it has reduced its residual to this share. */
export const ROUGH_SHARE = 0.02;

/** Solves the problem in which the active controls are at their bounds. */
export interface ActiveSetSolver {
  /** An iteration may ask `setsChange`, and end with a rough answer if they do (an inexact Newton step). */
  solve(
    active: ActiveSet,
    onIteration: IterationListener,
    setsChange?: SetsCheck,
  ): StepSolution & { failure?: string };
  /** The corrections with a preconditioner's inner solver, over all solves so far. */
  readonly corrections?: number;
  /** The system has new loads, targets or fixed values. Only a solver that keeps a copy of them needs to hear. */
  takeNewData?(): void;
  /** Brings the system's state, or its adjoint once the state is, up to date with the last solve. */
  updateState?(): void;
  updateAdjoint?(): void;
}

/** Solves a problem without bounds through other threads, and leaves all of the answer in the system. */
export interface RemoteSolver {
  /** What its workers took, beside the workspace. */
  readonly workerBytes: number;
  /** Tells the observer of the phase "solving" and of the interface. Returns the reason if it fails. */
  run(onIteration: IterationListener, observer: Observer): Promise<string | undefined>;
}

export interface Plan {
  /** The workspace needed beyond the matrices and the system. */
  bytes: number;
  /** Sets other threads to work while the system is assembled, and returns what ends them. */
  launch?(reservedBytes: number): Promise<() => void>;
  start(system: OptimalitySystem): ActiveSetSolver | RemoteSolver;
}

export interface Method {
  id: string;
  label: string;
  /** When it is a good choice, in a sentence. */
  summary: string;
  /** The norm that its iteration reports, if it has one. */
  norm?: string;
  /** Which preconditioners it takes, if any. `blocks` are those that it can arrange in its own way. */
  preconditioners?: 'symmetric' | 'any' | 'blocks' | 'constraint' | 'interface';
  /** It keeps to the bounds by itself, in one step. */
  keepsToBounds?: boolean;
  /** Whether it solves with this term of the operator. It refuses any other, so a new term is never left out. */
  knows(term: Term): boolean;
  /** Likewise it refuses any feature that is not listed. */
  takes?: Feature[];
  /** Why else it does not apply, as the rest of a sentence that starts with "it". */
  refusal?(formulation: Formulation): string | undefined;
  /** Beta and the bounds may change after its set-up. */
  adjustable?: boolean;
  /** For the true residual, where it differs from the common default. */
  defaultTolerance?: number;
  /** Its workspace gains nothing from threads. */
  singleThreaded?: boolean;
  /** The nodes from which it takes threads unasked, if it is so quick that they are more than usual. */
  worthThreads?: number;
  /** A lower bound on `Plan.bytes`, by which a hopeless size is refused before planning. */
  leastBytesPerNode: number;
  plan(discrete: DiscreteProblem, settings: Settings): Plan;
}
