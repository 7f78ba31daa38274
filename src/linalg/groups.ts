/** Lists of integers, one after another: list g runs from start[g] up to start[g + 1]. */
export interface Groups {
  start: Int32Array;
  members: Int32Array;
}

/** The indices that have each label, in rising order. */
export function groupByLabel(labels: Int32Array, count: number): Groups {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < labels.length; i++) start[labels[i] + 1]++;
  for (let g = 0; g < count; g++) start[g + 1] += start[g];
  const [members, next] = [new Int32Array(labels.length), start.slice()];
  for (let i = 0; i < labels.length; i++) members[next[labels[i]]++] = i;
  return { start, members };
}

export function membersOf({ start, members }: Groups, group: number): Int32Array {
  return members.subarray(start[group], start[group + 1]);
}

/** The lists one after another, in a new array of their `Kind`. */
export function concatenate<List extends Uint8Array | Int32Array | Float64Array>(
  Kind: new (length: number) => NoInfer<List>,
  lists: List[],
): List {
  const all = new Kind(lists.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const list of lists) {
    all.set(list, filled);
    filled += list.length;
  }
  return all;
}

export function groupCount({ start }: Groups): number {
  return start.length - 1;
}

export function groupsFrom(lists: number[][]): Groups {
  const start = new Int32Array(lists.length + 1);
  for (let g = 0; g < lists.length; g++) start[g + 1] = start[g] + lists[g].length;
  const members = new Int32Array(start[lists.length]);
  for (let g = 0; g < lists.length; g++)
    for (let k = 0; k < lists[g].length; k++) members[start[g] + k] = lists[g][k];
  return { start, members };
}

/** The indices below `count` that `holds` accepts, in rising order. */
export function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let filled = 0;
  for (let index = 0; index < count; index++) if (holds(index)) found[filled++] = index;
  return found.slice(0, filled);
}
