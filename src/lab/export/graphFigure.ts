// A graph view as vector drawing, seen through the view's own camera.
import type { Pin } from '../edits/pins.ts';
import { valueAtShare } from '../views/colours.ts';
import { graphPinView } from '../views/graph/graphPins.ts';
import {
  MOST_FLOOR_EDGES,
  MOST_LABELLED,
  piecesByColour,
  type Picture,
} from '../views/graph/picture.ts';
import type { Projection } from '../views/graph/renderer.ts';
import { MARKS } from '../views/marks.ts';
import { flatAxes, spaceAxes, type Placing } from './axes.ts';
import { svgMark } from './figureKey.ts';
import { cropOf, DepthLayers, isSeen, move, type Panel, type Pixel } from './layers.ts';
import { round } from './svg.ts';

const LAYERS = 48;
const LABEL_MARGIN = 32;

const FLOOR_COLOUR = '#c3cad2';

const stroke = (colour: string, width: number): string =>
  `fill="none" stroke="${colour}" stroke-width="${round(width)}"`;

function strokes(
  byColour: Iterable<[string, number[]]>,
  pixels: Pixel[],
  width: number,
  layerCount: number,
): string[] {
  if (pixels.length === 0) return [];
  const layers = new DepthLayers(pixels, layerCount);
  for (const [colour, pieces] of byColour)
    for (const i of pieces)
      if (isSeen(pixels[i]) && isSeen(pixels[i + 1]))
        layers.add(
          pixels[i][2],
          stroke(colour, width),
          move(pixels[i], 'M') + move(pixels[i + 1], 'L'),
        );
  return layers.elements();
}

export function graphFigure(
  picture: Picture,
  project: Projection,
  viewWidth: number,
  viewHeight: number,
  raised: boolean,
  pins: Pin[] = [],
): Panel {
  const { curves, geometry, markers, vertexValues } = picture;
  const dense = geometry.from.length > MOST_FLOOR_EDGES;
  const lifted = Array.from(curves.x, (x, i) => project(x, curves.y[i], curves.value[i]));
  const floor =
    raised && picture.scale && !dense
      ? Array.from(curves.x, (x, i) => project(x, curves.y[i], NaN))
      : [];
  const vertex = (v: number, value = vertexValues[v]): Pixel =>
    project(geometry.x[v], geometry.y[v], value);
  const vertices = Array.from(geometry.x, (_, v) => vertex(v));

  const stems = raised
    ? markers
        .map(({ vertex: v }) => [vertex(v, NaN), vertices[v]])
        .filter((ends) => ends.every(isSeen))
    : [];
  const labelled = raised || vertices.length > MOST_LABELLED ? [] : vertices;
  const byColour = piecesByColour(picture);
  const pinned = pins.flatMap(({ owner, at }) => {
    const pixel = graphPinView(picture, project).pixelOf(at);
    return pixel
      ? [{ kind: owner === 'control' ? ('actuator' as const) : ('sensor' as const), pixel }]
      : [];
  });
  const drawing = [
    ...strokes([[FLOOR_COLOUR, [...byColour.values()].flat()]], floor, 0.6, 1),
    ...stems.map(
      ([foot, head]) =>
        `<path ${stroke(MARKS.control.colour, 0.5)} d="${move(foot, 'M')}${move(head, 'L')}"/>`,
    ),
    ...picture.halos.map(({ kind, pieces }) => {
      const seen = pieces.filter((i) => isSeen(lifted[i]) && isSeen(lifted[i + 1]));
      const steps = seen.map((i) => move(lifted[i], 'M') + move(lifted[i + 1], 'L')).join('');
      return `<path ${stroke(MARKS[kind].colour, 1.6 * picture.lineWidth)} d="${steps}"/>`;
    }),
    ...strokes(byColour, lifted, dense ? 0.3 : 0.7 * picture.lineWidth, raised ? LAYERS : 1),
    ...markers
      .filter(({ vertex: v }) => isSeen(vertices[v]))
      .map(({ vertex: v, kind, colour }) =>
        svgMark(kind, colour, vertices[v][0], vertices[v][1], 0.8 * picture.markerSize),
      ),
    ...pinned.map(({ kind, pixel: [x, y] }) =>
      svgMark(kind, MARKS[kind].colour, x, y, 0.8 * picture.markerSize),
    ),
  ];
  const drawn = [...lifted, ...floor, ...stems.flat(), ...vertices];
  const view = [viewWidth, viewHeight];
  const crop = cropOf(drawn, view, labelled.length > 0 ? LABEL_MARGIN : undefined);
  const {
    scale,
    notes,
    scene: { graph },
  } = picture;
  const { left, right, bottom, top } = geometry.box;
  const place: Placing = (x, y, z) =>
    project(
      left + x * (right - left),
      bottom + y * (top - bottom),
      scale ? valueAtShare(scale, z) : NaN,
    );
  // The coordinates of a layout by forces mean nothing.
  const rulers = graph.x.some(Number.isNaN)
    ? []
    : [
        { label: 'x', min: left / geometry.aspect, max: right / geometry.aspect },
        { label: 'y', min: bottom, max: top },
      ];
  const isShown = ([x, y]: Pixel): boolean =>
    x > crop.left && x < crop.right && y > crop.top && y < crop.bottom;
  return {
    drawing,
    crop,
    scale,
    notes,
    texts: labelled.map((at, v) => ({ at, text: graph.ids[v] })).filter(({ at }) => isShown(at)),
    axes: raised
      ? spaceAxes([rulers[0], rulers[1], scale], place, view)
      : flatAxes(rulers, place, crop),
    marks: [...markers, ...picture.halos, ...pinned].map(({ kind }) => kind),
  };
}
