// What a domain hands to the solvers. Nothing here says whether it is a graph or a mesh.
import type { Workspace } from '../kernels/workspace.ts';
import type { EntryVisitor, Inverse, Operator } from '../linalg/operator.ts';
import type { Pattern } from '../linalg/pattern.ts';
import type { SparseMatrix } from '../linalg/sparse/sparseMatrix.ts';
import type { Control, Problem } from '../problem/problem.ts';
import type { Traits } from '../problem/traits.ts';
import type { Magnitudes, Scales } from './scales.ts';
import type { Steps } from './time/steps.ts';

/** How a matrix on the nodes is inverted. Graphs are always exact. */
export type InnerSolver = 'exact' | 'amg' | 'gmg';

/** Lists all of a symmetric matrix's entries, which lie in the mass matrix's consistent pattern. */
export type Shift = (visit: EntryVisitor) => void;

export interface Matrix {
  /** out = scale A x */
  multiply(x: Float64Array, out: Float64Array, scale?: number): void;
  /** out += scale A x */
  multiplyAdd(x: Float64Array, out: Float64Array, scale?: number): void;
  /** out += scale A' x */
  transposedAdd(x: Float64Array, out: Float64Array, scale?: number): void;
  /** Both triangles. */
  entries(visit: EntryVisitor): void;
}

/** A matrix on all nodes. F stands for the nodes with neither a Dirichlet control nor a fixed value. */
export interface NodeMatrix extends Matrix {
  diagonal(out: Float64Array): void;
  /** A cheaper matrix with the same rows and columns at these nodes of one time step. Only its sums may be used. */
  near?(nodes: Int32Array): NodeMatrix;
  /** The inverse of (A + shift)_FF, which ignores and zeroes the other nodes. */
  inverse(inner?: InnerSolver, shift?: Shift): Inverse;
}

export interface Matrices {
  nodeCount: number;
  /** The mass matrix of the observed region. */
  observed: NodeMatrix;
  stiffness: NodeMatrix;
}

/** The same problem, exactly, on the first few nodes, among them all that are fixed or controlled. */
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
  /** M (target - y) - K' p, with the observed M. */
  adjointResidual(
    state: Float64Array | null,
    adjoint: Float64Array | null,
    out: Float64Array,
  ): number;
}

export interface ControlMatrices<Kind = SparseMatrix> {
  /** N, which gives the controls' norm. */
  controlMass: Kind;
  /** C', a row for each control, where K y = f + C u. Dirichlet control has none. */
  coupling?: Kind;
}

export interface Discretisation extends Matrices, Residuals, ControlMatrices<Matrix> {
  /** What preconditioners take for `observed`: it is definite. */
  mass: NodeMatrix;
  /** The matrices of one time step, without its weights; those of a steady problem are its own. */
  space?: SpaceMatrices;
  /** The L2 distance of a state from the target. */
  misfit(state: Float64Array): number;
  /** Borrows two nodal vectors, since touching fresh memory would cost more than the work. */
  condense?(scratch: Float64Array, moreScratch: Float64Array): Condensation;
}

export interface Target {
  /** The observed mass matrix times the target. */
  load(out: Float64Array): void;
  misfit(state: Float64Array): number;
}

/** A discretisation in space, with what time steps are made of. */
export interface SpaceMatrices
  extends Omit<Discretisation, keyof ControlMatrices>, ControlMatrices {
  /** The inverse of all of N, where that needs no factor. */
  controlMassInverse?(): Operator;
  /** M + tau K(t) */
  stepMatrix(t: number, tau: number): NodeMatrix;
  loadAt(t: number, out: Float64Array): void;
  targetAt(t: number): Target;
  /** M y(0) */
  initialLoad(out: Float64Array): void;
}

/** Infinite where there is no bound. */
export interface Limits {
  lower: Float64Array;
  upper: Float64Array;
}

export interface Controls extends Limits {
  /** Each control's node; of a cellwise control, one node of its cell. */
  nodes: Int32Array;
  /** Only of controls at graph vertices. */
  ids?: string[];
  /** Only of cellwise controls: the nodes of cell k start at start[k]. */
  cells?: { start: Int32Array; nodes: Int32Array };
}

export interface NodeValues {
  nodes: Int32Array;
  values: Float64Array;
}

export type Task = 'assemble' | 'condense' | 'massInverse' | 'inverse' | 'shiftedInverse';

/** A checked problem, whose sizes are known but whose matrices do not exist yet. In time, all that is
 * counted by nodes or by controls holds every step, one after another. */
export interface Model {
  steps: Steps;
  /** One time step of it; a steady model is its own. */
  space: SpaceModel;
  traits: Traits;
  dimension: number;
  nodeCount: number;
  condensedCount: number;
  scales: Scales;
  /** The mean length of a cell's side. */
  meshSize: number;
  /** Bounds on the eigenvalues of a mass matrix over its diagonal. */
  massSpectrum: [low: number, high: number];
  controls: Controls;
  fixed: NodeValues;
  stateBounds?: Limits;
  warnings: string[];
  /** Other bounds for the same controls. */
  boundsOf(control: Control): Limits;
  /** For a node in a component on which K is singular, a number for that component; otherwise -1. */
  floatingPart(node: number): number;
  /** The workspace that each task takes. */
  bytes(task: Task, inner?: InnerSolver): number;
  /** Which nodes are coupled, and a good order in which to eliminate them. */
  elimination(): { pattern: Pattern; order: Int32Array };
  assemble(workspace: Workspace): Discretisation;
  describeNode(node: number): string;
}

/** A graph or a mesh. Its `fixed`, `controls` and `stateBounds` are those of the first time step. */
export interface SpaceModel extends Model {
  problem: Problem;
  /** Of the state. Each counts as a node of its own, and those of one point follow one another. */
  components: number;
  magnitudes: Magnitudes;
  /** The mass matrix is inverted exactly for less than a few products with it. */
  cheapMassInverse: boolean;
  /** Even a factor of K is out of reach, and its systems are solved by iteration. */
  fillsIn?(): boolean;
  fixedAt(t: number): Float64Array;
  stateBoundsAt(t: number): Limits;
  boundsOf(control: Control, t?: number): Limits;
  bytes(task: Task | 'stepMatrix' | 'target', inner?: InnerSolver): number;
  assemble(workspace: Workspace): SpaceMatrices;
}
