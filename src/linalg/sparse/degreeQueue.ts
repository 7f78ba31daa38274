/** Variables in buckets by degree, with constant-time insertion and removal. */
export class DegreeQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(size: number) {
    this.head = new Int32Array(size + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  insert(variable: number, degree: number): void {
    const first = this.head[degree];
    this.next[variable] = first;
    this.previous[variable] = -1;
    if (first >= 0) this.previous[first] = variable;
    this.head[degree] = variable;
    if (degree < this.lowest) this.lowest = degree;
  }

  remove(variable: number, degree: number): void {
    const before = this.previous[variable];
    const after = this.next[variable];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[degree] = after;
  }

  /** The queue must not be empty. */
  popLowest(): number {
    while (this.head[this.lowest] < 0) this.lowest++;
    const variable = this.head[this.lowest];
    this.remove(variable, this.lowest);
    return variable;
  }
}
