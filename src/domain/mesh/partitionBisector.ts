// Coordinate bisection that keeps both halves connected. The cells are flooded along an axis, like
// a vessel filled from its lowest point, so the wet ones hang together at every moment. The largest
// dry piece then is one half, and the wet cells with the other dry pieces are the second.
import { MinHeap } from '../../linalg/minHeap.ts';
import type { Pattern } from '../../linalg/pattern.ts';
import { findRoot } from '../../linalg/unionFind.ts';

/** Parts that are too large by less than this share are good enough. */
const SLACK = 0.01;
/** The other axes tilt the flood slightly, so that a row of level cells fills from one end. */
const TILT = 1e-5;
/** Past a sill the level rises by this share of the extent a cell, so that the flood spreads evenly. */
const RISE = 1e-9;
const [OUTSIDE, DRY, WET, CHOSEN] = [0, 1, 2, 3];

type Half = [cells: Int32Array, parts: number];

interface Cut {
  /** The flood's order, and the moment in it. */
  order: Int32Array;
  wetCount: number;
  /** A cell of the largest dry piece. */
  seed: number;
  /** By what share the larger parts would exceed the mean. */
  excess: number;
}

export class Bisector {
  private readonly state: Uint8Array;
  private readonly link: Int32Array;
  private readonly pieceSize: Int32Array;
  private readonly heights: Float64Array;
  private readonly heap: MinHeap;

  constructor(
    private readonly graph: Pattern,
    private readonly centres: Float64Array,
  ) {
    this.state = new Uint8Array(graph.size);
    this.link = new Int32Array(graph.size);
    this.pieceSize = new Int32Array(graph.size);
    this.heights = new Float64Array(graph.size);
    this.heap = new MinHeap(graph.size);
  }

  /** Halves connected cells in place, and shares among the halves the parts that are to be made of them. */
  halve(cells: Int32Array, parts: number): [Half, Half] {
    let best: Cut | undefined;
    for (const [axis, extent] of this.directions(cells)) {
      const cut = this.bestCut(this.flood(cells, axis, extent), parts);
      if (!best || cut.excess < best.excess - SLACK) best = cut;
      if (best.excess <= SLACK + parts / cells.length) break;
    }
    this.choose(best!);
    if (cells.length >= parts / (4 * SLACK)) this.smooth(cells);
    const [rest, chosen] = this.separate(cells);
    const share = partsFor(chosen.length, cells.length, parts);
    return [
      [rest, parts - share],
      [chosen, share],
    ];
  }

  /** The axes, longest first, each with the cells' extent along it, once with either sign. */
  private directions(cells: Int32Array): [axis: number, extent: number][] {
    const extents = [0, 1, 2].map((axis) => extentOf(this.centres, cells, axis));
    return [0, 1, 2]
      .sort((a, b) => extents[b] - extents[a])
      .filter((axis, rank) => rank === 0 || extents[axis] > 0)
      .flatMap((axis): [number, number][] => [
        [axis, extents[axis]],
        [axis, -extents[axis]],
      ]);
  }

  private flood(cells: Int32Array, axis: number, extent: number): Int32Array {
    const { state, heap, centres, heights } = this;
    const { start, neighbours } = this.graph;
    const sign = Math.sign(extent);
    const [second, third] = [(axis + 1) % 3, (axis + 2) % 3];
    let lowest = cells[0];
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      const tilt = TILT * (centres[3 * cell + second] + centres[3 * cell + third] / 16);
      heights[cell] = sign * centres[3 * cell + axis] + tilt;
      state[cell] = DRY;
      if (heights[cell] < heights[lowest]) lowest = cell;
    }
    state[lowest] = WET;
    heap.push(lowest, heights[lowest]);
    const order = new Int32Array(cells.length);
    for (let moment = 0; moment < order.length; moment++) {
      const level = heap.lowestKey + RISE * sign * extent;
      const cell = (order[moment] = heap.pop());
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        const other = neighbours[k];
        if (state[other] !== DRY) continue;
        state[other] = WET;
        heap.push(other, Math.max(level, heights[other]));
      }
    }
    return order;
  }

  /** Lets the flood ebb, joining the dry pieces, until the largest has the size of half the parts. */
  private bestCut(order: Int32Array, parts: number): Cut {
    const { state, link, pieceSize } = this;
    const { start, neighbours } = this.graph;
    const total = order.length;
    const goal = (total * Math.floor(parts / 2)) / parts;
    let best: Cut | undefined;
    for (let wetCount = total - 1, largest = 0; wetCount > 0 && largest < goal; wetCount--) {
      const cell = order[wetCount];
      let root = (link[cell] = cell);
      pieceSize[cell] = 1;
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        if (state[neighbours[k]] !== DRY) continue;
        const other = findRoot(link, neighbours[k]);
        if (other === root) continue;
        pieceSize[other] += pieceSize[root];
        root = link[root] = other;
      }
      state[cell] = DRY;
      if (pieceSize[root] <= largest) continue;
      largest = pieceSize[root];
      const share = partsFor(largest, total, parts);
      const mean = Math.max(largest / share, (total - largest) / (parts - share));
      // A lopsided cut may balance as well, but leaves thin parts.
      const excess = (mean * parts) / total - 1 + (SLACK * Math.abs(largest - goal)) / goal;
      if (!best || excess < best.excess) best = { order, wetCount, seed: cell, excess };
    }
    return best!;
  }

  /** Leaves the cut's largest dry piece CHOSEN, and all other cells WET or DRY. */
  private choose({ order, wetCount, seed }: Cut): void {
    const { state } = this;
    const { start, neighbours } = this.graph;
    for (let moment = 0; moment < order.length; moment++)
      state[order[moment]] = moment < wetCount ? WET : DRY;
    const stack = [seed];
    state[seed] = CHOSEN;
    for (let cell = stack.pop(); cell !== undefined; cell = stack.pop()) {
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        if (state[neighbours[k]] !== DRY) continue;
        state[neighbours[k]] = CHOSEN;
        stack.push(neighbours[k]);
      }
    }
  }

  /** Files off the teeth along the cut. A cell that hangs by one facet can go without parting its half. */
  private smooth(cells: Int32Array): void {
    const { state } = this;
    const { start, neighbours } = this.graph;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      const isChosen = state[cell] === CHOSEN;
      let own = 0;
      let foreign = 0;
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        if (state[neighbours[k]] === OUTSIDE) continue;
        if ((state[neighbours[k]] === CHOSEN) === isChosen) own++;
        else foreign++;
      }
      if (own === 1 && foreign > 1) state[cell] = isChosen ? WET : CHOSEN;
    }
  }

  /** Moves the chosen cells to the end of the list, and forgets the cut. */
  private separate(cells: Int32Array): [rest: Int32Array, chosen: Int32Array] {
    const { state } = this;
    let restCount = 0;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (state[cell] !== CHOSEN) {
        cells[at] = cells[restCount];
        cells[restCount++] = cell;
      }
      state[cell] = OUTSIDE;
    }
    return [cells.subarray(0, restCount), cells.subarray(restCount)];
  }
}

function extentOf(centres: Float64Array, cells: Int32Array, axis: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < cells.length; at++) {
    low = Math.min(low, centres[3 * cells[at] + axis]);
    high = Math.max(high, centres[3 * cells[at] + axis]);
  }
  return high - low;
}

/** The fair share of the parts for some of the cells. It leaves no part of either half empty. */
function partsFor(size: number, total: number, parts: number): number {
  const fair = Math.round((parts * size) / total);
  return Math.min(Math.max(fair, 1, parts - (total - size)), parts - 1, size);
}
