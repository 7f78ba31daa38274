// The colour bar and the marks' names, to the right of a printed picture.
import { formatNumber } from '../../formats/table.ts';
import { share, ticks, type ColourScale } from '../views/colours.ts';
import { kindsAmong, MARKS, SHAPES, type MarkKind } from '../views/marks.ts';
import { round, svgText } from './svg.ts';

/** More than the print font's characters take on average. */
const CHARACTER_WIDTH = 7;
const [BAR_WIDTH, BAR_TOP, ROW] = [14, 32, 18];
const INDENT = BAR_WIDTH + 7;

const tickText = (tick: number): string => formatNumber(tick, 10).replace('-', '−');

export function svgMark(
  kind: MarkKind,
  colour: string,
  x: number,
  y: number,
  size: number,
  outline = 0.8,
): string {
  const corners = SHAPES[MARKS[kind].shape].map((c, k) => round((k % 2 ? y : x) + (c * size) / 2));
  return `<polygon points="${corners.join(' ')}" fill="${colour}" stroke="#1d2733" stroke-width="${outline}"/>`;
}

function colourBar(scale: ColourScale, left: number, bottom: number): string[] {
  const height = bottom - BAR_TOP;
  // Each band reaches to the top and is covered by the next, so no seams show between them.
  const bands = scale.shades.map((shade, k) => {
    const reach = round(height * (1 - k / scale.shades.length));
    return `<rect x="${left}" y="${BAR_TOP}" width="${BAR_WIDTH}" height="${reach}" fill="${shade}"/>`;
  });
  const labels = ticks(scale).flatMap((tick) => {
    const y = round(bottom - height * share(scale, tick));
    return [
      `<path d="M${left + BAR_WIDTH} ${y}h4" stroke="#1d2733" stroke-width="0.8"/>`,
      svgText(left + INDENT, y + 4, tickText(tick)),
    ];
  });
  return [svgText(left, BAR_TOP - 12, scale.label), ...bands, ...labels];
}

export interface Key {
  scale?: ColourScale;
  marks: MarkKind[];
  /** Lines that say which moment this is, or how it is magnified. */
  notes: string[];
}

export function keyWidth({ scale, marks, notes }: Key): number {
  const widthOf = (text: string): number => CHARACTER_WIDTH * text.length;
  const indented = [
    ...(scale ? ticks(scale).map(tickText) : []),
    ...kindsAmong(marks).map((kind) => MARKS[kind].label),
  ];
  return Math.max(
    ...[scale?.label ?? '', ...notes].map(widthOf),
    ...indented.map((text) => INDENT + widthOf(text)),
  );
}

export function figureKey(
  { scale, marks: given, notes }: Key,
  left: number,
  height: number,
): string[] {
  const kinds = kindsAmong(given);
  const marksTop = height - 8 - ROW * (kinds.length + notes.length);
  const written = notes.map((note, k) =>
    svgText(left, marksTop + ROW * (kinds.length + k) + 12, note),
  );
  const marks = kinds.flatMap((kind, k) => [
    svgMark(kind, MARKS[kind].colour, left + 7, marksTop + ROW * k + 8, 11),
    svgText(left + INDENT, marksTop + ROW * k + 12, MARKS[kind].label),
  ]);
  return [...(scale ? colourBar(scale, left, marksTop - 12) : []), ...marks, ...written];
}
