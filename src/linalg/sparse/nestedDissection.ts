// Geometric nested dissection: cut at the median of a coordinate, and order the cut last.
import type { Pattern } from '../pattern.ts';
import { identity } from '../unionFind.ts';

const LEAF_SIZE = 8;
const MEDIAN_SAMPLES = 255;
const [LOW, HIGH, CUT] = [1, 2, 3];

/** `points` holds x, y and z for each row. */
export function nestedDissectionOrder(pattern: Pattern, points: Float64Array): Int32Array {
  return new Dissection(pattern, points).run();
}

/** A part is a stretch of `order`, from `first` up to `end`. */
class Dissection {
  private readonly order: Int32Array;
  /** Zero outside the part that is being cut. */
  private readonly side: Uint8Array;
  private readonly spare: Int32Array;
  /** How far a row's neighbours lie at most along an axis. Only rows that near to a cut can border on it. */
  private readonly reach: Float32Array;
  private readonly sample = new Float64Array(MEDIAN_SAMPLES);
  /** What `measure` found: the smaller border's side, and how many rows of `spare` lie on either border. */
  private borderSide = LOW;
  private bordering = 0;

  constructor(
    private readonly pattern: Pattern,
    private readonly points: Float64Array,
  ) {
    const { size, start, neighbours } = pattern;
    this.order = identity(size);
    this.side = new Uint8Array(size);
    this.spare = new Int32Array(size);
    this.reach = new Float32Array(size);
    for (let v = 0; v < size; v++) {
      let reach = 0;
      for (let k = start[v]; k < start[v + 1]; k++) {
        for (let c = 0; c < 3; c++) {
          const distance = Math.abs(points[3 * neighbours[k] + c] - points[3 * v + c]);
          if (distance > reach) reach = distance;
        }
      }
      this.reach[v] = 1.001 * reach;
    }
  }

  run(): Int32Array {
    const { order, side, spare, points } = this;
    const axes = [0, 1, 2].filter((axis) =>
      order.some((v) => points[3 * v + axis] !== points[axis]),
    );
    for (const parts = [0, order.length]; parts.length > 0;) {
      const end = parts.pop()!;
      const first = parts.pop()!;
      if (end - first <= LEAF_SIZE) continue;
      let best = -1;
      let smallest = Infinity;
      for (const axis of axes) {
        const size = this.measure(first, end, axis);
        if (size > smallest || size === Infinity) continue;
        best = axis;
        smallest = size;
      }
      if (best >= 0) {
        if (best !== axes[axes.length - 1]) this.measure(first, end, best);
        for (let k = 0; k < this.bordering; k++)
          if (side[spare[k]] === this.borderSide) side[spare[k]] = CUT;
        let filled = first;
        for (let kind = LOW; kind <= CUT; kind++) {
          const from = filled;
          for (let k = first; k < end; k++) if (side[order[k]] === kind) spare[filled++] = order[k];
          if (kind !== CUT) parts.push(from, filled);
        }
        for (let k = first; k < end; k++) order[k] = spare[k];
      }
      for (let k = first; k < end; k++) side[order[k]] = 0;
    }
    return order;
  }

  /** Marks the two halves, and returns the size of the smaller border between them; Infinity if they are uneven. */
  private measure(first: number, end: number, axis: number): number {
    const { order, side, spare, points, reach } = this;
    const { start, neighbours } = this.pattern;
    const median = this.median(first, end, axis);
    let lowCount = 0;
    let near = 0;
    for (let k = first; k < end; k++) {
      const v = order[k];
      const offset = points[3 * v + axis] - median;
      side[v] = offset < 0 ? LOW : HIGH;
      if (offset < 0) lowCount++;
      if (Math.abs(offset) <= reach[v]) spare[near++] = v;
    }
    if (lowCount < (end - first) / 5) return Infinity;
    let low = 0;
    this.bordering = 0;
    for (let i = 0; i < near; i++) {
      const v = spare[i];
      let k = start[v];
      while (k < start[v + 1] && side[neighbours[k]] !== LOW + HIGH - side[v]) k++;
      if (k === start[v + 1]) continue;
      spare[this.bordering++] = v;
      if (side[v] === LOW) low++;
    }
    this.borderSide = 2 * low < this.bordering ? LOW : HIGH;
    return Math.min(low, this.bordering - low);
  }

  /** Of a sample, by Hoare's selection. */
  private median(first: number, end: number, axis: number): number {
    const { sample, points, order } = this;
    const stride = Math.ceil((end - first) / MEDIAN_SAMPLES);
    let count = 0;
    for (let k = first; k < end; k += stride) sample[count++] = points[3 * order[k] + axis];
    const middle = count >> 1;
    for (let low = 0, high = count - 1; low < high;) {
      const pivot = sample[middle];
      let i = low;
      let j = high;
      while (i <= j) {
        while (sample[i] < pivot) i++;
        while (sample[j] > pivot) j--;
        if (i > j) break;
        const swapped = sample[i];
        sample[i++] = sample[j];
        sample[j--] = swapped;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
    return sample[middle];
  }
}
