// A graph view as vector drawing, seen through the view's own camera.
import {
  forEachPiece,
  MARKS,
  MOST_FLOOR_EDGES,
  MOST_LABELLED,
  pieceColour,
  type Picture,
} from '../views/picture.ts';
import type { Projection } from '../views/renderer.ts';
import { figureKey, KEY_WIDTH, svgMark } from './figureKey.ts';
import { round, svgDocument, svgText } from './svg.ts';

/** Pieces are painted far to near, in this many layers; within one, a colour is a single path. */
const DEPTH_LAYERS = 48;
const [MARGIN, LEAST_HEIGHT] = [18, 220];

type Pixel = ReturnType<Projection>;

const move = ([x, y]: Pixel, command: 'M' | 'L'): string => `${command}${round(x)} ${round(y)}`;
const path = (steps: string, colour: string, width: number): string =>
  `<path d="${steps}" stroke="${colour}" stroke-width="${width}"/>`;
const isSeen = ([x]: Pixel): boolean => !Number.isNaN(x);

export function graphFigure(
  picture: Picture,
  project: Projection,
  viewWidth: number,
  viewHeight: number,
  raised: boolean,
): string {
  const { curves, geometry, markers, vertexValues, palette } = picture;
  const lifted = Array.from(curves.x, (x, i) => project(x, curves.y[i], curves.value[i]));
  const hasFloor = raised && picture.scale && geometry.from.length <= MOST_FLOOR_EDGES;
  const floor = hasFloor ? Array.from(curves.x, (x, i) => project(x, curves.y[i], NaN)) : [];
  const vertex = (v: number, value = vertexValues[v]): Pixel =>
    project(geometry.x[v], geometry.y[v], value);
  const vertices = [...geometry.x.keys()];

  const stems = raised
    ? markers
        .map(({ vertex: v }) => [vertex(v, NaN), vertex(v)])
        .filter((ends) => ends.every(isSeen))
    : [];
  const labels =
    raised || vertices.length > MOST_LABELLED
      ? []
      : vertices.map((v) =>
          svgText(
            vertex(v)[0],
            vertex(v)[1] - 10,
            picture.scene.graph.ids[v],
            'text-anchor="middle"',
          ),
        );
  const marks = markers
    .filter((marker) => isSeen(vertex(marker.vertex)))
    .map(({ vertex: v, kind, colour }) =>
      svgMark(kind, colour, vertex(v)[0], vertex(v)[1], 0.8 * picture.markerSize),
    );
  const drawing = [
    '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
    ...strokes(picture, floor, () => '#c3cad2', 0.6),
    ...stems.map(([foot, head]) =>
      path(move(foot, 'M') + move(head, 'L'), MARKS.control.colour, 0.5),
    ),
    ...strokes(
      picture,
      lifted,
      (i) => pieceColour(picture, i),
      geometry.from.length > MOST_FLOOR_EDGES ? 0.3 : 0.7 * picture.lineWidth,
    ),
    '</g>',
    ...marks,
    ...labels,
  ];

  // Cropped to what is drawn, within what the view shows.
  const all = [...lifted, ...floor, ...stems.flat(), ...vertices.map((v) => vertex(v))];
  const margin = labels.length > 0 ? 2 * MARGIN : MARGIN;
  const [[left, right], [top, bottom]] = [viewWidth, viewHeight].map((size, axis) => {
    const [low, high] = extent(all, axis);
    return [Math.max(0, low) - margin, Math.min(size, high) + margin];
  });
  const [width, height] = [
    Math.max(round(right - left), 2 * MARGIN),
    Math.max(round(bottom - top), LEAST_HEIGHT),
  ];
  const shift = `translate(${round(-left)} ${round((height - top - bottom) / 2)})`;
  const kinds = (Object.keys(MARKS) as (keyof typeof MARKS)[]).filter((kind) =>
    markers.some((marker) => marker.kind === kind),
  );
  return svgDocument(width + KEY_WIDTH, height, [
    `<clipPath id="picture"><rect width="${width}" height="${height}"/></clipPath>`,
    `<g clip-path="url(#picture)" fill="${palette.ink}"><g transform="${shift}">`,
    ...drawing,
    '</g></g>',
    ...figureKey(picture.scale, kinds, width + 10, height),
  ]);
}

function extent(pixels: Pixel[], axis: number): [number, number] {
  const seen = pixels.filter(isSeen);
  const pick = (choose: (a: number, b: number) => number): number =>
    seen.reduce((best, pixel) => choose(best, pixel[axis]), seen[0]?.[axis] ?? 0);
  return [pick(Math.min), pick(Math.max)];
}

function strokes(
  { curves }: Picture,
  pixels: Pixel[],
  colourOf: (piece: number) => string,
  width: number,
): string[] {
  if (pixels.length === 0) return [];
  const [near, far] = extent(pixels, 2);
  const layers = Array.from(
    { length: DEPTH_LAYERS },
    () => new Map<string, { steps: string; end: number }>(),
  );
  forEachPiece(curves, (i) => {
    if (!isSeen(pixels[i]) || !isSeen(pixels[i + 1])) return;
    const layer =
      layers[Math.round(((DEPTH_LAYERS - 1) * (far - pixels[i][2])) / (far - near) || 0)];
    const { steps, end } = layer.get(colourOf(i)) ?? { steps: '', end: -1 };
    layer.set(colourOf(i), {
      steps: steps + (end === i ? '' : move(pixels[i], 'M')) + move(pixels[i + 1], 'L'),
      end: i + 1,
    });
  });
  return layers.flatMap((layer) =>
    [...layer].map(([colour, { steps }]) => path(steps, colour, round(width))),
  );
}
