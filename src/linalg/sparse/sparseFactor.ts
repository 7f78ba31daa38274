import type { Workspace } from '../../kernels/workspace.ts';
import { frontEntries, frontScratchEntries } from '../denseFactor.ts';
import { PivotError, type EntryVisitor } from '../operator.ts';
import type { Analysis } from './analysis.ts';

/** Integers in a supernode's record, and their places; see `kernels/assembly/supernodal.ts`. */
const RECORD = 4;
const [PIVOTS, ROWS, PANEL, CHILDREN] = [0, 1, 2, 3];

/**
 * Supernodal L D L' of a symmetric matrix. With block 1 the matrix must be positive definite. With
 * block 2, unknowns 2i and 2i + 1 form one pivot, which suits an indefinite optimality system.
 */
export class SparseFactor {
  private readonly count: number;
  private readonly supernodes: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  private readonly permuted: Float64Array;
  private readonly local: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Analysis,
  ) {
    this.count = analysis.parent.length;
    this.supernodes = workspace.integers(RECORD * (this.count + 1));
    this.rows = workspace.integers(analysis.rowStart[this.count]);
    this.values = workspace.vector(analysis.entries);
    this.permuted = workspace.vector(analysis.block * analysis.pattern.size);
    this.local = workspace.vector(analysis.largestFront);
    this.writeRecords();
    this.findRows();
  }

  /** Factors the matrix whose entries `list` hands over. They must lie in the analysed pattern. */
  decompose(list: (visit: EntryVisitor) => void): void {
    const { workspace, analysis } = this;
    this.values.fill(0);
    list((row, column, value) => {
      this.values[this.entry(this.place(row), this.place(column))] += value;
    });
    const failed = workspace.scoped(() => {
      const temporaries = [
        workspace.vector(frontEntries(analysis.largestFront)),
        workspace.vector(frontScratchEntries(analysis.largestFront)),
        workspace.vector(analysis.stackEntries),
        workspace.integers(this.count),
        workspace.integers(this.permuted.length),
      ].map((array) => workspace.address(array));
      return workspace.kernels.supernodalFactor(...this.kernelArguments(), ...temporaries);
    });
    if (failed >= 0) throw new PivotError(analysis.order[Math.floor(failed / analysis.block)]);
  }

  /** x = inv(A) b; the two may be the same vector. */
  solve(b: Float64Array, x: Float64Array): void {
    const { workspace, permuted } = this;
    for (let i = 0; i < permuted.length; i++) permuted[this.place(i)] = b[i];
    const vectors = [workspace.address(permuted), workspace.address(this.local)];
    workspace.kernels.supernodalSolve(...this.kernelArguments(), ...vectors);
    for (let i = 0; i < permuted.length; i++) x[i] = permuted[this.place(i)];
  }

  /** What was left of a diagonal entry when its turn came (block 1). */
  pivot(row: number): number {
    const place = this.place(row);
    return 1 / this.values[this.entry(place, place)];
  }

  private kernelArguments(): number[] {
    const { workspace } = this;
    const [rows, values] = [workspace.address(this.rows), workspace.address(this.values)];
    return [workspace.address(this.supernodes), this.count, rows, values, this.analysis.block];
  }

  private place(unknown: number): number {
    const { position, block } = this.analysis;
    return block === 1 ? position[unknown] : 2 * position[unknown >> 1] + (unknown & 1);
  }

  /** The index in `values` of the entry between two places. */
  private entry(a: number, b: number): number {
    const { rows, supernodes } = this;
    const row = Math.max(a, b);
    const column = Math.min(a, b);
    const record = RECORD * this.analysis.supernodeOf[column >> (this.analysis.block - 1)];
    const start = supernodes[record + ROWS];
    const size = supernodes[record + RECORD + ROWS] - start;
    let low = start;
    let high = start + size - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    if (rows[low] !== row) throw new Error('An entry lies outside the analysed pattern.');
    return supernodes[record + PANEL] + (column - rows[start]) * size + low - start;
  }

  private writeRecords(): void {
    const { block, firstColumn, rowStart, parent } = this.analysis;
    const { supernodes } = this;
    for (let s = 0, record = 0; s < this.count; s++, record += RECORD) {
      const pivots = block * (firstColumn[s + 1] - firstColumn[s]);
      const panel = pivots * (rowStart[s + 1] - rowStart[s]);
      supernodes[record + PIVOTS] = pivots;
      supernodes[record + RECORD + ROWS] = rowStart[s + 1];
      supernodes[record + RECORD + PANEL] = supernodes[record + PANEL] + panel;
      if (parent[s] >= 0) supernodes[RECORD * parent[s] + CHILDREN]++;
    }
  }

  /** Row i reaches every supernode on the paths from its entries; taken in turn, rows end sorted. */
  private findRows(): void {
    const { pattern, order, position, supernodeOf, parent, rowStart, block } = this.analysis;
    const { start, neighbours } = pattern;
    const { rows } = this;
    const next = Int32Array.from(rowStart);
    const latestRow = new Int32Array(this.count).fill(-1);
    const append = (s: number, i: number): void => {
      latestRow[s] = i;
      for (let c = 0; c < block; c++) rows[next[s]++] = block * i + c;
    };
    for (let i = 0; i < pattern.size; i++) {
      append(supernodeOf[i], i);
      for (let k = start[order[i]]; k < start[order[i] + 1]; k++) {
        const j = position[neighbours[k]];
        if (j > i) continue;
        for (let s = supernodeOf[j]; latestRow[s] !== i; s = parent[s]) append(s, i);
      }
    }
  }
}
