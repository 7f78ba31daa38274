// The matrices that the solvers get. Nothing here says whether they are a graph's or a mesh's.
import type { Formulation } from '../formulation/formulation.ts';
import type { Effort } from '../linalg/multigrid/cycle.ts';
import type { EntryVisitor, Inverse, Operator } from '../linalg/operator.ts';
import type { SparseMatrix } from '../linalg/sparse/sparseMatrix.ts';
import type { Coefficient, Load } from '../physics/term.ts';
import type { Linearisation } from './nonlinear/linearisation.ts';
import type { ObservationMatrices } from './observationMatrices.ts';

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
  inverse(inner?: InnerSolver, shift?: Shift, effort?: Partial<Effort>): Inverse;
}

/** A matrix in space, whose entries are stored. */
export interface StoredMatrix extends NodeMatrix {
  /** A new matrix. The entries lie in the consistent pattern, and are symmetric if this matrix is. */
  plus(entries: Matrix['entries']): StoredMatrix;
}

export interface Matrices {
  nodeCount: number;
  /** The misfit's Hessian: for a plain target, the mass matrix of the observed region. */
  observed: Matrix;
  stiffness: NodeMatrix;
}

/** A sum of square matrices with factors, which is never formed. */
export function sumOf(size: number, parts: [matrix: Matrix, factor: number][]): Matrix {
  const adding =
    (product: 'multiplyAdd' | 'transposedAdd'): Matrix['multiply'] =>
    (x, out, scale = 1) =>
      parts.forEach(([matrix, factor]) => matrix[product](x, out, scale * factor));
  const multiplyAdd = adding('multiplyAdd');
  return {
    multiply: (x, out, scale) => multiplyAdd(x, out.fill(0, 0, size), scale),
    multiplyAdd,
    transposedAdd: adding('transposedAdd'),
    entries: (visit) =>
      parts.forEach(([matrix, factor]) =>
        matrix.entries((i, j, value) => visit(i, j, factor * value)),
      ),
  };
}

/** The same problem, exactly, on the first few nodes, among them all that are fixed or controlled. */
export interface Condensation extends Matrices {
  load: Float64Array;
  targetLoad: Float64Array;
  /** Writes these two from the data as they stand. */
  writeLoads(): void;
  expandState(condensed: Float64Array, state: Float64Array): void;
  expandAdjoint(condensed: Float64Array, state: Float64Array, adjoint: Float64Array): void;
}

/**
 * The residuals of the two equations, in which null stands for zero. `out` may end after the footprint's
 * `keptRows`; the sum of the squares of the rows that it has no room for is returned.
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

/** All that depends on the loads and the target. */
export interface Equations extends Residuals {
  /** Takes them from a formulation that has the same matrices. */
  setData(formulation: Formulation): void;
  /** The L2 distance of a state from the target. */
  misfit(state: Float64Array): number;
  /** Borrows two nodal vectors, since touching fresh memory would cost more than the work. */
  condense?(scratch: Float64Array, moreScratch: Float64Array): Condensation;
}

export interface ControlMatrices<Kind = SparseMatrix> {
  /** N, which gives the controls' norm. */
  controlMass: Kind;
  /** C', a row for each control, where K y = f + C u. Dirichlet control has none. */
  coupling?: Kind;
}

export interface Target {
  set(target: Coefficient[], t: number): void;
  /** The observed mass matrix times the target. */
  load(out: Float64Array): void;
  misfit(state: Float64Array): number;
}

/** The matrices in space, and what makes either a steady problem of them, or time steps. */
export interface SpaceMatrices extends Matrices, ControlMatrices {
  stiffness: StoredMatrix;
  /** Of a flow: the velocity's block of K. */
  viscous?: Matrix;
  observed: NodeMatrix;
  mass: NodeMatrix;
  /** The mass matrix weighted by the capacity. */
  capacity: Matrix & Pick<NodeMatrix, 'near'>;
  /** The inverse of all of N, where that needs no factor. */
  controlMassInverse?(): Operator;
  steadyEquations(): Equations;
  /** capacity + tau K(t) */
  stepMatrix(t: number, tau: number): StoredMatrix;
  writeLoad(loads: Load[], t: number, out: Float64Array): void;
  /** capacity y(0) */
  writeInitialLoad(initial: Coefficient[], out: Float64Array): void;
  newTarget(): Target;
}

/** Over all time steps, with their weights. */
export interface SystemMatrices extends Matrices, Equations, ControlMatrices<Matrix> {
  /** What preconditioners take for `observed`: it is definite. */
  mass: NodeMatrix;
  space: SpaceMatrices;
  /** Only if the misfit is not plain: the matrices without the next two, and what they add. */
  plain?: SystemMatrices;
  observations?: ObservationMatrices[];
  linearisation?: Linearisation;
}
