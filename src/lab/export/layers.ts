// What printed pictures of graphs and meshes share: painting by depth, and cropping.
import type { ColourScale } from '../views/colours.ts';
import type { MarkKind } from '../views/marks.ts';
import type { PrintedAxis } from './axes.ts';
import { round } from './svg.ts';

export type Pixel = [left: number, top: number, depth: number];

export type Box = Record<'left' | 'top' | 'right' | 'bottom', number>;

/** One view for print, in its own pixels. Its text is kept apart, since that does not grow with it. */
export interface Panel {
  drawing: string[];
  crop: Box;
  texts: { at: Pixel; text: string }[];
  axes: PrintedAxis[];
  scale?: ColourScale;
  marks: MarkKind[];
  /** Lines that say which moment this is, or how it is magnified. */
  notes: string[];
}

const MARGIN = 10;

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
    // In a flat picture the range is empty, and rounding may put a depth to either side of it.
    const nearness = Math.min(1, Math.max(0, (far - depth) / (far - near) || 0));
    return this.layers[Math.round((this.layers.length - 1) * nearness)];
  }
}

/** What is drawn, within what the view shows. */
export function cropOf(drawn: Pixel[], view: number[], margin = MARGIN): Box {
  const [[left, right], [top, bottom]] = view.map((size, axis) => {
    const [low, high] = extent(drawn, axis);
    return [Math.min(Math.max(0, low), size) - margin, Math.max(Math.min(size, high), 0) + margin];
  });
  return { left, top, right, bottom };
}
