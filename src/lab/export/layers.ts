// What printed pictures of graphs and meshes share: painting by depth, cropping, and the key.
import { figureKey, keyWidth, type Key } from './figureKey.ts';
import { round, svgDocument } from './svg.ts';

export type Pixel = [left: number, top: number, depth: number];

const [MARGIN, KEY_GAP, LEAST_HEIGHT] = [18, 10, 220];

export const move = ([x, y]: number[], command: 'M' | 'L'): string =>
  `${command}${round(x)} ${round(y)}`;
export const isSeen = ([x]: Pixel): boolean => !Number.isNaN(x);

function extent(pixels: Pixel[], axis: number): [number, number] {
  const seen = pixels.filter(isSeen);
  const pick = (choose: (a: number, b: number) => number): number =>
    seen.reduce((best, pixel) => choose(best, pixel[axis]), seen[0]?.[axis] ?? 0);
  return [pick(Math.min), pick(Math.max)];
}

/** Paints from far to near in layers. Within a layer, all of one style is a single path, which keeps files small. */
export class DepthLayers {
  private readonly layers: { paths: Map<string, string>; elements: string[] }[];
  private readonly range: [number, number];

  constructor(pixels: Pixel[], count: number) {
    this.layers = Array.from({ length: count }, () => ({ paths: new Map(), elements: [] }));
    this.range = extent(pixels, 2);
  }

  add(depth: number, style: string, steps: string): void {
    const { paths } = this.layerAt(depth);
    paths.set(style, (paths.get(style) ?? '') + steps);
  }

  addElement(depth: number, element: string): void {
    this.layerAt(depth).elements.push(element);
  }

  elements(): string[] {
    return this.layers.flatMap(({ paths, elements }) => [
      ...[...paths].map(([style, steps]) => `<path ${style} d="${steps}"/>`),
      ...elements,
    ]);
  }

  private layerAt(depth: number): DepthLayers['layers'][number] {
    const [near, far] = this.range;
    return this.layers[
      Math.round((this.layers.length - 1) * Math.min(1, (far - depth) / (far - near) || 0))
    ];
  }
}

/** Cropped to what is drawn, within what the view shows, with the key beside it. */
export function croppedFigure(
  drawing: string[],
  drawn: Pixel[],
  view: number[],
  key: Key,
  margin = MARGIN,
): string {
  const [[left, right], [top, bottom]] = view.map((size, axis) => {
    const [low, high] = extent(drawn, axis);
    return [Math.max(0, low) - margin, Math.min(size, high) + margin];
  });
  const [width, height] = [
    Math.max(round(right - left), 2 * MARGIN),
    Math.max(round(bottom - top), LEAST_HEIGHT),
  ];
  const shift = `translate(${round(-left)} ${round((height - top - bottom) / 2)})`;
  return svgDocument(width + keyWidth(key) + 2 * KEY_GAP, height, [
    `<clipPath id="picture"><rect width="${width}" height="${height}"/></clipPath>`,
    `<g clip-path="url(#picture)"><g transform="${shift}" stroke-linecap="round" stroke-linejoin="round">`,
    drawing.join('\n'),
    '</g></g>',
    ...figureKey(key, width + KEY_GAP, height),
  ]);
}
