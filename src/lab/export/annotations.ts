// The text and the axes around a printed picture, which keep their size while the picture is scaled.
import { LIGHT } from '../views/colours.ts';
import { uprightText } from './figureKey.ts';
import { TEXT_UNITS, type FigureStyle } from './figureStyle.ts';
import { move, type Box, type Panel } from './layers.ts';
import { svgText, textWidth, tickText } from './svg.ts';

const [TICK_LENGTH, GAP] = [3, 3];

export interface Annotation {
  element: string;
  box: Box;
}

const boxAround = (x: number, y: number, width: number, height: number): Box => ({
  left: x - width / 2,
  right: x + width / 2,
  top: y - height / 2,
  bottom: y + height / 2,
});

function centred([x, y]: number[], text: string, isUpright = false): Annotation {
  const baseline = 0.35 * TEXT_UNITS;
  return isUpright
    ? {
        element: uprightText(x + baseline, y, text),
        box: boxAround(x, y, TEXT_UNITS, textWidth(text)),
      }
    : {
        element: svgText(x, y + baseline, text, 'text-anchor="middle"'),
        box: boxAround(x, y, textWidth(text), TEXT_UNITS),
      };
}

function line(from: number[], to: number[]): Annotation {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return {
    element: `<path d="${move(from, 'M')}${move(to, 'L')}" stroke="${LIGHT.ink}" stroke-width="0.7" stroke-linecap="square"/>`,
    box: boxAround(from[0] + dx / 2, from[1] + dy / 2, Math.abs(dx), Math.abs(dy)),
  };
}

/** Ticks and text stand on the side that faces away from the picture's `centre`. */
function ofAxis(
  label: string,
  [from, to]: number[][],
  ticks: { at: number[]; text: string }[],
  centre: number[],
): Annotation[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 2 * TEXT_UNITS) return [];
  const across = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
  const side =
    Math.sign(across[0] * (from[0] - centre[0]) + across[1] * (from[1] - centre[1])) || 1;
  const beside = (at: number[], distance: number): number[] =>
    at.map((value, axis) => value + side * distance * across[axis]);
  const depthOf = (text: string, isUpright = false): number =>
    Math.abs(across[Number(isUpright)]) * textWidth(text) +
    Math.abs(across[Number(!isUpright)]) * TEXT_UNITS;

  // On a short axis, only every so many ticks have room for their text.
  const room = Math.max(...ticks.map(({ text }) => depthOf(text, true))) + GAP;
  const spacing =
    ticks.length > 1
      ? Math.hypot(ticks[1].at[0] - ticks[0].at[0], ticks[1].at[1] - ticks[0].at[1])
      : room;
  const written = ticks.filter((_, k) => k % Math.ceil(room / spacing) === 0);
  const isUpright = Math.abs(across[0]) > 0.95 && label.length > 1;
  const depth = TICK_LENGTH + 2 * GAP + Math.max(0, ...written.map(({ text }) => depthOf(text)));
  const middle = from.map((value, axis) => (value + to[axis]) / 2);
  return [
    line(from, to),
    ...ticks.map(({ at }) => line(at, beside(at, TICK_LENGTH))),
    ...written.map(({ at, text }) =>
      centred(beside(at, TICK_LENGTH + GAP + depthOf(text) / 2), text),
    ),
    centred(beside(middle, depth + depthOf(label, isUpright) / 2), label, isUpright),
  ];
}

/** For the picture magnified by `zoom`, with its top left corner at the origin. */
export function annotationsOf(
  { crop, texts, axes }: Panel,
  title: string,
  zoom: number,
  { hasAxes, label }: FigureStyle,
): Annotation[] {
  const placed = ([x, y]: number[]): number[] => [zoom * (x - crop.left), zoom * (y - crop.top)];
  const centre = placed([crop.right, crop.bottom]).map((size) => size / 2);
  const around = [
    ...texts.map(({ at, text }) => centred([placed(at)[0], placed(at)[1] - TEXT_UNITS], text)),
    ...(hasAxes ? axes : []).flatMap((axis) =>
      ofAxis(
        label(axis.label),
        axis.ends.map(placed),
        axis.ticks.map(({ at, value }) => ({ at: placed(at), text: tickText(value) })),
        centre,
      ),
    ),
  ];
  const top = Math.min(0, ...around.map(({ box }) => box.top));
  return title ? [...around, centred([centre[0], top - TEXT_UNITS], title)] : around;
}
