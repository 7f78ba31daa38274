// The colour bar beside a printed picture, and the marks' names below it.
import { LIGHT, share, ticks, type ColourScale } from '../views/colours.ts';
import { MARKS, SHAPES, type MarkKind } from '../views/marks.ts';
import { round, svgText, textWidth, tickText } from './svg.ts';

const [BAR_WIDTH, TICK_LENGTH, ROW, ENTRY_GAP] = [10, 3, 16, 14];
const INDENT = BAR_WIDTH + 2 * TICK_LENGTH;

export function svgMark(
  kind: MarkKind,
  colour: string,
  x: number,
  y: number,
  size: number,
  outline = 0.8,
): string {
  const corners = SHAPES[MARKS[kind].shape].map((c, k) => round((k % 2 ? y : x) + (c * size) / 2));
  return `<polygon points="${corners.join(' ')}" fill="${colour}" stroke="${LIGHT.ink}" stroke-width="${outline}"/>`;
}

export function barWidth(scale: ColourScale): number {
  return INDENT + Math.max(0, ...ticks(scale).map(tickText).map(textWidth)) + ROW;
}

export function colourBar(scale: ColourScale, left: number, top: number, height: number): string[] {
  // Each band reaches to the top and is covered by the next, so no seams show between them.
  const bands = scale.shades.map((shade, k) => {
    const reach = round(height * (1 - k / scale.shades.length));
    return `<rect x="${round(left)}" y="${round(top)}" width="${BAR_WIDTH}" height="${reach}" fill="${shade}"/>`;
  });
  const labels = ticks(scale).flatMap((tick) => {
    const y = round(top + height * (1 - share(scale, tick)));
    return [
      `<path d="M${round(left + BAR_WIDTH)} ${y}h${TICK_LENGTH}" stroke="${LIGHT.ink}" stroke-width="0.8"/>`,
      svgText(left + INDENT, y + 4, tickText(tick)),
    ];
  });
  return [
    ...bands,
    ...labels,
    uprightText(left + barWidth(scale) - 4, top + height / 2, scale.label),
  ];
}

export function uprightText(x: number, y: number, text: string): string {
  return svgText(
    x,
    y,
    text,
    `text-anchor="middle" transform="rotate(-90 ${round(x)} ${round(y)})"`,
  );
}

/** The entries in rows from `top` down. One without a mark is a note. */
export function legend(
  entries: { mark?: MarkKind; text: string }[],
  top: number,
  width: number,
): { elements: string[]; height: number } {
  let [x, rows] = [Infinity, 0];
  const elements = entries.flatMap(({ mark, text }) => {
    const indent = mark ? ROW : 0;
    if (x + indent + textWidth(text) > width) [x, rows] = [ENTRY_GAP / 2, rows + 1];
    const [left, y] = [x, top + ROW * rows - 4];
    x += indent + textWidth(text) + ENTRY_GAP;
    return [
      ...(mark ? [svgMark(mark, MARKS[mark].colour, left + 6, y - 4, 10)] : []),
      svgText(left + indent, y, text),
    ];
  });
  return { elements, height: ROW * rows };
}
