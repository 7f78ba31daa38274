import { ProblemError, quote } from '../problem/errors.ts';

interface Decoding {
  /** The code page to use if the bytes are not Unicode. */
  encoding?: string;
  /** Hears that a code page had to be assumed. */
  warn?(warning: string): void;
}

/** The one place where bytes become text: UTF-8 or UTF-16, and failing those a code page. */
export function decodeText(bytes: Uint8Array, { encoding, warn }: Decoding = {}): string {
  const unicode = detectEncoding(bytes);
  try {
    return new TextDecoder(unicode, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(unicode).decode(bytes);
    const line = lineAt(lossy, lossy.indexOf('\uFFFD'));
    if (isMarkedUnicode(bytes))
      throw lineError(line, `the ${unicode.toUpperCase()} text is damaged`);
    const named = encoding ?? /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(lossy)?.[1];
    // A code page does not name itself, so the guess is never silent.
    if (!named)
      warn?.(
        `Line ${line} is not UTF-8, so the text is read as Windows-1252. If letters look wrong, save it as UTF-8.`,
      );
    // Without `stream`, some releases of Node take Windows-1252 for Latin-1.
    return decoderFor(named ?? 'windows-1252').decode(bytes, { stream: true });
  }
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new ProblemError('', `the encoding ${quote(encoding)} is not known.`);
  }
}

export function isMarkedUnicode(bytes: Uint8Array): boolean {
  return detectEncoding(bytes) !== 'utf-8' || (bytes[0] === 0xef && bytes[1] === 0xbb);
}

export function lineAt(text: string, position: number): number {
  const breaks = /\r\n?|\n/g;
  let line = 1;
  while (breaks.test(text) && breaks.lastIndex <= position) line++;
  return line;
}

/** A line's number, or a description that is worked out only when there is an error. */
export type Place = number | (() => string);

function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

export function lineError(place: Place, reason: string): ProblemError {
  return new ProblemError(
    '',
    `${typeof place === 'number' ? `line ${place}` : place()}: ${reason}.`,
  );
}

export interface Row {
  line: number;
  cells: string[];
}

/** Hears what share of a file has been read. */
export type OnShare = (share: number) => void;

/** Readers tell their share after so many lines or items. */
export const REPORT_EVERY = 16384;

export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The words of each line that has any, after `comment` is cut from it. No list of all lines is ever made. */
export function* rowsIn(
  given: string,
  comment?: RegExp,
  onShare?: OnShare,
): Generator<Row, undefined> {
  const text = withLineFeeds(given);
  for (let line = 1, start = 0; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end > start) {
      const content = text.slice(start, end);
      const cells = words(comment ? content.replace(comment, '') : content);
      if (cells.length > 0) yield { line, cells };
    }
    if (line % REPORT_EVERY === 0) onShare?.(end / text.length);
    start = end + 1;
  }
}

/** The rows of a table separated by white space, without blank lines and comments. */
export function tableRows(text: string): Row[] {
  return [...rowsIn(text, /^\s*[#%].*/)];
}

/** Words and "quoted phrases". */
export function words(line: string): string[] {
  if (!line.includes('"')) return line.match(/\S+/g) ?? [];
  return Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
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

/** Control characters other than white space cannot be written in XML at all. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/\p{Cc}/gu, '\uFFFD');
}
