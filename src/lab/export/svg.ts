import { formatNumber } from '../../formats/table.ts';
import { escapeMarkup } from '../views/plotSpec.ts';
import { TEXT_UNITS } from './figureStyle.ts';

/** It has Greek, and is embedded in PDFs. */
export const PRINT_FONT = 'DejaVu Sans';

export const round = (value: number): number => Math.round(100 * value) / 100;

/** A little more than the print font takes on average. */
export const textWidth = (text: string): number => 6.8 * text.length;
export const tickText = (tick: number): string => formatNumber(tick, 10).replace('-', '−');

export function svgText(x: number, y: number, text: string, attributes = ''): string {
  // XML has no way to write most control characters.
  const content = escapeMarkup(text.replace(/\p{Cc}/gu, ' '));
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${content}</text>`;
}

export function svgDocument(width: number, height: number, content: string[]): string {
  const size = `width="${Math.ceil(width)}" height="${Math.ceil(height)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${Math.ceil(width)} ${Math.ceil(height)}" font-family="${PRINT_FONT}, sans-serif" font-size="${TEXT_UNITS}">`,
    `<rect ${size} fill="#ffffff"/>`,
    ...content,
    '</svg>\n',
  ].join('\n');
}

/** A figure's width and height in its own units. */
export function sizeOfSvg(svg: string): number[] {
  return /viewBox="0 0 (\S+) (\S+?)"/.exec(svg)!.slice(1).map(Number);
}

export function withPrintWidth(svg: string, millimetres: number): string {
  const [width, height] = sizeOfSvg(svg);
  return svg
    .replace(/ width="[^"]*"/, ` width="${millimetres}mm"`)
    .replace(/ height="[^"]*"/, ` height="${round((millimetres * height) / width)}mm"`);
}
