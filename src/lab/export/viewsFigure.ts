// Views side by side as one figure of a given width.
import { useViewing, type Colourings } from '../state/viewing.ts';
import { extremes, type ColourScale } from '../views/colours.ts';
import { kindsAmong, MARKS } from '../views/marks.ts';
import { viewsOnStage } from '../views/onStage.ts';
import { annotationsOf, type Annotation } from './annotations.ts';
import { barWidth, colourBar, legend } from './figureKey.ts';
import { widthInUnits, type FigureStyle } from './figureStyle.ts';
import type { Box, Panel } from './layers.ts';
import { round, svgDocument } from './svg.ts';

const [GAP, BISECTIONS] = [8, 24];
/** The pictures' height is at least this, and at most this share of the figure's width. */
const [LEAST_HEIGHT, TALLEST] = [24, 1];

/** With one range and one map for all of these scales. */
function sharedColourings(scales: ColourScale[]): Colourings {
  const { colourings } = useViewing.getState();
  const [first] = scales;
  const [low, high] = extremes(scales.flatMap(({ min, max }) => [min, max]));
  if (
    scales.every(({ min, max, shades }) => min === low && max === high && shades === first.shades)
  )
    return colourings;
  const map =
    colourings.get(first.label)?.map ??
    (scales.some(({ signed }) => signed) ? 'diverging' : 'viridis');
  const size = Math.max(-low, high);
  const range = map === 'diverging' ? { low: -size, high: size } : { low, high, log: first.log };
  return new Map(scales.map(({ label }) => [label, { map, ...range }]));
}

interface Placed {
  panel: Panel;
  zoom: number;
  annotations: Annotation[];
  box: Box;
}

function atHeight(panel: Panel, title: string, height: number, style: FigureStyle): Placed {
  const { left, top, right, bottom } = panel.crop;
  const zoom = height / (bottom - top);
  const annotations = annotationsOf(panel, title, zoom, style);
  const farthest = (side: keyof Box, pick: typeof Math.min, own: number): number =>
    pick(own, ...annotations.map(({ box }) => box[side]));
  const box = {
    left: farthest('left', Math.min, 0),
    top: farthest('top', Math.min, 0),
    right: farthest('right', Math.max, zoom * (right - left)),
    bottom: farthest('bottom', Math.max, height),
  };
  return { panel, zoom, annotations, box };
}

function drawn(
  { panel: { crop, drawing }, zoom, annotations }: Placed,
  x: number,
  y: number,
  id: string,
): string[] {
  const size = `width="${round(zoom * (crop.right - crop.left))}" height="${round(zoom * (crop.bottom - crop.top))}"`;
  const shift = `scale(${zoom.toPrecision(6)}) translate(${round(-crop.left)} ${round(-crop.top)})`;
  return [
    `<g transform="translate(${round(x)} ${round(y)})"><clipPath id="${id}"><rect ${size}/></clipPath>`,
    `<g clip-path="url(#${id})"><g transform="${shift}" stroke-linecap="round" stroke-linejoin="round">`,
    drawing.join('\n'),
    '</g></g>',
    ...annotations.map(({ element }) => element),
    '</g>',
  ];
}

function composeFigure(panels: Panel[], titles: string[], style: FigureStyle): string {
  const { label, sharesScale } = style;
  const width = widthInUnits(style);
  const scales = panels.flatMap(({ scale }) => scale ?? []);
  const sharedBar = scales[0] && {
    ...scales[0],
    label: [...new Set(scales.map((scale) => scale.label))].join(', '),
  };
  const bars = panels
    .map(({ scale }, k) => (!sharesScale ? scale : k === panels.length - 1 ? sharedBar : undefined))
    .map((scale) => scale && { ...scale, label: label(scale.label) });
  const rowAt = (height: number): Placed[] =>
    panels.map((panel, k) =>
      atHeight(panel, panels.length > 1 ? label(titles[k]) : '', height, style),
    );
  const widthOf = (row: Placed[]): number =>
    row.reduce(
      (sum, { box }, k) =>
        sum + box.right - box.left + GAP + (bars[k] ? barWidth(bars[k]) + GAP : 0),
      GAP,
    );

  let [height, tooHigh] = [LEAST_HEIGHT, TALLEST * width];
  if (widthOf(rowAt(height)) > width)
    throw new Error(
      'The text leaves no room for the picture. Widen the figure, or choose a smaller font.',
    );
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (height + tooHigh) / 2;
    if (widthOf(rowAt(middle)) <= width) height = middle;
    else tooHigh = middle;
  }

  const row = rowAt(height);
  const top = GAP - Math.min(...row.map(({ box }) => box.top));
  const bottom = top + Math.max(...row.map(({ box }) => box.bottom)) + GAP / 2;
  let x = GAP + (width - widthOf(row)) / 2;
  const pictures = row.flatMap((placed, k) => {
    const own = drawn(placed, x - placed.box.left, top, `picture-${k}`);
    x += placed.box.right - placed.box.left + GAP;
    const bar = bars[k] ? colourBar(bars[k], x, top, height) : [];
    if (bars[k]) x += barWidth(bars[k]) + GAP;
    return [...own, ...bar];
  });
  const key = legend(
    [
      ...kindsAmong(panels.flatMap(({ marks }) => marks)).map((mark) => ({
        mark,
        text: label(MARKS[mark].label),
      })),
      ...[...new Set(panels.flatMap(({ notes }) => notes))].map((note) => ({ text: label(note) })),
    ].filter(({ text }) => text),
    bottom,
    width,
  );
  return svgDocument(width, bottom + key.height + GAP / 2, [...pictures, ...key.elements]);
}

export async function viewsFigure(style: FigureStyle): Promise<string> {
  const views = viewsOnStage().filter(({ title }) => style.views.includes(title));
  const scales = views.flatMap(({ scale }) => scale ?? []);
  const colourings = style.sharesScale
    ? sharedColourings(scales)
    : useViewing.getState().colourings;
  const panels = await Promise.all(views.map(({ panel }) => panel(colourings)));
  return composeFigure(
    panels,
    views.map(({ title }) => title),
    style,
  );
}
