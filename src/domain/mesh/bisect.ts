// Longest-edge bisection of triangles (Rivara, 1984) and tetrahedra (Plaza and Carey, 2000). Edges are marked, and with
// each the longest edge of every face and cell that it lies in. Every cell is then cut at its marked edges, the longest
// first. Neighbours cut their common face in the same order, so the mesh stays conforming.
import { groupByLabel } from '../../linalg/groups.ts';
import { collectRows } from '../../linalg/sparse/sparseRows.ts';
import { FaceTable } from './faceTable.ts';
import { block, SHAPES, type Block, type Mesh } from './mesh.ts';
import { refinementOf, type Refinement } from './refine.ts';

export function canBisect({ blocks }: Mesh): boolean {
  return blocks.length === 1 && ['triangle', 'tetrahedron'].includes(blocks[0].shape);
}

class Edges {
  readonly table = new FaceTable();
  /** Each cell's edges, in its shape's order. */
  readonly ofCells: Int32Array;
  readonly ends: Int32Array;
  private readonly squares: Float64Array;

  constructor({ points, blocks: [{ shape, size, nodes }] }: Mesh) {
    const { edges } = SHAPES[shape];
    const firstOf = (k: number): number => size * Math.floor(k / edges.length);
    this.ofCells = new Int32Array((nodes.length / size) * edges.length).map((_, k) =>
      this.table.add(nodes, firstOf(k), edges[k % edges.length]),
    );
    const ends = (this.ends = new Int32Array(2 * this.table.count));
    this.ofCells.forEach((edge, k) => {
      for (let side = 0; side < 2; side++)
        ends[2 * edge + side] = nodes[firstOf(k) + edges[k % edges.length][side]];
    });
    this.squares = new Float64Array(this.table.count).map((_, edge) => {
      let sum = 0;
      for (let axis = 0; axis < 3; axis++)
        sum += (points[3 * ends[2 * edge] + axis] - points[3 * ends[2 * edge + 1] + axis]) ** 2;
      return sum;
    });
  }

  /** Their numbers break a tie. */
  isLonger(edge: number, other: number): boolean {
    const { squares } = this;
    return squares[edge] > squares[other] || (squares[edge] === squares[other] && edge > other);
  }
}

/** The edges to cut, in the order in which they were found. */
function markEdges({ shape }: Block, all: Edges, isWanted: (cell: number) => boolean): number[] {
  const { edges, facets, dimension } = SHAPES[shape];
  const whole = [...edges.keys()];
  const faces =
    dimension < 3
      ? []
      : facets.map((corners) =>
          whole.filter((k) => edges[k].every((end) => corners.includes(end))),
        );
  const around = whole.map((k) => [whole, ...faces.filter((face) => face.includes(k))]);
  const isMarked = new Uint8Array(all.table.count);
  const marked: number[] = [];
  const markLongest = (first: number, among: number[]): void => {
    let longest = all.ofCells[first + among[0]];
    for (const k of among)
      if (all.isLonger(all.ofCells[first + k], longest)) longest = all.ofCells[first + k];
    if (!isMarked[longest]) marked.push(longest);
    isMarked[longest] = 1;
  };
  for (let first = 0; first < all.ofCells.length; first += edges.length)
    if (isWanted(first / edges.length)) markLongest(first, whole);
  const { start, members } = groupByLabel(all.ofCells, all.table.count);
  for (const edge of marked) {
    for (let at = start[edge]; at < start[edge + 1]; at++) {
      const k = members[at] % edges.length;
      for (const among of around[k]) markLongest(members[at] - k, among);
    }
  }
  return marked;
}

/** Cuts each wanted cell at least once. The children of a cell follow one another. */
export function bisect(mesh: Mesh, isWanted: (cell: number) => boolean): Refinement {
  const oldCount = mesh.points.length / 3;
  const all = new Edges(mesh);
  // In the cells' order, the new points of neighbours lie close in memory.
  const marked = Int32Array.from(markEdges(mesh.blocks[0], all, isWanted)).sort();
  const midpoints = new Int32Array(all.table.count);
  marked.forEach((edge, k) => (midpoints[edge] = oldCount + k));

  const divide = (cells: Block, parents?: number[]): Block => {
    const { shape, size, nodes } = cells;
    const { edges } = SHAPES[shape];
    const built: number[] = [];
    const cut = (corners: number[], cuts: number[], cell: number): void => {
      for (const edge of cuts) {
        const a = corners.indexOf(all.ends[2 * edge]);
        const b = corners.indexOf(all.ends[2 * edge + 1]);
        if (a < 0 || b < 0) continue;
        cut(corners.with(a, midpoints[edge]), cuts, cell);
        return cut(corners.with(b, midpoints[edge]), cuts, cell);
      }
      built.push(...corners);
      parents?.push(cell);
    };
    for (let first = 0, cell = 0; first < nodes.length; first += size, cell++) {
      const cuts: number[] = [];
      for (let k = 0; k < edges.length; k++) {
        const edge = parents
          ? all.ofCells[cell * edges.length + k]
          : all.table.find(nodes, first, edges[k]);
        if (midpoints[edge]) cuts.push(edge);
      }
      if (cuts.length > 1) cuts.sort((a, b) => (all.isLonger(a, b) ? -1 : 1));
      const corners: number[] = [];
      for (let k = 0; k < size; k++) corners.push(nodes[first + k]);
      cut(corners, cuts, cell);
    }
    return block(shape, built);
  };

  const parents: number[] = [];
  const cells = divide(mesh.blocks[0], parents);
  const prolongation = collectRows(oldCount + marked.length, oldCount, (visit) => {
    for (let v = 0; v < oldCount; v++) visit(v, v, 1);
    for (const edge of marked)
      for (let side = 0; side < 2; side++) visit(midpoints[edge], all.ends[2 * edge + side], 0.5);
  });
  return refinementOf(mesh, [cells], { prolongation, parents: Int32Array.from(parents) }, (faces) =>
    divide(faces),
  );
}
