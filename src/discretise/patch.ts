// What the terms beyond the linear equation need of a graph or a mesh: some of its cells, and points in it.
import type { Shape } from '../domain/mesh/mesh.ts';
import { concatenate } from '../linalg/groups.ts';
import { placesWhere, type EntryVisitor } from '../linalg/operator.ts';
import { identity } from '../linalg/unionFind.ts';
import type { Coefficient } from '../physics/term.ts';
import type { Formula } from '../problem/formula.ts';

export type Sampling = (formula: Formula, t: number) => Float64Array;

/** Cells, facets or vertices of one kind, each with `size` points. */
export interface Patch {
  size: number;
  points: Int32Array;
  /** A cell's mass matrix, and its matrix of ∇v·∇w, row after row. They last until the next call. */
  mass(cell: number): ArrayLike<number>;
  laplacian(cell: number): ArrayLike<number>;
  /** A value for each entry of `points`, as that cell has it. */
  sample(formula: Formula, t: number, byEdge?: Coefficient['byEdge']): Float64Array;
  /** Whether a load or a target is to be projected in each cell, and its values then, laid out as those of `sample`. */
  projects?(formula: Formula): boolean;
  project?: Sampling;
  /** Only of cells whose mass matrix cannot be lumped. */
  rule?(): CellRule;
}

/** A quadrature point's weight, and there each basis function's value and the three entries of its gradient. */
export type PointVisitor = (
  weight: number,
  values: ArrayLike<number>,
  gradients: Float64Array,
) => void;

/** Cells of the domain itself, rather than of its boundary. */
export interface CellPatch extends Patch {
  shape: Shape;
  /** Each one's number among all cells of the domain. */
  numbers(): Int32Array;
  forEachPoint(cell: number, visit: PointVisitor): void;
  /** A coefficient's values in some of the cells, at each of some places of the reference cell. */
  sampleWithin(data: Coefficient, t: number, cells: Int32Array, places: number[][]): Float64Array;
}

/** The same quadrature points in each cell. */
export interface CellRule {
  /** Each one's share of the cell's measure. */
  shares: number[];
  /** For each of them, each basis function's value. */
  basis: Float64Array;
  sample: Sampling;
}

/** A position, as the points of its cell with the basis functions' values there. */
export interface Spot {
  points: number[];
  weights: number[];
  valueOf(formula: Formula, t: number): number;
}

export function cellsOfPatch({ points, size }: Patch): number {
  return points.length / size;
}

/** The cells that meet at a point may give it different values. */
export function mayDifferByCell({ columns, variables }: Formula): boolean {
  return variables.has('s') || columns.some(({ on }) => on !== 'points');
}

/** A number for each entry of the patches' `points`, in turn. With `shared`, entries of one point have one number. */
export function numberSlots(
  patches: Patch[],
  shared: boolean,
): { numbers: Int32Array; points: Int32Array } {
  const slots = concatenate(
    Int32Array,
    patches.map(({ points }) => points),
  );
  if (!shared) return { numbers: identity(slots.length), points: slots };
  const numberOf = new Int32Array(slots.reduce((a, b) => Math.max(a, b), 0) + 1).fill(-1);
  for (let k = 0; k < slots.length; k++) numberOf[slots[k]] = 0;
  const points = placesWhere(numberOf.length, (point) => numberOf[point] === 0);
  points.forEach((point, k) => (numberOf[point] = k));
  return { numbers: slots.map((point) => numberOf[point]), points };
}

/** A formula's value for each of those numbers. */
export function slotSampling(patches: Patch[], numbers: Int32Array, count: number): Sampling {
  return (formula, t) => {
    const values = new Float64Array(count);
    if (formula.constant !== undefined) return values.fill(formula.constant);
    let slot = 0;
    for (const patch of patches) {
      const own = patch.sample(formula, t);
      for (let k = 0; k < own.length; k++) values[numbers[slot++]] = own[k];
    }
    return values;
  };
}

/** Visits the entries of the cells' matrices, between the numbers of their slots. */
export function forEachCellEntry(
  patches: Patch[],
  numbers: Int32Array,
  matrix: 'mass' | 'laplacian',
  visit: EntryVisitor,
): void {
  let first = 0;
  for (const patch of patches) {
    const { size } = patch;
    for (let cell = 0; cell < cellsOfPatch(patch); cell++, first += size) {
      const local = patch[matrix](cell);
      for (let k = 0; k < size * size; k++)
        if (local[k] !== 0)
          visit(numbers[first + Math.floor(k / size)], numbers[first + (k % size)], local[k]);
    }
  }
}
