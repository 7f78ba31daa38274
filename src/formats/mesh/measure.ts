import { digits, SHAPES } from '../../domain/mesh/mesh.ts';
import { between, cross, dot } from '../../linalg/vector3.ts';
import type { Cell, CellKind } from './draft.ts';

const FACES: Partial<Record<CellKind, number[][]>> = {
  tetrahedron: SHAPES.tetrahedron.facets,
  hexahedron: SHAPES.hexahedron.facets,
  prism: digits('021 345 0143 1254 2035'),
  pyramid: digits('0321 014 124 234 304'),
};

/** A polygon's normal, as long as its area. */
export function areaVector(corners: number[][]): number[] {
  const sum = [0, 0, 0];
  for (let k = 2; k < corners.length; k++)
    cross(between(corners[0], corners[k - 1]), between(corners[0], corners[k])).forEach(
      (value, axis) => (sum[axis] += value / 2),
    );
  return sum;
}

/** The area, or the volume by the divergence theorem, which is exact for bilinear faces too. */
export function measureOf(points: number[][], { kind, corners }: Cell): number {
  const places = corners.map((v) => between(points[corners[0]], points[v]));
  if (kind === 'polyhedron') return 0;
  const flux = FACES[kind]?.reduce((sum, face) => {
    const rim = face.map((k) => places[k]);
    const normal = areaVector(rim);
    return rim.reduce((total, place) => total + dot(place, normal) / rim.length, sum);
  }, 0);
  return flux === undefined ? Math.hypot(...areaVector(places)) : Math.abs(flux) / 3;
}
