// How the work on a factor is cut up for threads. Disjoint subtrees are independent, and what is left follows them.
// The cut depends on the matrix alone, and so do the sums' last digits.

/** A factor with fewer entries is not worth cutting. */
const LEAST_ENTRIES = 100_000;
/** A subtree holds between these shares of the entries, and there are at most so many. */
const LARGEST_SHARE = 0.27;
const SMALLEST_SHARE = 0.03;
const MOST_SUBTREES = 8;

/** The supernodes from `first` up to `end`. */
export interface FactorPart {
  first: number;
  end: number;
  largestFront: number;
}

export interface FactorParts {
  subtrees: FactorPart[];
  /** The stretches between the subtrees, in their order. */
  rest: FactorPart[];
  /** Where each supernode's update lies until its parent takes it. Each subtree has a stack of its own, and the rest share one. */
  updateAt: Int32Array;
  updateEntries: number;
  /** The rows of the subtrees' roots that lie above them, with repeats. */
  rowsAbove: number;
}

/** For each supernode: its parent or -1, its pivots, and its other rows. */
export function cutFactor(parent: Int32Array, pivots: Int32Array, left: Int32Array): FactorParts {
  const partOf = (first: number, end: number): FactorPart => {
    let largestFront = 0;
    for (let s = first; s < end; s++) largestFront = Math.max(largestFront, pivots[s] + left[s]);
    return { first, end, largestFront };
  };
  const subtrees = findSubtrees(parent, pivots, left).map(([first, end]) => partOf(first, end));
  const inOrder = subtrees.toSorted((a, b) => a.first - b.first);
  const rest = [0, ...inOrder.map(({ end }) => end)]
    .map((first, k) => partOf(first, inOrder[k]?.first ?? parent.length))
    .filter(({ first, end }) => first < end);

  const updateAt = new Int32Array(parent.length);
  const stacked = new Float64Array(parent.length);
  let updateEntries = 0;
  for (const parts of [...subtrees.map((subtree) => [subtree]), rest]) {
    let top = updateEntries;
    const last = parts.at(-1)?.end ?? 0;
    for (const { first, end } of parts) {
      for (let s = first; s < end; s++) {
        const update = (left[s] * (left[s] + 1)) / 2;
        updateAt[s] = top -= stacked[s];
        top += update;
        updateEntries = Math.max(updateEntries, top);
        if (parent[s] >= 0 && parent[s] < last) stacked[parent[s]] += update;
      }
    }
  }
  const rowsAbove = subtrees.reduce((sum, { end }) => sum + left[end - 1], 0);
  return { subtrees, rest, updateAt, updateEntries, rowsAbove };
}

function findSubtrees(
  parent: Int32Array,
  pivots: Int32Array,
  left: Int32Array,
): [first: number, end: number][] {
  const entries = new Float64Array(parent.length);
  const size = new Int32Array(parent.length);
  let total = 0;
  for (let s = 0; s < parent.length; s++) {
    entries[s] += pivots[s] * (pivots[s] + left[s]);
    size[s]++;
    if (parent[s] < 0) total += entries[s];
    else {
      entries[parent[s]] += entries[s];
      size[parent[s]] += size[s];
    }
  }
  const roots: number[] = [];
  for (let s = 0; s < parent.length && total >= LEAST_ENTRIES; s++) {
    const fits = entries[s] <= LARGEST_SHARE * total && entries[s] >= SMALLEST_SHARE * total;
    if (fits && parent[s] >= 0 && entries[parent[s]] > LARGEST_SHARE * total) roots.push(s);
  }
  const largest = roots.sort((a, b) => entries[b] - entries[a]).slice(0, MOST_SUBTREES);
  // Threads take from both ends of the list, and should start with the large ones.
  const fromBothEnds = [
    ...largest.filter((_, k) => k % 2 === 0),
    ...largest.filter((_, k) => k % 2).reverse(),
  ];
  return fromBothEnds.map((root) => [root + 1 - size[root], root + 1]);
}
