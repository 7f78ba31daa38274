// The cell that holds a point.
import { cross, dot } from '../../linalg/vector3.ts';
import { cornerWeights, extentOf, SHAPES, type Block, type Mesh, type Shape } from './mesh.ts';

/** A point may miss a cell by this share of the mesh's extent, as rounded coordinates do. */
const ROUNDING = 1e-6;
/** A surface in space is curved between its points, so there it may miss by this share of the cell's size. */
const OFF_SURFACE = 0.25;
const NEWTON_STEPS = 12;

export interface InMesh {
  block: Block;
  cell: number;
  /** In the reference cell. */
  local: number[];
}

/** A point of the cell that is near the given one, and is that one if it lies inside. */
function nearestIn(
  corners: number[][],
  shape: Shape,
  point: number[],
): { local: number[]; distance: number } {
  const { dimension } = SHAPES[shape];
  const isSimplex = corners.length === dimension + 1;
  const gapAt = (local: number[]): number[] => {
    const weights = cornerWeights(shape, local);
    return point.map((x, axis) =>
      weights.reduce((sum, weight, k) => sum + weight * (corners[k][axis] - x), 0),
    );
  };
  let local: number[] = Array(dimension).fill(isSimplex ? 0 : 0.5);
  for (let step = 0; step < (isSimplex ? 1 : NEWTON_STEPS); step++) {
    const gap = gapAt(local);
    // The map is linear along each axis, so these differences are its slopes.
    const tangents = local.map((x, axis) =>
      gapAt(local.with(axis, x + 1)).map((value, c) => value - gap[c]),
    );
    // Cramer's rule. A surface takes its normal as third tangent.
    const [a, b, c = cross(a, b)] = tangents;
    const move = [cross(b, c), cross(c, a), cross(a, b)].map(
      (dual) => dot(dual, gap) / dot(a, cross(b, c)),
    );
    local = local.map((x, axis) => Math.min(Math.max(x - move[axis], 0), isSimplex ? Infinity : 1));
  }
  const total = isSimplex
    ? Math.max(
        1,
        local.reduce((a, b) => a + b),
      )
    : 1;
  local = local.map((x) => x / total);
  return { local, distance: Math.hypot(...gapAt(local)) };
}

/** For each point, with three coordinates, its cell; undefined if it lies outside. All are found in one pass. */
export function locateInMesh(mesh: Mesh, wanted: number[][]): (InMesh | undefined)[] {
  const { points } = mesh;
  const found: (InMesh & { distance: number })[] = [];
  if (wanted.length === 0) return [];
  const byX = [...wanted.keys()].sort((a, b) => wanted[a][0] - wanted[b][0]);
  const firstFrom = (x: number): number => {
    let low = 0;
    for (let high = byX.length; low < high;) {
      const middle = (low + high) >> 1;
      if (wanted[byX[middle]][0] < x) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const rounding = ROUNDING * extentOf(mesh);
  const low = new Float64Array(3);
  const high = new Float64Array(3);
  for (const block of mesh.blocks) {
    const { shape, size, nodes } = block;
    const { corners, dimension } = SHAPES[shape];
    for (let first = 0; first < nodes.length; first += size) {
      let width = 0;
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = high[axis] = points[3 * nodes[first] + axis];
        for (let k = 1; k < corners.length; k++) {
          low[axis] = Math.min(low[axis], points[3 * nodes[first + k] + axis]);
          high[axis] = Math.max(high[axis], points[3 * nodes[first + k] + axis]);
        }
        width = Math.max(width, high[axis] - low[axis]);
      }
      const slack = dimension < mesh.space ? OFF_SURFACE * width : rounding;
      for (
        let at = firstFrom(low[0] - slack);
        at < byX.length && wanted[byX[at]][0] <= high[0] + slack;
        at++
      ) {
        const k = byX[at];
        if (wanted[k].some((x, axis) => x < low[axis] - slack || x > high[axis] + slack)) continue;
        const own = corners.map((_, i) =>
          [0, 1, 2].map((axis) => points[3 * nodes[first + i] + axis]),
        );
        const { local, distance } = nearestIn(own, shape, wanted[k]);
        if (distance <= slack && !(found[k]?.distance <= distance))
          found[k] = { block, cell: first / size, local, distance };
      }
    }
  }
  return wanted.map((_, k) => found[k]);
}
