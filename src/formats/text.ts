import { ProblemError } from '../problem/errors.ts';

/** The one place where bytes become text: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, onlyNumbersCount = false): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: !onlyNumbersCount }).decode(bytes);
  } catch {
    // A code page does not name itself, and a wrong guess would change ids without a word.
    const lossy = new TextDecoder(encoding).decode(bytes);
    const line = splitLines(lossy.slice(0, lossy.indexOf('\uFFFD'))).length;
    throw lineError(line, `the text is not ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
}

function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

export function lineError(line: number, reason: string): ProblemError {
  return new ProblemError('', `line ${line}: ${reason}.`);
}

export interface Row {
  line: number;
  cells: string[];
}

/** The rows of a table separated by white space, without blank lines and comments. */
export function tableRows(text: string): Row[] {
  const rows: Row[] = [];
  splitLines(text).forEach((content, index) => {
    const trimmed = content.trim();
    if (trimmed && !/^[#%]/.test(trimmed))
      rows.push({ line: index + 1, cells: trimmed.split(/\s+/) });
  });
  return rows;
}

/** A row that must hold at least `count` numbers. */
export function numbersIn({ line, cells }: Row, count: number): number[] {
  const numbers = cells.slice(0, count).map(Number);
  if (numbers.length < count || !numbers.every(Number.isFinite)) {
    throw lineError(line, `expected ${count} number${count > 1 ? 's' : ''}`);
  }
  return numbers;
}

const CHUNK_CHARACTERS = 2 ** 20;

/** Encodes text in pieces, since a large file would not fit in one string. */
export function encodePieces(pieces: Iterable<string>): Uint8Array<ArrayBuffer>[] {
  const encoder = new TextEncoder();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < CHUNK_CHARACTERS) continue;
    chunks.push(encoder.encode(pending));
    pending = '';
  }
  return [...chunks, encoder.encode(pending)];
}
