import { euclidean } from '../../domain/courses.ts';
import { digits, SHAPES, type Block } from '../../domain/mesh/mesh.ts';
import { between, dot, type Vector } from '../../linalg/vector3.ts';
import type { CellKind } from './draft.ts';

const FACES: Partial<Record<CellKind, number[][]>> = {
  tetrahedron: SHAPES.tetrahedron.facets,
  hexahedron: SHAPES.hexahedron.facets,
  prism: digits('021 345 0143 1254 2035'),
  pyramid: digits('0321 014 124 234 304'),
};

export function pointAt(points: Float64Array, v: number): Vector {
  return [points[3 * v], points[3 * v + 1], points[3 * v + 2]];
}

/** Writes a polygon's normal, as long as its area. `cornerAt` gives the point of each corner. */
export function areaVector(
  points: Float64Array,
  count: number,
  cornerAt: (k: number) => number,
  out = [0.5, 0.5, 0.5],
): Vector {
  const origin = 3 * cornerAt(0);
  out[0] = out[1] = out[2] = 0;
  for (let k = 2; k < count; k++) {
    const a = 3 * cornerAt(k - 1);
    const b = 3 * cornerAt(k);
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3;
      const j = (axis + 2) % 3;
      out[axis] +=
        ((points[a + i] - points[origin + i]) * (points[b + j] - points[origin + j]) -
          (points[a + j] - points[origin + j]) * (points[b + i] - points[origin + i])) /
        2;
    }
  }
  return out;
}

const normal = [0.5, 0.5, 0.5];

/**
 * Of the cell with `count` corners from `first` on: its length, its area, or its volume by the divergence
 * theorem, which is exact for bilinear faces too.
 */
export function measureOf(
  points: Float64Array,
  kind: CellKind,
  nodes: ArrayLike<number>,
  first: number,
  count: number,
): number {
  if (kind === 'polyhedron') return 0;
  if (kind === 'line')
    return euclidean(pointAt(points, nodes[first]), pointAt(points, nodes[first + 1]));
  const faces = FACES[kind];
  if (!faces) {
    areaVector(points, count, (k) => nodes[first + k], normal);
    return Math.sqrt(dot(normal, normal));
  }
  let flux = 0;
  for (const face of faces) {
    areaVector(points, face.length, (k) => nodes[first + face[k]], normal);
    for (const corner of face)
      for (let axis = 0; axis < 3; axis++)
        flux +=
          ((points[3 * nodes[first + corner] + axis] - points[3 * nodes[first] + axis]) *
            normal[axis]) /
          face.length;
  }
  return Math.abs(flux) / 3;
}

export function measuresOf(points: Float64Array, { shape, size, nodes }: Block): Float64Array {
  return new Float64Array(nodes.length / size).map((_, cell) =>
    measureOf(points, shape, nodes, cell * size, size),
  );
}

export function boundingBox(points: Float64Array): { low: number[]; widths: number[] } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let k = 0; k < points.length; k++) {
    low[k % 3] = Math.min(low[k % 3], points[k]);
    high[k % 3] = Math.max(high[k % 3], points[k]);
  }
  return { low, widths: between(low, high) };
}
