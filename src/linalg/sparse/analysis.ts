import { frontEntries, frontScratchEntries } from '../denseFactor.ts';
import type { Pattern } from '../pattern.ts';
import { eliminationTree, type EliminationTree } from './eliminationTree.ts';
import { cutFactor, type FactorParts } from './factorParts.ts';
import { minimumDegreeOrder } from './minimumDegree.ts';

/** The shape of a factor. It is cheap even when the factor itself would never fit. */
export interface Analysis {
  pattern: Pattern;
  order: Int32Array;
  position: Int32Array;
  /** The unknowns in each row of the pattern, 1 or 2, which form one pivot. All 1 if not given. */
  widths?: Uint8Array;
  /** A single pivot may be negative. The order must then see to it that none is zero. */
  isIndefinite?: boolean;
  /** Where each column's unknowns start in the factor. */
  offset: Int32Array;
  /** Supernode s owns the columns from firstColumn[s] up to firstColumn[s + 1]. */
  firstColumn: Int32Array;
  supernodeOf: Int32Array;
  /** A supernode's parent, or -1. */
  parent: Int32Array;
  rowStart: Float64Array;
  entries: number;
  largestFront: number;
  parts: FactorParts;
}

export function analyse(
  pattern: Pattern,
  order: Int32Array = minimumDegreeOrder(pattern),
  widths?: Uint8Array,
): Analysis {
  const tree = eliminationTree(pattern, order, widths);
  const offset = new Int32Array(pattern.size + 1);
  for (let j = 0; j < pattern.size; j++)
    offset[j + 1] = offset[j] + (widths ? widths[tree.order[j]] : 1);
  const firstColumn = findSupernodes(tree, offset);
  const count = firstColumn.length - 1;
  const supernodeOf = new Int32Array(pattern.size);
  for (let s = 0; s < count; s++) {
    for (let j = firstColumn[s]; j < firstColumn[s + 1]; j++) supernodeOf[j] = s;
  }

  const parent = new Int32Array(count);
  const rowStart = new Float64Array(count + 1);
  const pivots = new Int32Array(count);
  const left = new Int32Array(count);
  let entries = 0;
  let largestFront = 0;
  for (let s = 0; s < count; s++) {
    const last = firstColumn[s + 1] - 1;
    pivots[s] = offset[last + 1] - offset[firstColumn[s]];
    left[s] = tree.columnCount[last] - (offset[last + 1] - offset[last]);
    parent[s] = tree.parent[last] < 0 ? -1 : supernodeOf[tree.parent[last]];
    rowStart[s + 1] = rowStart[s] + pivots[s] + left[s];
    entries += pivots[s] * (pivots[s] + left[s]);
    largestFront = Math.max(largestFront, pivots[s] + left[s]);
  }
  const supernodes = { firstColumn, supernodeOf, parent, rowStart };
  const sizes = { entries, largestFront, parts: cutFactor(parent, pivots, left) };
  return {
    pattern,
    widths,
    offset,
    order: tree.order,
    position: tree.position,
    ...supernodes,
    ...sizes,
  };
}

/** Chains of columns with the same rows, or so nearly that a few stored zeros buy dense speed. */
function findSupernodes({ parent, columnCount }: EliminationTree, offset: Int32Array): Int32Array {
  const firstColumn = new Int32Array(parent.length + 1);
  let count = 0;
  let zeros = 0;
  for (let j = 0; j < parent.length; j++) {
    if (parent[j] === j + 1) {
      // Taking the next column in gives the columns so far all of its rows.
      const width = offset[j + 1] - offset[firstColumn[count]];
      zeros += width * (columnCount[j + 1] - columnCount[j] + offset[j + 1] - offset[j]);
      const stored = (width * (width + 1)) / 2 + (width + 1) * columnCount[j + 1];
      if (zeros <= stored * (width < 4 ? 0.35 : width < 32 ? 0.15 : 0.05)) continue;
    }
    firstColumn[++count] = j + 1;
    zeros = 0;
  }
  return firstColumn.subarray(0, count + 1);
}

/** What a factorisation takes only while it runs. */
export function frontBytes({ largestFront, parts }: Analysis): number {
  const sizes = [largestFront, ...parts.subtrees.map((subtree) => subtree.largestFront)];
  return (
    8 *
    sizes.reduce(
      (sum, size) => sum + frontEntries(size) + frontScratchEntries(size) + 16,
      parts.updateEntries,
    )
  );
}

/** The workspace that a `SparseFactor` takes, its temporary fronts included. */
export function factorBytes(analysis: Analysis): number {
  const { pattern, offset, parent, rowStart, entries, largestFront, parts } = analysis;
  const unknowns = offset[pattern.size];
  const ofParts = (parts.subtrees.length + 1) * (largestFront + parts.rowsAbove + 32);
  const integers = 6 * (parent.length + 1) + rowStart[parent.length] + 4 * unknowns;
  return frontBytes(analysis) + 8 * (entries + 3 * unknowns + ofParts) + 4 * integers;
}
