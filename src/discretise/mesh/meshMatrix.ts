import { CoupledMultigrid } from '../../linalg/multigrid/coupled.ts';
import type { Effort } from '../../linalg/multigrid/cycle.ts';
import { multigrid } from '../../linalg/multigrid/multigrid.ts';
import { symmetricInverse, type Inverse, type Operator } from '../../linalg/operator.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverse } from '../../linalg/sparse/exactInverse.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { diagonalOf, findSorted, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { InnerSolver, Shift, StoredMatrix } from '../matrices.ts';

/** What the inverses of one mesh's matrices have in common. */
export interface MeshSolvers {
  isDirichlet: Uint8Array;
  analysis(symmetric: boolean): Analysis;
  prolongations(): SparseRows[];
}

export class MeshMatrix extends SparseMatrix implements StoredMatrix {
  constructor(
    { workspace, data }: SparseMatrix,
    private readonly symmetric: boolean,
    private readonly solvers: MeshSolvers,
    /** Makes the exact inverse without a factor, where the matrix's form allows it. */
    private readonly shortcut?: () => Operator,
  ) {
    super(workspace, data);
  }

  override transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    if (this.symmetric) this.multiplyAdd(x, out, scale);
    else super.transposedAdd(x, out, scale);
  }

  diagonal(out: Float64Array): void {
    out.set(diagonalOf(this.data));
  }

  inverse(inner: InnerSolver = 'exact', shift?: Shift, effort?: Partial<Effort>): Inverse {
    if (this.shortcut && inner === 'exact' && !shift) return symmetricInverse(this.shortcut());
    const { workspace, symmetric, solvers } = this;
    const { isDirichlet } = solvers;
    const values = this.valuesWith(shift);
    if (inner === 'exact')
      return exactInverse(
        workspace,
        { ...this.data, values },
        solvers.analysis(symmetric),
        isDirichlet,
      );

    this.cutDirichlet(values, 1);
    return multigrid(
      this.withValues(values),
      symmetric,
      inner === 'gmg' ? solvers.prolongations() : [],
      effort,
    );
  }

  plus(entries: Shift): MeshMatrix {
    return new MeshMatrix(this.withValues(this.valuesWith(entries)), this.symmetric, this.solvers);
  }

  /** This matrix plus i scale M on the free nodes, and a multigrid cycle for it. */
  plusImaginary(
    mass: MeshMatrix,
    scale: number,
    inner: InnerSolver,
  ): { apply: Operator; cycle: Operator } {
    const { workspace, data } = this;
    const { start, index } = data;
    const values = workspace.vector(2 * index.length);
    const consistent = mass.data.index === index ? mass.data.values : undefined;
    for (let k = 0; k < index.length; k++) {
      values[2 * k] = data.values[k];
      if (consistent) values[2 * k + 1] = scale * consistent[k];
    }
    if (!consistent)
      mass.entries(
        (i, j, value) =>
          (values[2 * findSorted(index, start[i], start[i + 1], j) + 1] = scale * value),
      );
    this.cutDirichlet(values, 2);
    const A = new SparseMatrix(workspace, { ...data, values }, 'complexProduct');
    const { solve } = multigrid(A, true, inner === 'gmg' ? this.solvers.prolongations() : []);
    return { apply: (x, out) => A.multiply(x, out), cycle: solve };
  }

  /** The levels of this matrix on the free nodes, for state and adjoint together. */
  coupledMultigrid(inner: InnerSolver): CoupledMultigrid {
    const values = this.valuesWith();
    this.cutDirichlet(values, 1);
    return new CoupledMultigrid(
      this.withValues(values),
      inner === 'gmg' ? this.solvers.prolongations() : [],
    );
  }

  private valuesWith(entries?: Shift): Float64Array {
    const { start, index } = this.data;
    const values = this.workspace.copyOf(this.data.values);
    let at = 0;
    entries?.((i, j, value) => {
      // Entries mostly come in the matrix's own order.
      if (index[at] !== j || at < start[i] || at >= start[i + 1])
        at = findSorted(index, start[i], start[i + 1], j);
      values[at++] += value;
    });
    return values;
  }

  /** Zeroes the rows and columns off F. The pattern is symmetric, and an entry is `width` values. */
  private cutDirichlet(values: Float64Array, width: number): void {
    const { rows, start, index } = this.data;
    for (let i = 0; i < rows; i++) {
      if (!this.solvers.isDirichlet[i]) continue;
      values.fill(0, width * start[i], width * start[i + 1]);
      for (let k = start[i]; k < start[i + 1]; k++) {
        const mirrored = width * findSorted(index, start[index[k]], start[index[k] + 1], i);
        values[mirrored] = values[mirrored + width - 1] = 0;
      }
    }
  }
}
