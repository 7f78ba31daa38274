// Numbers in the columns of a table that someone has typed, pasted or saved.
import { ProblemError, quote } from '../problem/errors.ts';
import { lineError, type Row } from './text.ts';
import { readNumber } from './typedNumber.ts';

/** What spreadsheets and statistics programs write where there is no value. */
const NO_VALUE = /^(|nan|na|n\/a|#n\/a|null|none)$/i;

export function isBlank(cell = ''): boolean {
  return NO_VALUE.test(cell);
}

export function looksNumeric(cell = ''): boolean {
  return /^[+\-−]?[.,]?\d[\d.,]*(e[+-]?\d+)?$/i.test(cell);
}

/** The number in a cell, or null for a blank. Call `settleCommas` on its column first. */
export function numberAt({ line, cells }: Row, column: number, heading: string): number | null {
  const cell = cells[column] ?? '';
  if (isBlank(cell)) return null;
  let value: number | null;
  try {
    value = readNumber(cell, '');
  } catch (error) {
    throw error instanceof ProblemError ? lineError(line, error.reason.replace(/\.$/, '')) : error;
  }
  if (value !== null && Number.isFinite(value)) return value;
  throw lineError(line, `${quote(cell)} under ${quote(heading)} is not a finite number`);
}
