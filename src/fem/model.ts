// What a domain hands to the solvers. Nothing here says whether it is a graph or a mesh.
import type { Workspace } from '../kernels/workspace.ts';
import type { EntryVisitor, Operator } from '../linalg/operator.ts';
import type { Analysis } from '../linalg/sparse/analysis.ts';
import type { Control } from '../problem/problem.ts';

/** A symmetric matrix on all nodes. F stands for the nodes with neither control nor fixed value. */
export interface NodeMatrix {
  /** out = scale A x */
  multiply(x: Float64Array, out: Float64Array, scale?: number): void;
  /** out += scale A x */
  multiplyAdd(x: Float64Array, out: Float64Array, scale?: number): void;
  diagonal(out: Float64Array): void;
  entries(visit: EntryVisitor): void;
  /** The inverse of A_FF + diag(shift), which ignores and zeroes the other nodes. Works in place. */
  inverse(shift?: Float64Array): Operator;
}

export interface Matrices {
  nodeCount: number;
  mass: NodeMatrix;
  stiffness: NodeMatrix;
}

/** The same problem, exactly, on the first few nodes, among them all the Dirichlet nodes. */
export interface Condensation extends Matrices {
  load: Float64Array;
  targetLoad: Float64Array;
  expandState(condensed: Float64Array, state: Float64Array): void;
  expandAdjoint(condensed: Float64Array, state: Float64Array, adjoint: Float64Array): void;
}

/**
 * The residuals of the two equations, in which null stands for zero. `out` may end after the
 * condensed nodes; the sum of the squares of the rows that it has no room for is returned.
 */
export interface Residuals {
  /** f - K y */
  stateResidual(state: Float64Array | null, out: Float64Array): number;
  /** M (target - y) - K p */
  adjointResidual(
    state: Float64Array | null,
    adjoint: Float64Array | null,
    out: Float64Array,
  ): number;
}

export interface Discretisation extends Matrices, Residuals {
  /** The L2 distance of a state from the target. */
  misfit(state: Float64Array): number;
  /** Borrows two nodal vectors, since touching fresh memory would cost more than the work. */
  condense(scratch: Float64Array, moreScratch: Float64Array): Condensation;
}

/** Infinite where there is no bound. */
export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

export interface Controls extends Box {
  nodes: Int32Array;
  ids: string[];
}

export interface NodeValues {
  nodes: Int32Array;
  values: Float64Array;
}

/** A checked problem, whose sizes are known but whose large arrays do not exist yet. */
export interface Model {
  nodeCount: number;
  condensedCount: number;
  controls: Controls;
  fixed: NodeValues;
  warnings: string[];
  /** Other bounds for the same controls. */
  boundsOf(control: Control): Box;
  /** The workspace that each step takes. */
  bytes(step: 'assemble' | 'condense' | 'inverse' | 'shiftedInverse'): number;
  /** The shape of a factor with two unknowns at every node. */
  analyseNodePairs(): Analysis;
  assemble(workspace: Workspace): Discretisation;
  describeNode(node: number): string;
}
