import type { Corner } from '../../../domain/mesh/outline.ts';
import { projectAll, triangleAt, type Project } from './meshPicking.ts';
import type { MeshPicture } from './meshPicture.ts';

/** While a column is shown: the cell under a pixel, or the point nearest to the spot there, with its value. */
export function itemAt(
  { patch, bare, data }: MeshPicture,
  project: Project,
  pixel: Corner,
): { item: number; value: number } | undefined {
  if (!data) return undefined;
  const pixels = projectAll(patch.positions, project);
  const hit = triangleAt(pixels, [...patch.triangles, ...bare], pixel);
  if (!hit) return undefined;
  const { column, items, values, positions } = data;
  const [first] = hit.corners;
  if (column.on !== 'point')
    return { item: Math.round(patch.sides[first]), value: patch.values[first] };
  const spot = [0, 1, 2].map((axis) =>
    hit.corners.reduce((sum, v, k) => sum + hit.weights[k] * patch.positions[3 * v + axis], 0),
  );
  const distances = items.map((_, v) =>
    Math.hypot(
      positions[3 * v] - spot[0],
      positions[3 * v + 1] - spot[1],
      positions[3 * v + 2] - spot[2],
    ),
  );
  const nearest = distances.indexOf(distances.reduce((a, b) => Math.min(a, b)));
  return { item: items[nearest], value: values[nearest] };
}
