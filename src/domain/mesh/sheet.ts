// A mesh as the views draw it: simplices, and no more of them than can be drawn.
import { identity } from '../../linalg/unionFind.ts';
import { boxMesh, boxStrides } from './box.ts';
import { distinctEdges, WHOLE_BOUNDARY } from './facets.ts';
import {
  cellCount,
  digits,
  dimensionOf,
  SHAPES,
  type Block,
  type Mesh,
  type Shape,
} from './mesh.ts';

export interface Sheet {
  points: Float32Array;
  /** The mesh's node at each point. */
  nodes: Int32Array;
  /** Of the domain, or of a solid's surface. */
  triangles: Int32Array;
  /** Empty unless it is a solid. */
  tetrahedra: Int32Array;
  /** The edges of the cells that `triangles` come from, in pairs. */
  wires: Int32Array;
  /** The boundary's segments, unless it is a solid. */
  rim: Int32Array;
  flat: boolean;
  /** It shows a coarser mesh than the one that is solved on. */
  thinned: boolean;
}

/** By dimension. */
const MOST_CELLS = [0, 0, 70_000, 36_000];
/** How quadratic triangles and lines are cut at their midpoints. */
const QUADRATIC_PIECES: Partial<Record<Shape, number[][]>> = {
  triangle: digits('035 314 542 345'),
  line: digits('02 21'),
};

function simplices(blocks: Block[]): Int32Array {
  const cut = ({ shape, size }: Block): number[] =>
    (size > SHAPES[shape].corners.length
      ? QUADRATIC_PIECES[shape]!
      : SHAPES[shape].simplices
    ).flat();
  const all = new Int32Array(
    blocks.reduce((sum, cells) => sum + cellCount([cells]) * cut(cells).length, 0),
  );
  let filled = 0;
  for (const cells of blocks) {
    const corners = cut(cells);
    for (let first = 0; first < cells.nodes.length; first += cells.size)
      for (const corner of corners) all[filled++] = cells.nodes[first + corner];
  }
  return all;
}

/** A box of fewer cells, whose points are some of the given box's. */
function thinBox(mesh: Mesh, cells: number[], most: number): { coarse: Mesh; nodes: Int32Array } {
  const stride = Math.ceil((cells.reduce((a, b) => a * b) / most) ** (1 / cells.length));
  const fewer = cells.map((count) => Math.ceil(count / stride));
  const coarse = boxMesh(fewer, cellCount(mesh.blocks) > cells.reduce((a, b) => a * b));
  const strides = boxStrides(cells);
  const nodes = identity(coarse.points.length / 3).map((v) =>
    cells.reduce(
      (node, count, axis) => node + Math.round(coarse.points[3 * v + axis] * count) * strides[axis],
      0,
    ),
  );
  nodes.forEach((node, v) =>
    coarse.points.set(mesh.points.subarray(3 * node, 3 * node + 3), 3 * v),
  );
  return { coarse, nodes };
}

/** From meshes that each begin with the nodes of the one before; the last is the one that is solved on. */
export function sheetOf(meshes: Mesh[]): Sheet {
  const [base] = meshes;
  const solid = dimensionOf(base) === 3;
  const most = MOST_CELLS[dimensionOf(base)];
  const fitting = meshes.findLast(({ blocks }) => cellCount(blocks) <= most) ?? base;
  const isLarge = fitting === base && base.box && base.box.reduce((a, b) => a * b) > most;
  const { coarse: mesh, nodes } = isLarge
    ? thinBox(base, base.box!, most)
    : { coarse: fitting, nodes: identity(fitting.points.length / 3) };
  const boundary = [mesh.boundaries.get(WHOLE_BOUNDARY)!];
  const surface = solid ? boundary : mesh.blocks;
  return {
    points: Float32Array.from(mesh.points),
    nodes,
    triangles: simplices(surface),
    tetrahedra: simplices(solid ? mesh.blocks : []),
    wires: distinctEdges(surface),
    rim: simplices(solid ? [] : boundary),
    flat: !solid && mesh.points.every((value, k) => k % 3 < 2 || value === 0),
    thinned: mesh !== meshes[meshes.length - 1],
  };
}
