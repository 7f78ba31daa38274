import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { Columns } from '../columns.ts';

export type Shape = 'point' | 'line' | 'triangle' | 'quad' | 'tetrahedron' | 'hexahedron';

interface ShapeFacts {
  dimension: number;
  /** The reference cell's corners, in VTK's order. */
  corners: number[][];
  facet?: Shape;
  facets: number[][];
  edges: number[][];
  /** Its division into simplices. */
  simplices: number[][];
}

const ring = (count: number, first = 0): number[][] =>
  Array.from({ length: count }, (_, k) => [first + k, first + ((k + 1) % count)]);
export const digits = (lists: string): number[][] =>
  lists.split(' ').map((list) => [...list].map(Number));

export const SHAPES: Record<Shape, ShapeFacts> = {
  point: { dimension: 0, corners: [[]], facets: [], edges: [], simplices: digits('0') },
  line: {
    dimension: 1,
    corners: digits('0 1'),
    facets: [],
    edges: digits('01'),
    simplices: digits('01'),
  },
  triangle: {
    dimension: 2,
    corners: digits('00 10 01'),
    facet: 'line',
    facets: ring(3),
    edges: ring(3),
    simplices: digits('012'),
  },
  quad: {
    dimension: 2,
    corners: digits('00 10 11 01'),
    facet: 'line',
    facets: ring(4),
    edges: ring(4),
    simplices: digits('012 023'),
  },
  tetrahedron: {
    dimension: 3,
    corners: digits('000 100 010 001'),
    facet: 'triangle',
    facets: digits('021 013 123 032'),
    edges: digits('01 12 20 03 13 23'),
    simplices: digits('0123'),
  },
  hexahedron: {
    dimension: 3,
    corners: digits('000 100 110 010 001 101 111 011'),
    facet: 'quad',
    facets: digits('0321 4567 0154 1265 2376 3047'),
    edges: [...ring(4), ...ring(4, 4), ...digits('04 15 26 37')],
    simplices: digits('0126 0326 0156 0456 0376 0476'),
  },
};

/** Cells of one shape, each as `size` nodes in a row: its corners, and for P2 then its midpoints. */
export interface Block {
  shape: Shape;
  size: number;
  nodes: Int32Array;
  /** Of a part of a mesh's cells: each one's number in the mesh. */
  owners?: Int32Array;
}

/** A drawn circle, and the lines of the mesh that stand for it. */
export interface Circle {
  centre: [x: number, y: number];
  radius: number;
  lines: Block;
}

/** How a mesh was refined from coarser ones. */
export interface Lineage {
  /** For multigrid: onto this mesh's points, then onto those that they come from, and so on. */
  prolongations: SparseRows[];
  /** From the mesh just before: the interpolation of its points' values, and for each cell the one that it lies in. */
  fromParent: SparseRows;
  parents: Int32Array;
}

/** Plain arrays, so that it can be sent to a worker as it is. */
export interface Mesh {
  /** x, y and z of each point. */
  points: Float64Array;
  /** How many coordinates count: 2 in the plane, 3 for solids and surfaces. */
  space: 2 | 3;
  blocks: Block[];
  /** Facets, which in one mesh all have the same shape; or points, or in a solid lines. */
  boundaries: Map<string, Block>;
  /** A box's cells along each axis. Its points are numbered with x fastest. */
  box?: number[];
  columns?: Columns;
  circles?: Circle[];
  /** The points of those lines lie on their circles, and so will the midpoints of quadratic cells. */
  isRound?: boolean;
  /** Set for an accuracy: loads and targets that jump are projected in each cell, rather than read at its nodes. */
  projectsJumps?: boolean;
  /** Only of a mesh that was refined for an accuracy. */
  lineage?: Lineage;
  /** What was changed on the way in. */
  notes?: string[];
}

export function block(shape: Shape, nodes: ArrayLike<number>): Block {
  return {
    shape,
    size: SHAPES[shape].corners.length,
    nodes: nodes instanceof Int32Array ? nodes : Int32Array.from(nodes),
  };
}

export function cellCount(blocks: Block[]): number {
  return blocks.reduce((sum, { size, nodes }) => sum + nodes.length / size, 0);
}

export function dimensionOf({ blocks }: Mesh): number {
  return SHAPES[blocks[0].shape].dimension;
}

export function isQuadratic({ shape, size }: Block): boolean {
  return size > SHAPES[shape].corners.length;
}

export function distanceBetween(points: Float64Array, a: number, b: number): number {
  return Math.hypot(...[0, 1, 2].map((axis) => points[3 * a + axis] - points[3 * b + axis]));
}

export function cornersOf({ shape, size, nodes }: Block, cell: number): Int32Array {
  return nodes.subarray(cell * size, cell * size + SHAPES[shape].corners.length);
}

export function centreOf(points: Float64Array, corners: Int32Array): [number, number, number] {
  const mean = (axis: number): number =>
    corners.reduce((sum, v) => sum + points[3 * v + axis], 0) / corners.length;
  return [mean(0), mean(1), mean(2)];
}

export function filterCells(cells: Block, keeps: (cell: number) => boolean): Block {
  const { size, nodes } = cells;
  const kept = new Int32Array(nodes.length);
  let filled = 0;
  for (let cell = 0; cell < nodes.length / size; cell++) {
    if (keeps(cell)) for (let k = 0; k < size; k++) kept[filled++] = nodes[cell * size + k];
  }
  return { ...cells, nodes: kept.slice(0, filled) };
}

/** The longest side of the box around a mesh. */
export function extentOf({ points, box }: Mesh): number {
  if (box) return 1;
  let extent = 0;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let k = axis; k < points.length; k += 3) {
      if (points[k] < least) least = points[k];
      if (points[k] > most) most = points[k];
    }
    extent = Math.max(extent, most - least);
  }
  return extent;
}

/** The corners' weights at a point of the reference cell. */
export function cornerWeights(shape: Shape, local: number[]): number[] {
  const { corners } = SHAPES[shape];
  return corners.length > local.length + 1
    ? corners.map((corner) =>
        local.reduce((product, x, axis) => product * (corner[axis] ? x : 1 - x), 1),
      )
    : [local.reduce((rest, x) => rest - x, 1), ...local];
}
