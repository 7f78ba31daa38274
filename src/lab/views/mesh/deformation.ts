// An elastic body's shapes, and the arrows of its control.
import type { Sheet } from '../../../domain/mesh/sheet.ts';
import type { Frame } from '../../../results/frames.ts';
import type { FieldName } from '../../state/view.ts';
import { LIGHT } from '../colours.ts';
import { extentOf } from '../fields.ts';
import { MARKS } from '../marks.ts';
import { roundStep } from '../../geometry/roundStep.ts';
import { positionsOf } from './cuts.ts';
import { frameOf, framedBox } from '../../geometry/framing.ts';
import type { Lines } from './meshPicture.ts';

/** Arrows stand at least this far apart, in a picture that is 2 wide. */
const ARROW_SPACING = 0.16;
const ON_UNDEFORMED: FieldName[] = ['control', 'multiplier', 'adjoint', 'jumps'];

/** The displacement of the shape on which a field is drawn. */
export function displacementFor(
  field: FieldName,
  { vectors, stress }: Frame,
): Float64Array | undefined {
  if (!stress || ON_UNDEFORMED.includes(field)) return undefined;
  return field === 'target' ? vectors?.target : vectors?.state;
}

export function displaced(
  points: Float32Array,
  displacement: Float64Array | undefined,
  scale: number,
): Float32Array {
  if (!displacement) return points;
  return points.map((x, k) => (k % 3 === 2 ? x : x + scale * displacement[k - Math.floor(k / 3)]));
}

/** True size if that can be seen; otherwise a round factor that moves the body by up to a fifth of its width. */
export function usualScale(frame: Frame): number {
  const width = 2 * frameOf(frame.sheet!.points).radius;
  const largest = Math.max(...(['state', 'target'] as const).map((of) => extentOf(of, frame)![1]));
  const isPlain = largest === 0 || (largest > 0.04 * width && largest < 1.5 * width);
  return isPlain ? 1 : roundStep((0.2 * width) / largest);
}

/** The corners of a box around the desired and the reached shapes, at all times. */
export function shapesBox(frame: Frame, scale: number): number[] {
  const boxes = (frame.film?.frames ?? [frame]).flatMap(({ vectors, sheet }) =>
    [vectors!.state, vectors!.target].flatMap((displacement) =>
      framedBox(frameOf(displaced(sheet!.points, displacement, scale))),
    ),
  );
  return framedBox(frameOf(boxes));
}

/** Points with a control, each taken if it is far enough from those before it. A regular mesh gives a lattice. */
function arrowFeet(positions: Float32Array, control: Float64Array): number[] {
  const feet: number[] = [];
  for (let v = 0; v < control.length; v++) {
    const isNear = (foot: number): boolean =>
      (positions[3 * v] - positions[3 * foot]) ** 2 +
        (positions[3 * v + 1] - positions[3 * foot + 1]) ** 2 <
      ARROW_SPACING ** 2;
    if (!Number.isNaN(control[v]) && feet.findLast(isNear) === undefined) feet.push(v);
  }
  return feet;
}

/** `positions` are those of the sheet's points in the picture. Arrows on a boundary have room to be longer. */
export function controlArrows(frame: Frame, positions: Float32Array, onBoundary: boolean): Lines[] {
  const vectors = frame.vectors!.control!;
  const gain = ((onBoundary ? 2.2 : 1.1) * ARROW_SPACING) / extentOf('control', frame)![1];
  const ends = arrowFeet(positions, frame.control!).flatMap((v) => {
    const [dx, dy] = [gain * vectors[2 * v], gain * vectors[2 * v + 1]];
    if (!(Math.hypot(dx, dy) > ARROW_SPACING / 20)) return [];
    const [x, y, z] = positions.subarray(3 * v, 3 * v + 3);
    const tip = [x + dx, y + dy, z];
    const barb = (side: number): number[] => [
      x + 0.68 * dx - side * 0.17 * dy,
      y + 0.68 * dy + side * 0.17 * dx,
      z,
    ];
    return [[x, y, z], barb(-1), barb(1)].flatMap((start) => [...start, ...tip]);
  });
  const segments = Float32Array.from(ends);
  // A dark edge sets them off from every colour of the field.
  return [
    { name: 'arrow edges', ends: segments, colour: LIGHT.ink, width: 2.8, inFront: true },
    { name: 'arrows', ends: segments, colour: MARKS.control.colour, width: 1.6, inFront: true },
  ];
}

export function rimLines(
  name: string,
  sheet: Sheet,
  positions: Float32Array,
  colour: string,
): Lines {
  return { name, ends: positionsOf(positions, sheet.rim), colour, width: 1.6 };
}
