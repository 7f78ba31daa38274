/** The off-diagonal pattern of a symmetric matrix, as each row's distinct neighbours. */
export interface Pattern {
  size: number;
  start: Int32Array;
  neighbours: Int32Array;
}

/** The pattern with an entry for each pair, save loops and pairs that touch a skipped row. */
export function patternOfPairs(
  size: number,
  from: Int32Array,
  to: Int32Array,
  skipped: Uint8Array = new Uint8Array(size),
): Pattern {
  const counts = (k: number): boolean => from[k] !== to[k] && !skipped[from[k]] && !skipped[to[k]];
  const start = new Int32Array(size + 1);
  for (let k = 0; k < from.length; k++) {
    if (!counts(k)) continue;
    start[from[k] + 1]++;
    start[to[k] + 1]++;
  }
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const neighbours = new Int32Array(start[size]);
  const next = start.slice(0, size);
  for (let k = 0; k < from.length; k++) {
    if (!counts(k)) continue;
    neighbours[next[from[k]]++] = to[k];
    neighbours[next[to[k]]++] = from[k];
  }
  return withoutRepeats({ size, start, neighbours });
}

function withoutRepeats({ size, start, neighbours }: Pattern): Pattern {
  const seenIn = new Int32Array(size).fill(-1);
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const first = start[i];
    start[i] = kept;
    for (let k = first; k < start[i + 1]; k++) {
      const j = neighbours[k];
      if (seenIn[j] === i) continue;
      seenIn[j] = i;
      neighbours[kept++] = j;
    }
  }
  start[size] = kept;
  return { size, start, neighbours: neighbours.subarray(0, kept) };
}

export function withoutDiagonal(pattern: Pattern): Pattern {
  return patternWhere(pattern, (row, column) => row !== column);
}

export function patternWhere(
  { size, start, neighbours }: Pattern,
  isKept: (row: number, column: number) => boolean,
): Pattern {
  const newStart = new Int32Array(size + 1);
  const kept = new Int32Array(neighbours.length);
  for (let i = 0, filled = 0; i < size; newStart[++i] = filled) {
    for (let k = start[i]; k < start[i + 1]; k++)
      if (isKept(i, neighbours[k])) kept[filled++] = neighbours[k];
  }
  return { size, start: newStart, neighbours: kept.subarray(0, newStart[size]) };
}

/** For each row, the first row of its connected part. */
export function componentsOf({ size, start, neighbours }: Pattern): Int32Array {
  const [root, stack] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  for (let first = 0; first < size; first++) {
    if (root[first] >= 0) continue;
    root[first] = stack[0] = first;
    for (let height = 1; height > 0;) {
      const i = stack[--height];
      for (let k = start[i]; k < start[i + 1]; k++)
        if (root[neighbours[k]] < 0) root[(stack[height++] = neighbours[k])] = first;
    }
  }
  return root;
}
