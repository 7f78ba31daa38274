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
