import { ProblemError, quote } from '../problem/errors.ts';

/** A number as people type it, with a decimal point or comma; null if the text is no number. */
export function readNumber(text: string, field: string): number | null {
  const plain = text.trim().replaceAll('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
    const readings = `${plain.replace(',', '')} or ${plain.replace(',', '.')}`;
    throw new ProblemError(field, `${quote(plain)} could mean ${readings}; write one of those.`);
  }
  return /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain)
    ? Number(plain.replace(',', '.'))
    : null;
}

export function requireNumber(text: string, field: string): number {
  const value = readNumber(text, field);
  if (value === null) throw new ProblemError(field, `${quote(text.trim())} is not a number.`);
  return value;
}

/** Numbers separated by commas, semicolons or spaces; so here a comma is never a decimal mark. */
export function readNumberList(text: string, field: string): number[] {
  const items = text.split(/[\s,;]+/).filter(Boolean);
  if (items.length === 0) throw new ProblemError(field, 'give at least one number.');
  return items.map((item) => requireNumber(item, field));
}
