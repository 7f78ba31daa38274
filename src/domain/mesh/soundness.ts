import { digits, type Shape } from './mesh.ts';

/** A corner whose edges span less than this share of a right angle's measure is flat. */
const FLAT = 1e-12;

/** The neighbours of each corner, in an order that turns the same way at all of them. */
const CORNER_FRAMES: Partial<Record<Shape, number[][]>> = {
  triangle: digits('012'),
  quad: digits('013 120 231 302'),
  tetrahedron: digits('0123'),
  hexahedron: digits('0134 1205 2316 3027 4750 5461 6572 7643'),
};

/** The directions of the edges at one corner. */
const edges = new Float64Array(9);

/**
 * Whether the cell whose corners start at `first` has area or volume at every corner, and turns the same
 * way at all of them.
 */
export function isSound(
  points: Float64Array,
  nodes: ArrayLike<number>,
  first: number,
  shape: Shape,
): boolean {
  const frames = CORNER_FRAMES[shape]!;
  let firstX = 0;
  let firstY = 0;
  let firstZ = 0;
  for (let f = 0; f < frames.length; f++) {
    const frame = frames[f];
    for (let k = 1; k < frame.length; k++)
      takeDirection(points, nodes[first + frame[0]], nodes[first + frame[k]], 3 * k - 3);
    let x = edges[1] * edges[5] - edges[2] * edges[4];
    let y = edges[2] * edges[3] - edges[0] * edges[5];
    let z = edges[0] * edges[4] - edges[1] * edges[3];
    if (frame.length === 4) {
      x = x * edges[6] + y * edges[7] + z * edges[8];
      y = z = 0;
    }
    if (f === 0) {
      firstX = x;
      firstY = y;
      firstZ = z;
    }
    if (!(x * x + y * y + z * z > FLAT ** 2 && x * firstX + y * firstY + z * firstZ > 0))
      return false;
  }
  return true;
}

function takeDirection(points: Float64Array, from: number, to: number, at: number): void {
  const x = points[3 * to] - points[3 * from];
  const y = points[3 * to + 1] - points[3 * from + 1];
  const z = points[3 * to + 2] - points[3 * from + 2];
  const length = Math.sqrt(x * x + y * y + z * z);
  edges[at] = x / length;
  edges[at + 1] = y / length;
  edges[at + 2] = z / length;
}
