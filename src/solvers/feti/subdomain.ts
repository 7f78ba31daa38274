// One subdomain's factors and solves. Its unknowns are I (interior), D (dual) and P (primal), in
// that order, and B stands for I and D together.
import type { Workspace } from '../../kernels/workspace.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import { SparseFactor } from '../../linalg/sparse/sparseFactor.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import type { LocalShape } from './localShape.ts';

/** Alignment, and the objects that hold the arrays. */
const OVERHEAD_BYTES = 3000;

/** Vectors in the workspace, as long as the largest subdomain, which all subdomains use in turn. */
export type Scratch = [Float64Array, Float64Array, Float64Array];

export class Subdomain {
  static bytes(shape: LocalShape): number {
    const { dual, primal, borderEntries, factorBytes } = shape;
    const border = SparseMatrix.bytes(dual + primal, borderEntries);
    const coarse = 8 * (dual + primal) * primal;
    return factorBytes.kept + border + coarse + 8 * dual + OVERHEAD_BYTES;
  }

  private readonly neumann: SparseFactor;
  private readonly dirichlet?: SparseFactor;
  private readonly dualRows: SparseMatrix;
  private readonly primalRows: SparseMatrix;
  /** The rows D of -inv(K_BB) K_BP, column after column. */
  private readonly coarseBasis: Float64Array;
  /** The rows D of the latest `forward` solve. */
  private readonly partial: Float64Array;

  /** `blocks` come from `LocalAssembly.assemble`. */
  constructor(
    private readonly workspace: Workspace,
    private readonly scratch: Scratch,
    private readonly shape: LocalShape,
    blocks: Float64Array,
  ) {
    const { interior, dual, primal } = shape;
    this.neumann = this.factorLeading(shape.neumann, blocks);
    this.dirichlet = shape.dirichlet && this.factorLeading(shape.dirichlet, blocks);
    this.dualRows = this.rowsOf(interior, dual, blocks);
    this.primalRows = this.rowsOf(interior + dual, primal, blocks);
    this.coarseBasis = workspace.vector(dual * primal);
    this.partial = workspace.vector(dual);
  }

  /** Finds the coarse basis, and with it out = K_PP - K_PB inv(K_BB) K_BP. */
  coarseBlock(out: Float64Array): void {
    const { interior, dual, primal } = this.shape;
    const [x, product] = this.scratch;
    for (let j = 0; j < primal; j++) {
      this.clear(x);
      const { start, index, values } = this.primalRows.data;
      for (let k = start[j]; k < start[j + 1] && index[k] < interior + dual; k++)
        x[index[k]] = -values[k];
      this.neumann.solve(x, x);
      x[interior + dual + j] = 1;
      this.primalRows.multiply(x, product);
      copy(x, interior, this.coarseBasis, j * dual, dual);
      copy(product, 0, out, j * primal, primal);
    }
  }

  /** Solves K_BB z = f with the corners held at zero, and gives their load, out = -K_PB z. */
  forward(out: Float64Array, dualLoad: Float64Array, interiorLoad?: Float64Array): void {
    const { interior, dual, primal } = this.shape;
    const [x, product] = this.scratch;
    this.clear(x);
    if (interiorLoad) x.set(interiorLoad);
    x.set(dualLoad, interior);
    this.neumann.solve(x, x);
    copy(x, interior, this.partial, 0, dual);
    this.primalRows.multiply(x, product, -1);
    copy(product, 0, out, 0, primal);
  }

  /** The rows D of that solution, with the corners moved to their values. */
  backward(out: Float64Array, corners: Float64Array): void {
    const { coarseBasis } = this;
    const { dual, primal } = this.shape;
    out.set(this.partial);
    // The unknowns come in pairs.
    for (let j = 0; j < primal; j += 2) {
      const state = corners[j];
      const adjoint = corners[j + 1];
      for (let i = 0, at = j * dual; i < dual; i++, at++)
        out[i] += state * coarseBasis[at] + adjoint * coarseBasis[at + dual];
    }
  }

  /** out = (K_DD - K_DI inv(K_II) K_ID) w, or K_DD w without a factor of K_II. */
  schur(out: Float64Array, w: Float64Array): void {
    const [x, product] = this.scratch;
    this.extend(w, x);
    this.dualRows.multiply(x, product);
    copy(product, 0, out, 0, out.length);
  }

  /** The rows I of the solution. With a factor of K_II they follow a `shift` of the rows D. */
  interior(
    out: Float64Array,
    dualLoad: Float64Array,
    interiorLoad: Float64Array,
    corners: Float64Array,
    shift: Float64Array,
  ): void {
    const [x, given, extended] = this.scratch;
    this.extend(shift, extended);
    x.set(interiorLoad);
    x.set(dualLoad, out.length);
    given.set(corners);
    this.primalRows.transposedAdd(given, x, -1);
    this.neumann.solve(x, x);
    for (let i = 0; i < out.length; i++) out[i] = x[i] + extended[i];
  }

  /** x = (-inv(K_II) K_ID w, w, 0) */
  private extend(w: Float64Array, x: Float64Array): void {
    const { interior, dual, primal } = this.shape;
    this.clear(x);
    if (this.dirichlet) {
      const given = this.scratch[1];
      given.set(w);
      this.dualRows.transposedAdd(given, x, -1);
      this.dirichlet.solve(x, x);
      x.fill(0, interior + dual, interior + dual + primal);
    }
    x.set(w, interior);
  }

  private clear(x: Float64Array): void {
    x.fill(0, 0, 2 * this.shape.coupled.rows);
  }

  private factorLeading(analysis: Analysis, blocks: Float64Array): SparseFactor {
    const { start, index } = this.shape.coupled;
    const factor = new SparseFactor(this.workspace, analysis);
    factor.decompose((visit) => {
      for (let i = 0; i < analysis.pattern.size; i++) {
        for (let k = start[i]; k < start[i + 1] && index[k] <= i; k++) {
          for (let entry = 0; entry < 4; entry++) {
            const row = 2 * i + (entry >> 1);
            const column = 2 * index[k] + (entry & 1);
            const value = blocks[4 * k + entry];
            if (column <= row && value !== 0) visit(row, column, value);
          }
        }
      }
    });
    return factor;
  }

  private rowsOf(first: number, rows: number, blocks: Float64Array): SparseMatrix {
    const { workspace } = this;
    const { coupled } = this.shape;
    const entries = 4 * (coupled.start[(first + rows) / 2] - coupled.start[first / 2]);
    const start = workspace.integers(rows + 1);
    const index = workspace.integers(entries);
    const values = workspace.vector(entries);
    for (let row = 0, filled = 0; row < rows; start[++row] = filled) {
      const node = (first + row) >> 1;
      for (let k = coupled.start[node]; k < coupled.start[node + 1]; k++) {
        for (let side = 0; side < 2; side++) {
          const value = blocks[4 * k + 2 * (row & 1) + side];
          if (value === 0) continue;
          index[filled] = 2 * coupled.index[k] + side;
          values[filled++] = value;
        }
      }
    }
    return new SparseMatrix(workspace, { rows, columns: 2 * coupled.rows, start, index, values });
  }
}

/** For short stretches a loop is quicker than a view. */
function copy(
  from: Float64Array,
  at: number,
  to: Float64Array,
  place: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) to[place + i] = from[at + i];
}
