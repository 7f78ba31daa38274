import { escapeMarkup } from '../views/plotSpec.ts';

/** It has Greek, and is embedded in PDFs. */
export const PRINT_FONT = 'DejaVu Sans';

export const round = (value: number): number => Math.round(100 * value) / 100;

export function svgText(x: number, y: number, text: string, attributes = ''): string {
  // XML has no way to write most control characters.
  const content = escapeMarkup(text.replace(/\p{Cc}/gu, ' '));
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${content}</text>`;
}

export function svgDocument(width: number, height: number, content: string[]): string {
  const size = `width="${Math.ceil(width)}" height="${Math.ceil(height)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${Math.ceil(width)} ${Math.ceil(height)}" font-family="${PRINT_FONT}, sans-serif" font-size="11">`,
    `<rect ${size} fill="#ffffff"/>`,
    ...content,
    '</svg>\n',
  ].join('\n');
}
