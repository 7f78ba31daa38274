import type { Workspace } from '../../kernels/workspace.ts';
import { frontEntries, frontScratchEntries } from '../denseFactor.ts';
import { PivotError, type EntryVisitor } from '../operator.ts';
import type { Analysis } from './analysis.ts';
import { findSorted } from './sparseRows.ts';

/** Integers in a supernode's record, and their places; see `kernels/assembly/supernodal.ts`. */
const RECORD = 4;
const [PIVOTS, ROWS, PANEL, CHILDREN] = [0, 1, 2, 3];

/**
 * Supernodal L D L' of a symmetric matrix. The unknowns are numbered row after row of the pattern.
 * A row of one unknown must give a positive pivot. A row of two is one 2 x 2 pivot, which suits an
 * indefinite optimality system.
 */
export class SparseFactor {
  private readonly count: number;
  private readonly supernodes: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  private readonly permuted: Float64Array;
  private readonly local: Float64Array;
  /** Each unknown's place in the factor, and each place's supernode and pivot size. */
  private readonly place: Int32Array;
  private readonly supernodeAt: Int32Array;
  private readonly widths: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Analysis,
  ) {
    this.count = analysis.parent.length;
    this.supernodes = workspace.integers(RECORD * (this.count + 1));
    this.rows = workspace.integers(analysis.rowStart[this.count]);
    this.values = workspace.vector(analysis.entries);
    const unknowns = analysis.offset[analysis.pattern.size];
    this.permuted = workspace.vector(unknowns);
    this.place = new Int32Array(unknowns);
    this.supernodeAt = new Int32Array(unknowns);
    this.widths = workspace.integers(unknowns);
    this.local = workspace.vector(analysis.largestFront);
    this.placeUnknowns();
    this.writeRecords();
    this.findRows();
  }

  /** `list` hands over each off-diagonal pair once, in either order, within the analysed pattern. */
  decompose(list: (visit: EntryVisitor) => void): void {
    const { workspace, analysis } = this;
    this.values.fill(0);
    list((row, column, value) => {
      this.values[this.entry(this.place[row], this.place[column])] += value;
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
    if (failed >= 0) throw new PivotError(this.place.indexOf(failed));
  }

  /** x = inv(A) b; the two may be the same vector. */
  solve(b: Float64Array, x: Float64Array): void {
    const { workspace, permuted } = this;
    for (let i = 0; i < permuted.length; i++) permuted[this.place[i]] = b[i];
    const vectors = [workspace.address(permuted), workspace.address(this.local)];
    workspace.kernels.supernodalSolve(...this.kernelArguments(), ...vectors);
    for (let i = 0; i < permuted.length; i++) x[i] = permuted[this.place[i]];
  }

  /** What was left of a diagonal entry when its turn came. */
  pivot(row: number): number {
    const place = this.place[row];
    return 1 / this.values[this.entry(place, place)];
  }

  private kernelArguments(): number[] {
    const { workspace } = this;
    const [rows, values] = [workspace.address(this.rows), workspace.address(this.values)];
    return [
      workspace.address(this.supernodes),
      this.count,
      rows,
      values,
      this.analysis.widths ? workspace.address(this.widths) : 0,
    ];
  }

  private placeUnknowns(): void {
    const { position, offset, supernodeOf } = this.analysis;
    for (let row = 0, unknown = 0; row < position.length; row++) {
      const j = position[row];
      this.widths[offset[j]] = offset[j + 1] - offset[j];
      for (let place = offset[j]; place < offset[j + 1]; place++) {
        this.place[unknown++] = place;
        this.supernodeAt[place] = supernodeOf[j];
      }
    }
  }

  /** The index in `values` of the entry between two places. */
  private entry(a: number, b: number): number {
    const { rows, supernodes } = this;
    const row = Math.max(a, b);
    const column = Math.min(a, b);
    const record = RECORD * this.supernodeAt[column];
    const start = supernodes[record + ROWS];
    const size = supernodes[record + RECORD + ROWS] - start;
    return (
      supernodes[record + PANEL] +
      (column - rows[start]) * size +
      findSorted(rows, start, start + size, row) -
      start
    );
  }

  private writeRecords(): void {
    const { offset, firstColumn, rowStart, parent } = this.analysis;
    const { supernodes } = this;
    for (let s = 0, record = 0; s < this.count; s++, record += RECORD) {
      const pivots = offset[firstColumn[s + 1]] - offset[firstColumn[s]];
      const panel = pivots * (rowStart[s + 1] - rowStart[s]);
      supernodes[record + PIVOTS] = pivots;
      supernodes[record + RECORD + ROWS] = rowStart[s + 1];
      supernodes[record + RECORD + PANEL] = supernodes[record + PANEL] + panel;
      if (parent[s] >= 0) supernodes[RECORD * parent[s] + CHILDREN]++;
    }
  }

  /** Row i reaches every supernode on the paths from its entries; taken in turn, rows end sorted. */
  private findRows(): void {
    const { pattern, order, position, supernodeOf, parent, rowStart, offset } = this.analysis;
    const { start, neighbours } = pattern;
    const { rows } = this;
    const next = Int32Array.from(rowStart);
    const latestRow = new Int32Array(this.count).fill(-1);
    const append = (s: number, i: number): void => {
      latestRow[s] = i;
      for (let place = offset[i]; place < offset[i + 1]; place++) rows[next[s]++] = place;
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
