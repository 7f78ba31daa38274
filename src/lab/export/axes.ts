// The axes of a printed picture, in the pixels of its view.
import { share, ticks, type ColourScale } from '../views/colours.ts';
import type { Box, Pixel } from './layers.ts';

/** A coordinate, or the field as a height. */
export type Ruler = Pick<ColourScale, 'label' | 'min' | 'max' | 'log' | 'ticks'>;
/** From shares of the three rulers to the view. A height of NaN is the floor. */
export type Placing = (x: number, y: number, z: number) => Pixel;

export interface PrintedAxis {
  label: string;
  ends: Pixel[];
  ticks: { at: Pixel; value: number }[];
}

/** An axis is left out if it leaves the view by more than this share of it. */
const OVERHANG = 0.3;

function axisAlong(ruler: Ruler, at: (place: number) => Pixel): PrintedAxis {
  return {
    label: ruler.label,
    ends: [at(0), at(1)],
    ticks: ticks(ruler).map((value) => ({ value, at: at(share(ruler, value)) })),
  };
}

/** Seen from above, the axes run along the bottom and the left of what is printed. */
export function flatAxes(
  rulers: Ruler[],
  place: Placing,
  { left, top, right, bottom }: Box,
): PrintedAxis[] {
  const corner: Pixel = [left, bottom, 0];
  return rulers.map((ruler, axis) => {
    const [low, high] = [0, 1].map((end) => place(end, end, NaN)[axis]);
    const [from, to] = [corner[axis], axis ? top : right];
    const [min, max] = [from, to].map(
      (pixel) => ruler.min + ((pixel - low) / (high - low)) * (ruler.max - ruler.min),
    );
    return axisAlong(
      { ...ruler, min, max },
      (along) => corner.with(axis, from + along * (to - from)) as Pixel,
    );
  });
}

/** The two nearer edges of the floor, and the upright at its leftmost corner. */
export function spaceAxes(
  [x, y, z]: (Ruler | undefined)[],
  place: Placing,
  view: number[],
): PrintedAxis[] {
  const nearY = Number(place(0.5, 1, NaN)[1] > place(0.5, 0, NaN)[1]);
  const nearX = Number(place(1, 0.5, NaN)[1] > place(0, 0.5, NaN)[1]);
  const [[cornerX, cornerY]] = [0, 1]
    .flatMap((i) => [0, 1].map((j) => [i, j]))
    .sort((a, b) => place(a[0], a[1], NaN)[0] - place(b[0], b[1], NaN)[0]);
  const isInView = (pixel: Pixel): boolean =>
    view.every((size, axis) => Math.abs(pixel[axis] / size - 0.5) < 0.5 + OVERHANG);
  return [
    x && axisAlong(x, (along) => place(along, nearY, NaN)),
    y && axisAlong(y, (along) => place(nearX, along, NaN)),
    z && axisAlong(z, (along) => place(cornerX, cornerY, along)),
  ].flatMap((axis) => (axis?.ends.every(isInView) ? axis : []));
}
