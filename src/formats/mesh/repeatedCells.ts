import { scramble } from '../../domain/random.ts';
import { groupCount, membersOf, type Groups } from '../../linalg/groups.ts';

/** Calls `visit` with each of some cells that has the same corners as an earlier one of them, and with that one. */
export function forEachRepeat(
  cells: Groups,
  among: Int32Array,
  visit: (cell: number, first: number) => void,
): void {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * among.length + 2))).fill(-1);
  const { start, members } = cells;
  const isSame = (a: number, b: number): boolean => {
    if (start[a + 1] - start[a] !== start[b + 1] - start[b]) return false;
    const sorted = membersOf(cells, a).toSorted();
    return membersOf(cells, b)
      .toSorted()
      .every((corner, k) => corner === sorted[k]);
  };
  const hashes = new Int32Array(groupCount(cells));
  for (const cell of among) {
    // A sum does not depend on the corners' order.
    for (let k = start[cell]; k < start[cell + 1]; k++) hashes[cell] += scramble(members[k] + 1);
    let slot = scramble(hashes[cell]) & (slots.length - 1);
    while (slots[slot] >= 0 && !(hashes[slots[slot]] === hashes[cell] && isSame(slots[slot], cell)))
      slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] >= 0) visit(cell, slots[slot]);
    else slots[slot] = cell;
  }
}
