import type { Pattern } from '../pattern.ts';
import { findRoot, identity } from '../unionFind.ts';

/** An order of elimination in which every subtree is contiguous. Columns are places in it. */
export interface EliminationTree {
  order: Int32Array;
  /** The inverse of `order`. */
  position: Int32Array;
  /** -1 at a root. */
  parent: Int32Array;
  /** The unknowns in the rows of each column of the factor, its own included. */
  columnCount: Int32Array;
}

export function eliminationTree(
  pattern: Pattern,
  givenOrder: Int32Array,
  widths?: Uint8Array,
): EliminationTree {
  const givenParent = parents(pattern, givenOrder, inverse(givenOrder));
  const renumbered = postorder(givenParent);
  const order = new Int32Array(pattern.size);
  const parent = new Int32Array(pattern.size);
  for (let j = 0; j < pattern.size; j++) {
    order[renumbered[j]] = givenOrder[j];
    parent[renumbered[j]] = givenParent[j] < 0 ? -1 : renumbered[givenParent[j]];
  }
  const position = inverse(order);
  return {
    order,
    position,
    parent,
    columnCount: columnCounts(pattern, order, position, parent, widths),
  };
}

function inverse(permutation: Int32Array): Int32Array {
  const result = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) result[permutation[i]] = i;
  return result;
}

/** Liu's algorithm: column j adopts the subtrees of its earlier neighbours. */
function parents(pattern: Pattern, order: Int32Array, position: Int32Array): Int32Array {
  const { size, start, neighbours } = pattern;
  const parent = new Int32Array(size).fill(-1);
  const link = identity(size);
  for (let j = 0; j < size; j++) {
    for (let k = start[order[j]]; k < start[order[j] + 1]; k++) {
      const earlier = position[neighbours[k]];
      if (earlier > j) continue;
      const root = findRoot(link, earlier);
      if (root !== j) parent[root] = link[root] = j;
    }
  }
  return parent;
}

/** Each column's place in a postorder: a subtree takes a block of places, with its root last. */
function postorder(parent: Int32Array): Int32Array {
  const size = parent.length;
  const subtree = new Int32Array(size).fill(1);
  for (let j = 0; j < size; j++) if (parent[j] >= 0) subtree[parent[j]] += subtree[j];
  const place = new Int32Array(size);
  // The last place still free below each column, shifted by one to give the roots a slot.
  const lastFree = new Int32Array(size + 1);
  lastFree[0] = size - 1;
  for (let j = size - 1; j >= 0; j--) {
    place[j] = lastFree[parent[j] + 1];
    lastFree[parent[j] + 1] -= subtree[j];
    lastFree[j + 1] = place[j] - 1;
  }
  return place;
}

/**
 * Counts without forming the factor (Gilbert, Ng and Peyton, 1994). Row i of the factor is the
 * union of the tree paths from its entries up to i. Put +1 at each entry, and -1 where its path
 * meets the previous entry's and above i; a column's count is then the sum over its subtree.
 */
function columnCounts(
  { size, start, neighbours }: Pattern,
  order: Int32Array,
  position: Int32Array,
  parent: Int32Array,
  widths?: Uint8Array,
): Int32Array {
  const widthOf = (column: number): number => (widths ? widths[order[column]] : 1);
  const count = new Int32Array(size);
  const previousEntry = new Int32Array(size).fill(-1);
  const link = identity(size);
  for (let j = 0; j < size; j++) {
    if (previousEntry[j] < 0) count[j] += widthOf(j);
    for (let k = start[order[j]]; k < start[order[j] + 1]; k++) {
      const i = position[neighbours[k]];
      if (i < j) continue;
      count[j] += widthOf(i);
      if (previousEntry[i] >= 0) count[findRoot(link, previousEntry[i])] -= widthOf(i);
      previousEntry[i] = j;
    }
    if (parent[j] < 0) continue;
    count[parent[j]] -= widthOf(j);
    link[j] = parent[j];
  }
  for (let j = 0; j < size; j++) if (parent[j] >= 0) count[parent[j]] += count[j];
  return count;
}
