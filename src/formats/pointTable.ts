import { scramble } from '../domain/random.ts';
import { newReals } from './numberList.ts';

const key = new Float64Array(3);
const keyBits = new Int32Array(key.buffer);

/** Numbers places in the order in which they are first met. Only equal coordinates are the same place. */
export class PointTable {
  count = 0;
  private readonly coordinates = newReals();
  private slots = new Int32Array(64).fill(-1);

  add(x: number, y: number, z: number): number {
    const slot = this.slotOf(x, y, z);
    if (this.slots[slot] >= 0) return this.slots[slot];
    this.slots[slot] = this.count++;
    this.coordinates.push(x);
    this.coordinates.push(y);
    this.coordinates.push(z);
    if (2 * this.count > this.slots.length) this.grow();
    return this.count - 1;
  }

  /** -1 if it has not been added. */
  find(x: number, y: number, z: number): number {
    return this.slots[this.slotOf(x, y, z)];
  }

  private slotOf(x: number, y: number, z: number): number {
    // Adding zero turns -0 into 0.
    key[0] = x + 0;
    key[1] = y + 0;
    key[2] = z + 0;
    let hash = 0;
    for (let k = 0; k < keyBits.length; k++) hash = scramble(hash ^ keyBits[k]);
    const { slots } = this;
    const known = this.coordinates.values;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot];
      if (known[at] === x && known[at + 1] === y && known[at + 2] === z) break;
    }
    return slot;
  }

  private grow(): void {
    const known = this.coordinates.values;
    this.slots = new Int32Array(4 * this.slots.length).fill(-1);
    for (let point = 0, at = 0; point < this.count; point++, at += 3)
      this.slots[this.slotOf(known[at], known[at + 1], known[at + 2])] = point;
  }
}
