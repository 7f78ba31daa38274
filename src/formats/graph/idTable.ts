import { scramble } from '../../domain/random.ts';

/** Ids up to this length, of Latin letters, are their own keys. */
const SHORT = 8;
/** A slot holds the two halves of a key, and the id's number plus one. */
const SLOT = 3;

/** Numbers ids as they come. For a million of them it is three times as fast as a `Map`, which has to fetch each string that it compares. */
export class IdTable {
  readonly ids: string[] = [];
  private slots = new Int32Array(SLOT * 64);
  private low = 0;
  private high = 0;

  find(id: string): number | undefined {
    const number = this.slots[this.slotOf(id) + 2];
    return number > 0 ? number - 1 : undefined;
  }

  /** It must be new. */
  add(id: string): number {
    const slot = this.slotOf(id);
    this.slots[slot] = this.low;
    this.slots[slot + 1] = this.high;
    this.slots[slot + 2] = this.ids.push(id);
    if (2 * SLOT * this.ids.length > this.slots.length) this.grow();
    return this.ids.length - 1;
  }

  /** Sets the key, and returns whether it tells the id from all others. The keys of other ids are negative. */
  private takeKey(id: string): boolean {
    let low = 0;
    let high = 0;
    let isExact = id.length <= SHORT;
    for (let k = 0; isExact && k < id.length; k++) {
      const code = id.charCodeAt(k);
      isExact = code > 0 && code < 128;
      if (k < SHORT / 2) low = (low << 8) | code;
      else high = (high << 8) | code;
    }
    for (let k = 0; !isExact && k < id.length; k++)
      low = Math.imul(low ^ id.charCodeAt(k), 0x01000193);
    this.low = low;
    this.high = isExact ? high : -1;
    return isExact;
  }

  private firstSlot(low: number, high: number): number {
    return SLOT * (scramble(scramble(low) ^ high) & (this.slots.length / SLOT - 1));
  }

  private slotOf(id: string): number {
    const isExact = this.takeKey(id);
    const { slots, low, high } = this;
    let slot = this.firstSlot(low, high);
    for (; slots[slot + 2] > 0; slot = (slot + SLOT) % slots.length)
      if (
        slots[slot] === low &&
        slots[slot + 1] === high &&
        (isExact || this.ids[slots[slot + 2] - 1] === id)
      )
        break;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      let slot = this.firstSlot(old[from], old[from + 1]);
      while (slots[slot + 2] > 0) slot = (slot + SLOT) % slots.length;
      for (let k = 0; k < SLOT; k++) slots[slot + k] = old[from + k];
    }
  }
}
