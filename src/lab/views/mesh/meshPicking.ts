import { distanceToSegment, type Corner } from '../../../domain/mesh/outline.ts';
import type { Triple } from '../viewport3d.ts';
import { framed, type Framing } from '../../geometry/framing.ts';
import type { Piece } from './pieces.ts';

export type Project = (point: ArrayLike<number>, at?: number) => Triple;

export function projectAll(positions: Float32Array, project: Project): Triple[] {
  return Array.from({ length: positions.length / 3 }, (_, v) => project(positions, 3 * v));
}

/** The nearest triangle under a pixel, with the pixel's weights on its corners. */
export function triangleAt(
  pixels: Triple[],
  triangles: ArrayLike<number>,
  [left, top]: Corner,
): { corners: number[]; weights: number[]; depth: number } | undefined {
  let best: ReturnType<typeof triangleAt>;
  for (let k = 0; k < triangles.length; k += 3) {
    const a = pixels[triangles[k]];
    const b = pixels[triangles[k + 1]];
    const c = pixels[triangles[k + 2]];
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    const u = ((left - a[0]) * (c[1] - a[1]) - (top - a[1]) * (c[0] - a[0])) / area;
    const v = ((b[0] - a[0]) * (top - a[1]) - (b[1] - a[1]) * (left - a[0])) / area;
    if (!(u >= 0 && v >= 0 && u + v <= 1)) continue;
    const depth = a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]);
    if (!best || depth < best.depth)
      best = {
        corners: [triangles[k], triangles[k + 1], triangles[k + 2]],
        weights: [1 - u - v, u, v],
        depth,
      };
  }
  return best;
}

/** The piece whose line is within `reach` pixels, or on a solid the nearest one under the pixel. */
export function pieceAt(
  pieces: Piece[],
  framing: Framing,
  project: Project,
  pixel: Corner,
  reach: number,
): Piece | undefined {
  const distances = pieces.map(({ lines, faces }) => {
    const pixels = projectAll(framed(framing, faces ?? lines), project);
    if (faces) return triangleAt(pixels, [...pixels.keys()], pixel)?.depth ?? Infinity;
    const corner = ([x, y]: Triple): Corner => [x, y];
    return pixels.reduce(
      (least, end, k) =>
        k % 2
          ? Math.min(least, distanceToSegment(pixel, { a: corner(pixels[k - 1]), b: corner(end) }))
          : least,
      Infinity,
    );
  });
  const least = distances.reduce((a, b) => Math.min(a, b), reach);
  // A dot is smaller than the line that it lies on, so it goes first.
  const dot = pieces.find(({ isPoints }, k) => isPoints && distances[k] < reach);
  return dot ?? (least < reach ? pieces[distances.indexOf(least)] : undefined);
}
