import type { Mesh } from '../../domain/mesh/mesh.ts';
import type { Pattern } from '../../linalg/pattern.ts';
import { repeatNeighbours, repeatStarts, sampleOf } from './boxRows.ts';
import type { Field } from './data.ts';

/** Which nodes are coupled, each with itself too. Its sizes are known before the long lists are made. */
export class MeshPattern {
  private readonly components: number;
  /** Of the points. A box's neighbours are listed only when they are needed. */
  private readonly start: Int32Array;
  private neighbours?: Int32Array;
  private readonly listNeighbours: (out: Int32Array) => void;

  constructor({ mesh, components }: Field) {
    const { box } = mesh;
    const given = cellPattern(box ? sampleOf(mesh, box) : mesh);
    this.components = components;
    this.start = box ? repeatStarts(box, given) : given.start;
    this.neighbours = box ? undefined : given.neighbours;
    this.listNeighbours = (out) =>
      box ? repeatNeighbours(box, given, out) : out.set(given.neighbours);
  }

  get entries(): number {
    return this.components ** 2 * this.start.at(-1)!;
  }

  entriesInRows(nodes: Int32Array): number {
    const { start, components } = this;
    let entries = 0;
    for (let k = 0; k < nodes.length; k++) {
      const point = Math.floor(nodes[k] / components);
      entries += start[point + 1] - start[point];
    }
    return components * entries;
  }

  ofPoints(): Pattern {
    const { start } = this;
    if (!this.neighbours) this.listNeighbours((this.neighbours = new Int32Array(start.at(-1)!)));
    return { size: start.length - 1, start, neighbours: this.neighbours };
  }

  /** Every component of a point is coupled with every component of its neighbours. */
  ofNodes(
    start: Int32Array = new Int32Array(this.components * (this.start.length - 1) + 1),
    neighbours: Int32Array = new Int32Array(this.entries),
  ): Pattern {
    const { components } = this;
    const size = start.length - 1;
    if (components === 1) {
      start.set(this.start);
      this.listNeighbours(neighbours);
      return { size, start, neighbours };
    }
    const points = this.ofPoints();
    for (let node = 0, filled = 0; node < size; start[++node] = filled) {
      const v = Math.floor(node / components);
      for (let k = points.start[v]; k < points.start[v + 1]; k++) {
        for (let c = 0; c < components; c++)
          neighbours[filled++] = components * points.neighbours[k] + c;
      }
    }
    return { size, start, neighbours };
  }
}

/** Each point with all that share a cell with it, itself included, in rising order. */
export function cellPattern({ blocks, points }: Mesh): Pattern {
  const size = points.length / 3;
  // A node's cells, each as where its nodes start, doubled, plus its block. There are two at most.
  const cellStart = new Int32Array(size + 1);
  for (const { nodes } of blocks) for (let k = 0; k < nodes.length; k++) cellStart[nodes[k] + 1]++;
  for (let v = 0; v < size; v++) cellStart[v + 1] += cellStart[v];
  const cells = new Int32Array(cellStart[size]);
  const next = cellStart.slice();
  blocks.forEach(({ nodes, size: each }, b) => {
    for (let first = 0; first < nodes.length; first += each)
      for (let k = first; k < first + each; k++) cells[next[nodes[k]]++] = 2 * first + b;
  });

  const start = new Int32Array(size + 1);
  const seenIn = next.fill(-1);
  const widest = Math.max(...blocks.map((own) => own.size));
  // Room for a regular mesh of this kind; pages that are never touched cost nothing.
  let neighbours = new Int32Array(size * (widest === 8 ? 27 : 5 * widest) + 64);
  let filled = 0;
  for (let v = 0; v < size; v++) {
    const first = filled;
    const most = filled + widest * (cellStart[v + 1] - cellStart[v]);
    if (most > neighbours.length) {
      const larger = new Int32Array(most + (neighbours.length >> 1));
      larger.set(neighbours);
      neighbours = larger;
    }
    for (let c = cellStart[v]; c < cellStart[v + 1]; c++) {
      const { nodes, size: each } = blocks[cells[c] & 1];
      for (let k = cells[c] >> 1, end = k + each; k < end; k++) {
        const other = nodes[k];
        if (seenIn[other] === v) continue;
        seenIn[other] = v;
        let at = filled++;
        for (; at > first && neighbours[at - 1] > other; at--) neighbours[at] = neighbours[at - 1];
        neighbours[at] = other;
      }
    }
    start[v + 1] = filled;
  }
  return { size, start, neighbours: neighbours.subarray(0, filled) };
}
