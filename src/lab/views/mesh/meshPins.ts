import { concatenate } from '../../../linalg/groups.ts';
import type { Problem } from '../../../problem/problem.ts';
import { pinsOf } from '../../edits/pins.ts';
import type { Framing } from '../../geometry/framing.ts';
import type { PinView } from '../Pins.tsx';
import { projectAll, triangleAt, type Project } from './meshPicking.ts';
import type { MeshPicture } from './meshPicture.ts';

/** A place in the plane is rounded to about this share of the picture's radius. */
const ROUNDING = 1e-3;

function inPicture({ centre, radius }: Framing, at: number[]): number[] {
  return centre.map((x, axis) => ((at[axis] ?? 0) - x) / radius);
}

/** For a printed picture. */
export function pinDots(problem: Problem, framing: Framing): MeshPicture['dots'] {
  return pinsOf(problem).flatMap(({ owner, at }) =>
    Array.isArray(at)
      ? [
          {
            kind: owner === 'control' ? 'actuator' : 'sensor',
            positions: Float32Array.from(inPicture(framing, at)),
            size: 2.2,
          } as const,
        ]
      : [],
  );
}

/** In a solid a pin is put on what is seen: the surface, or a slice. */
export function meshPinView(
  { patch, bare }: MeshPicture,
  framing: Framing,
  space: number,
  project: Project,
): PinView {
  const pixelOf = (at: number[]): number[] => project(inPicture(framing, at));
  return {
    pixelOf: (at) => (Array.isArray(at) ? pixelOf(at) : undefined),
    positionAt(pixel) {
      const pixels = projectAll(patch.positions, project);
      const triangles = concatenate(Int32Array, [patch.triangles, bare]);
      const hit = triangleAt(pixels, triangles, pixel);
      if (!hit) return undefined;
      const exact = framing.centre
        .slice(0, space)
        .map((centre, axis) =>
          hit.corners.reduce(
            (x, v, k) => x + framing.radius * hit.weights[k] * patch.positions[3 * v + axis],
            centre,
          ),
        );
      const step = 10 ** Math.round(Math.log10(ROUNDING * framing.radius));
      const rounded = exact.map((x) => Number((step * Math.round(x / step)).toPrecision(12)));
      const [left, top] = pixelOf(rounded);
      return space === 2 && triangleAt(pixels, triangles, [left, top]) ? rounded : exact;
    },
  };
}
