import type { Workspace } from '../../kernels/workspace.ts';
import { frontEntries, frontScratchEntries } from '../denseFactor.ts';
import { PivotError, type EntryVisitor } from '../operator.ts';
import type { Analysis } from './analysis.ts';
import { findSorted, type SparseRows } from './sparseRows.ts';

/** Integers in a supernode's record and in a part's, and their places; see `kernels/assembly/supernodal.ts`. */
const RECORD = 6;
const [PIVOTS, ROWS, PANEL, CHILD, SIBLING, UPDATE] = [0, 1, 2, 3, 4, 5];
const PART = 6;
const [FRONT, SCRATCH] = [2, 3];

/**
 * Supernodal L D L' of a symmetric matrix. The unknowns are numbered row after row of the pattern.
 * A row of one unknown must give a positive pivot, unless the analysis says otherwise. A row of two is one 2 x 2 pivot, which suits an
 * indefinite optimality system.
 */
export class SparseFactor {
  private readonly count: number;
  private readonly supernodes: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  private readonly inverses: Float64Array;
  private readonly permuted: Float64Array;
  /** The subtrees, and then the rest. */
  private readonly parts: Int32Array;
  private readonly slots: Int32Array;
  /** Each unknown's place in the factor, and each place's unknown, supernode and pivot size. */
  private readonly place: Int32Array;
  private readonly unknownAt: Int32Array;
  private readonly supernodeAt: Int32Array;
  private readonly widths: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Analysis,
  ) {
    this.count = analysis.parent.length;
    this.supernodes = workspace.integers(RECORD * (this.count + 1));
    this.rows = workspace.integers(analysis.rowStart[this.count]);
    this.values = workspace.uncleared(() => workspace.vector(analysis.entries));
    const unknowns = analysis.offset[analysis.pattern.size];
    this.inverses = workspace.vector(2 * unknowns);
    this.permuted = workspace.vector(unknowns);
    this.place = workspace.integers(unknowns);
    this.unknownAt = workspace.integers(unknowns);
    this.supernodeAt = new Int32Array(unknowns);
    this.widths = workspace.integers(unknowns);
    this.slots = workspace.integers(analysis.parts.subtrees.length > 0 ? unknowns : 0);
    this.placeUnknowns();
    this.writeRecords();
    this.findRows();
    this.parts = this.listParts();
  }

  /** `list` hands over each off-diagonal pair once, in either order, within the analysed pattern. */
  decompose(list: (visit: EntryVisitor) => void): void {
    this.workspace.zero(this.values);
    list((row, column, value) => {
      this.values[this.entry(this.place[row], this.place[column])] += value;
    });
    this.eliminate();
  }

  /** Likewise for a symmetric matrix with both its triangles, whose `skipped` rows and columns become the identity's. */
  decomposeRows({ start, index, values: given }: SparseRows, skipped: Uint8Array): void {
    const { supernodes, rows, values, place, unknownAt } = this;
    const inFront = new Int32Array(place.length);
    this.workspace.zero(this.values);
    for (let record = 0; record < RECORD * this.count; record += RECORD) {
      const first = supernodes[record + ROWS];
      const size = supernodes[record + RECORD + ROWS] - first;
      for (let i = 0; i < size; i++) inFront[rows[first + i]] = i;
      for (let j = 0; j < supernodes[record + PIVOTS]; j++) {
        const column = supernodes[record + PANEL] + j * size;
        const pivot = rows[first + j];
        const row = unknownAt[pivot];
        if (skipped[row]) values[column + j] = 1;
        else
          for (let k = start[row]; k < start[row + 1]; k++) {
            const other = place[index[k]];
            if (other >= pivot && !skipped[index[k]]) values[column + inFront[other]] += given[k];
          }
      }
    }
    this.eliminate();
  }

  /** x = inv(A) b; the two may be the same vector. */
  solve(b: Float64Array, x: Float64Array): void {
    const { workspace, permuted, analysis } = this;
    const { kernels } = workspace;
    const shared = analysis.parts.subtrees.length;
    const all = this.parts.length / PART;
    const given = this.kernelArguments();
    const [parts, supernodes, rows, values] = given;
    const vector = workspace.address(permuted);
    const slots = workspace.address(this.slots);
    workspace.gather(permuted, b, this.unknownAt);
    if (shared > 0) {
      workspace.run('supernodalForward', shared, analysis.entries, ...given, vector, slots);
      kernels.supernodalJoin(shared, parts, supernodes, rows, vector, slots);
    }
    kernels.supernodalForward(shared, all, ...given, vector, slots);
    kernels.supernodalBackward(shared, all, parts, supernodes, rows, values, vector);
    if (shared > 0)
      workspace.run(
        'supernodalBackward',
        shared,
        analysis.entries,
        parts,
        supernodes,
        rows,
        values,
        vector,
      );
    workspace.gather(x, permuted, this.place);
  }

  /** What was left of a diagonal entry when its turn came. */
  pivot(row: number): number {
    return 1 / this.inverses[2 * this.place[row]];
  }

  private eliminate(): void {
    const { workspace, analysis, parts } = this;
    const { subtrees, updateEntries } = analysis.parts;
    const all = parts.length / PART;
    const failed = workspace.scoped(() => {
      const roomFor = (size: number, first: number, end: number): void => {
        const front = workspace.address(workspace.vector(frontEntries(size)));
        const scratch = workspace.address(workspace.vector(frontScratchEntries(size)));
        for (let k = first; k < end; k++) {
          parts[PART * k + FRONT] = front;
          parts[PART * k + SCRATCH] = scratch;
        }
      };
      subtrees.forEach(({ largestFront }, k) => roomFor(largestFront, k, k + 1));
      roomFor(analysis.largestFront, subtrees.length, all);
      const updates = workspace.uncleared(() => workspace.vector(updateEntries));
      const failures = workspace.integers(all);
      const given = [
        ...this.kernelArguments(),
        workspace.address(updates),
        workspace.address(failures),
        Number(analysis.isIndefinite ?? false),
      ];
      if (subtrees.length > 0)
        workspace.run('supernodalFactor', subtrees.length, analysis.entries, ...given);
      for (let k = subtrees.length; k < all && !failures.some(Boolean); k++)
        workspace.kernels.supernodalFactor(k, k + 1, ...given);
      return failures.find(Boolean);
    });
    if (failed) throw new PivotError(this.unknownAt[failed - 1]);
  }

  private kernelArguments(): number[] {
    const { workspace } = this;
    return [
      workspace.address(this.parts),
      workspace.address(this.supernodes),
      workspace.address(this.rows),
      workspace.address(this.values),
      this.analysis.widths ? workspace.address(this.widths) : 0,
      workspace.address(this.inverses),
    ];
  }

  private listParts(): Int32Array {
    const { workspace, supernodes, rows, slots, analysis } = this;
    const { subtrees, rest, rowsAbove } = analysis.parts;
    let slot = 0;
    for (const { end } of subtrees) {
      const root = RECORD * (end - 1);
      const above = supernodes[root + ROWS] + supernodes[root + PIVOTS];
      for (let k = above; k < supernodes[root + RECORD + ROWS]; k++) slots[rows[k]] = slot++;
    }
    const room = (length: number): number => workspace.address(workspace.vector(length));
    const local = room(analysis.largestFront + 1);
    return workspace.copyOfIntegers(
      Int32Array.of(
        ...subtrees.flatMap(({ first, end, largestFront }) => [
          first,
          end,
          0,
          0,
          room(largestFront + 1),
          room(rowsAbove),
        ]),
        ...rest.flatMap(({ first, end }) => [first, end, 0, 0, local, 0]),
      ),
    );
  }

  private placeUnknowns(): void {
    const { position, offset, supernodeOf } = this.analysis;
    for (let row = 0, unknown = 0; row < position.length; row++) {
      const j = position[row];
      this.widths[offset[j]] = offset[j + 1] - offset[j];
      for (let place = offset[j]; place < offset[j + 1]; place++) {
        this.unknownAt[place] = unknown;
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
    const { offset, firstColumn, rowStart, parent, parts } = this.analysis;
    const { supernodes } = this;
    for (let s = 0; s < this.count; s++) supernodes[RECORD * s + CHILD] = -1;
    for (let s = 0, record = 0; s < this.count; s++, record += RECORD) {
      const pivots = offset[firstColumn[s + 1]] - offset[firstColumn[s]];
      const panel = pivots * (rowStart[s + 1] - rowStart[s]);
      supernodes[record + PIVOTS] = pivots;
      supernodes[record + RECORD + ROWS] = rowStart[s + 1];
      supernodes[record + RECORD + PANEL] = supernodes[record + PANEL] + panel;
      supernodes[record + UPDATE] = parts.updateAt[s];
      if (parent[s] < 0) continue;
      supernodes[record + SIBLING] = supernodes[RECORD * parent[s] + CHILD];
      supernodes[RECORD * parent[s] + CHILD] = s;
    }
  }

  /** Row i reaches every supernode on the paths from its entries; taken in turn, rows end sorted. */
  private findRows(): void {
    const { pattern, order, position, supernodeOf, parent, rowStart, offset } = this.analysis;
    const { start, neighbours } = pattern;
    const { rows } = this;
    const next = new Int32Array(rowStart);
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
