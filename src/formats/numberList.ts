type Numbers = Uint8Array | Int32Array | Float64Array;

/** A list of numbers that grows as a file is read. It takes a fraction of a plain array's memory. */
export class NumberList<Store extends Numbers> {
  length = 0;
  /** It has room beyond `length`, and is replaced when the list grows. */
  values: Store;

  constructor(
    private readonly Kind: new (length: number) => Store,
    private readonly missing = 0,
  ) {
    this.values = new Kind(16);
  }

  /** Returns the value's place. */
  push(value: number): number {
    if (this.length === this.values.length) this.reserve(this.length + 1);
    this.values[this.length] = value;
    return this.length++;
  }

  /** The places that are skipped get the missing value. */
  set(place: number, value: number): void {
    if (place === this.length) return void this.push(value);
    this.extend(place + 1);
    this.values[place] = value;
  }

  /** The first `count` values, without a copy. */
  view(count = this.length): Store {
    this.extend(count);
    return this.values.subarray(0, count) as Store;
  }

  private extend(length: number): void {
    if (length <= this.length) return;
    this.reserve(length);
    this.values.fill(this.missing, this.length, length);
    this.length = length;
  }

  /** Makes room at once, which saves the copies of a list that grows. */
  reserve(length: number): void {
    // A damaged header may give a count that is no number. Its reader complains.
    if (!(length > this.values.length)) return;
    const larger = new this.Kind(Math.max(length, 2 * this.values.length));
    larger.set(this.values);
    this.values = larger;
  }
}

export type Integers = NumberList<Int32Array>;
export type Reals = NumberList<Float64Array>;

export function newIntegers(missing = 0): Integers {
  return new NumberList<Int32Array>(Int32Array, missing);
}

/** A real that is missing is NaN. */
export function newReals(): Reals {
  return new NumberList<Float64Array>(Float64Array, NaN);
}
