import { multigrid } from '../../linalg/multigrid/multigrid.ts';
import { symmetricInverse, type Inverse, type Operator } from '../../linalg/operator.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import { exactInverse } from '../../linalg/sparse/exactInverse.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { diagonalOf, findSorted, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { InnerSolver, NodeMatrix, Shift } from '../model.ts';

/** What the inverses of one mesh's matrices have in common. */
export interface MeshSolvers {
  isDirichlet: Uint8Array;
  analysis(symmetric: boolean): Analysis;
  prolongations(): SparseRows[];
}

export class MeshMatrix extends SparseMatrix implements NodeMatrix {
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

  inverse(inner: InnerSolver = 'exact', shift?: Shift): Inverse {
    if (this.shortcut && inner === 'exact' && !shift) return symmetricInverse(this.shortcut());
    const { workspace, symmetric, solvers } = this;
    const { isDirichlet } = solvers;
    const { rows, start, index } = this.data;
    const values = workspace.copyOf(this.data.values);
    shift?.((i, j, value) => (values[findSorted(index, start[i], start[i + 1], j)] += value));
    if (inner === 'exact')
      return exactInverse(
        workspace,
        { ...this.data, values },
        solvers.analysis(symmetric),
        isDirichlet,
      );

    for (let i = 0; i < rows; i++) {
      for (let k = start[i]; k < start[i + 1]; k++)
        if (isDirichlet[i] || isDirichlet[index[k]]) values[k] = 0;
    }
    return multigrid(
      this.withValues(values),
      symmetric,
      inner === 'gmg' ? solvers.prolongations() : [],
    );
  }
}
