// The solver takes cells of either orientation, but other programs need positive ones.
import { between, cross, dot, type Vector } from '../../linalg/vector3.ts';
import { digits, dimensionOf, type Block, type Mesh, type Shape } from './mesh.ts';

/** The corners that lie along the reference cell's axes from its first corner. */
const AXIS_CORNERS: Record<Shape, number[]> = {
  point: [],
  line: [1],
  triangle: [1, 2],
  quad: [1, 3],
  tetrahedron: [1, 2, 3],
  hexahedron: [1, 3, 4],
};

/**
 * The order of the nodes in a cell's mirror image, with any midpoints after the corners.
 * The tetrahedron's is chosen so that refinement cuts both images into the same children.
 */
const MIRRORED: Record<Shape, number[]> = {
  point: [0],
  line: digits('102')[0],
  triangle: digits('021543')[0],
  quad: digits('0321')[0],
  tetrahedron: digits('0321')[0],
  hexahedron: digits('03214765')[0],
};

const UP: Vector = [0, 0, 1];

/** A sound cell turns the same way at all its corners, so the first one decides. */
function isInverted(points: Float64Array, shape: Shape, cell: Int32Array): boolean {
  const place = (corner: number): Vector => [0, 1, 2].map((i) => points[3 * cell[corner] + i]);
  const origin = place(0);
  const [a, b, c = UP] = AXIS_CORNERS[shape].map((corner) => between(origin, place(corner)));
  return dot(cross(a, b), c) < 0;
}

function orientBlock(points: Float64Array, { shape, size, nodes }: Block): Block {
  const oriented = nodes.slice();
  for (let first = 0; first < nodes.length; first += size) {
    const cell = nodes.subarray(first, first + size);
    if (!isInverted(points, shape, cell)) continue;
    for (let k = 0; k < size; k++) oriented[first + k] = cell[MIRRORED[shape][k]];
  }
  return { shape, size, nodes: oriented };
}

/**
 * The mesh's cells in their order, each solid with a positive volume and each plane one going round
 * anticlockwise. A surface in space has no positive side, and stays as it is. The mesh is not changed.
 */
export function orientedBlocks(mesh: Mesh): Block[] {
  const { points, blocks } = mesh;
  const isSurface =
    dimensionOf(mesh) === 2 && points.some((z, k) => k % 3 === 2 && z !== points[2]);
  return isSurface ? blocks : blocks.map((cells) => orientBlock(points, cells));
}
