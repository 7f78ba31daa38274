import { scramble } from '../random.ts';

/** More than any mesh's nodes. */
const NO_NODE = 2 ** 26;

/** Writes a face's three lowest nodes, in rising order. A face with fewer ends in `NO_NODE`. */
export function writeLowestThree(
  nodes: ArrayLike<number>,
  first: number,
  corners: number[],
  out: Int32Array,
  at: number,
): void {
  let a = NO_NODE;
  let b = a;
  let c = a;
  for (let k = 0; k < corners.length; k++) {
    const node = nodes[first + corners[k]];
    c = Math.min(c, Math.max(b, node));
    b = Math.min(b, Math.max(a, node));
    a = Math.min(a, node);
  }
  out[at] = a;
  out[at + 1] = b;
  out[at + 2] = c;
}

/** Numbers edges or faces in the order in which they are first met. A face's three lowest nodes name it. */
export class FaceTable {
  count = 0;
  private keys = new Int32Array(3 * 64);
  private slots = new Int32Array(128).fill(-1);

  /** The number of the face made of `corners` of the cell that starts at `first` in `nodes`. */
  add(nodes: ArrayLike<number>, first: number, corners: number[]): number {
    const slot = this.locate(nodes, first, corners);
    if (this.slots[slot] >= 0) return this.slots[slot];
    this.slots[slot] = this.count++;
    if (3 * this.count === this.keys.length) this.grow();
    return this.count - 1;
  }

  /** -1 if it has not been added. */
  find(nodes: ArrayLike<number>, first: number, corners: number[]): number {
    return this.slots[this.locate(nodes, first, corners)];
  }

  /** Writes the key where a new one would go, and returns its slot. */
  private locate(nodes: ArrayLike<number>, first: number, corners: number[]): number {
    const at = 3 * this.count;
    writeLowestThree(nodes, first, corners, this.keys, at);
    return this.slotOf(at);
  }

  private slotOf(at: number): number {
    const { keys, slots } = this;
    const mask = slots.length - 1;
    let slot =
      scramble(scramble(keys[at]) ^ Math.imul(keys[at + 1], 0x9e3779b1) ^ keys[at + 2]) & mask;
    for (; slots[slot] >= 0; slot = (slot + 1) & mask) {
      const other = 3 * slots[slot];
      if (
        keys[other] === keys[at] &&
        keys[other + 1] === keys[at + 1] &&
        keys[other + 2] === keys[at + 2]
      )
        break;
    }
    return slot;
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length).fill(-1);
    for (let face = 0; face < this.count; face++) this.slots[this.slotOf(3 * face)] = face;
  }
}
