import { frontEntries, frontScratchEntries } from '../denseFactor.ts';
import type { Pattern } from '../pattern.ts';
import { eliminationTree, type EliminationTree } from './eliminationTree.ts';
import { minimumDegreeOrder } from './minimumDegree.ts';

/** The shape of a factor. It is cheap even when the factor itself would never fit. */
export interface Analysis {
  pattern: Pattern;
  order: Int32Array;
  position: Int32Array;
  /** Unknowns for each row of the pattern, eliminated together as one pivot. */
  block: 1 | 2;
  /** Supernode s owns the columns from firstColumn[s] up to firstColumn[s + 1]. */
  firstColumn: Int32Array;
  supernodeOf: Int32Array;
  /** A supernode's parent, or -1. */
  parent: Int32Array;
  rowStart: Float64Array;
  entries: number;
  largestFront: number;
  stackEntries: number;
}

export function analyse(
  pattern: Pattern,
  block: 1 | 2 = 1,
  order: Int32Array = minimumDegreeOrder(pattern),
): Analysis {
  const tree = eliminationTree(pattern, order);
  const firstColumn = findSupernodes(tree);
  const count = firstColumn.length - 1;
  const supernodeOf = new Int32Array(pattern.size);
  for (let s = 0; s < count; s++) {
    for (let j = firstColumn[s]; j < firstColumn[s + 1]; j++) supernodeOf[j] = s;
  }

  const parent = new Int32Array(count);
  const rowStart = new Float64Array(count + 1);
  const childUpdates = new Float64Array(count);
  let [entries, largestFront, stack, stackEntries] = [0, 0, 0, 0];
  for (let s = 0; s < count; s++) {
    const last = firstColumn[s + 1] - 1;
    const pivots = block * (last + 1 - firstColumn[s]);
    const left = block * (tree.columnCount[last] - 1);
    const update = (left * (left + 1)) / 2;
    parent[s] = tree.parent[last] < 0 ? -1 : supernodeOf[tree.parent[last]];
    rowStart[s + 1] = rowStart[s] + pivots + left;
    entries += pivots * (pivots + left);
    largestFront = Math.max(largestFront, pivots + left);
    stack += update - childUpdates[s];
    stackEntries = Math.max(stackEntries, stack);
    if (parent[s] >= 0) childUpdates[parent[s]] += update;
  }
  const supernodes = { firstColumn, supernodeOf, parent, rowStart };
  const sizes = { entries, largestFront, stackEntries };
  return { pattern, block, order: tree.order, position: tree.position, ...supernodes, ...sizes };
}

/** Chains of columns with the same rows, or so nearly that a few stored zeros buy dense speed. */
function findSupernodes({ parent, columnCount }: EliminationTree): Int32Array {
  const firstColumn = new Int32Array(parent.length + 1);
  let count = 0;
  let nonzeros = 0;
  for (let j = 0; j < parent.length; j++) {
    nonzeros += columnCount[j];
    const width = j + 2 - firstColumn[count];
    if (parent[j] === j + 1) {
      const stored = (width * (width - 1)) / 2 + width * columnCount[j + 1];
      const zeroShare = 1 - (nonzeros + columnCount[j + 1]) / stored;
      if (zeroShare <= (width <= 4 ? 0.35 : width <= 32 ? 0.15 : 0.05)) continue;
    }
    firstColumn[++count] = j + 1;
    nonzeros = 0;
  }
  return firstColumn.subarray(0, count + 1);
}

/** The workspace that a `SparseFactor` takes, its temporary fronts included. */
export function factorBytes(analysis: Analysis): number {
  const { pattern, block, parent, rowStart, entries, largestFront, stackEntries } = analysis;
  const unknowns = block * pattern.size;
  const fronts = frontEntries(largestFront) + frontScratchEntries(largestFront) + stackEntries;
  const integers = 5 * (parent.length + 1) + rowStart[parent.length] + unknowns;
  return 8 * (entries + fronts + unknowns + largestFront) + 4 * integers;
}
