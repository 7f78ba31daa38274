import { ProblemError, quote } from '../../problem/errors.ts';
import { viewOf } from '../archive.ts';
import { decodeText, lineAt, lineError, type OnShare, type Place } from '../text.ts';
import type { MeshDraft } from './draft.ts';

export type Scalar =
  | 'Int8'
  | 'Uint8'
  | 'Int16'
  | 'Uint16'
  | 'Int32'
  | 'Uint32'
  | 'BigInt64'
  | 'BigUint64'
  | 'Float32'
  | 'Float64';

const [NEWLINE, RETURN, SPACE, HASH, MINUS, POINT, ZERO] = Array.from('\n\r #-.0', (mark) =>
  mark.charCodeAt(0),
);
const LONGEST_WORD = 1000;

const BYTES: Record<Scalar, number> = {
  Int8: 1,
  Uint8: 1,
  Int16: 2,
  Uint16: 2,
  Int32: 4,
  Uint32: 4,
  BigInt64: 8,
  BigUint64: 8,
  Float32: 4,
  Float64: 8,
};
/** These are all exact, so a whole number below 2⁵³ over one of them is rounded correctly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const REPORT_BYTES = 2 ** 20;

export function bytesEach(type: Scalar): number {
  return BYTES[type];
}

/** Reads through a file in which text and binary numbers may take turns. */
export class Cursor {
  offset = 0;
  binary = false;
  littleEndian = true;
  private readonly view: DataView;

  private reportAt = 0;

  constructor(
    readonly bytes: Uint8Array,
    private readonly onShare?: OnShare,
  ) {
    this.view = viewOf(bytes);
  }

  place = (): string => this.placeOf(this.offset);

  /** The present place, for a message that may be made later. */
  here(): Place {
    const { offset } = this;
    return () => this.placeOf(offset);
  }

  error(reason: string): ProblemError {
    return lineError(this.place, reason);
  }

  /** Skips white space and # comments, and says whether anything is left. */
  hasMore(): boolean {
    const { bytes } = this;
    for (;;) {
      while (bytes[this.offset] <= SPACE) this.offset++;
      if (bytes[this.offset] !== HASH) return this.offset < bytes.length;
      this.line();
    }
  }

  word(): string {
    if (!this.hasMore()) throw this.error('the file is cut off');
    let word = '';
    while (this.bytes[this.offset] > SPACE && word.length < LONGEST_WORD)
      word += String.fromCharCode(this.bytes[this.offset++]);
    return word;
  }

  peek(): string {
    const start = this.offset;
    const word = this.hasMore() ? this.word() : '';
    this.offset = start;
    return word;
  }

  expect(word: string): void {
    const found = this.word();
    if (found !== word) throw this.error(`expected ${word}, not ${quote(found)}`);
  }

  /** The rest of this line. */
  line(): string {
    const { bytes, offset: start } = this;
    let end = start;
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
    this.offset = Math.min(
      bytes.length,
      end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1),
    );
    return decodeText(bytes.subarray(start, end).filter(Boolean));
  }

  /** Goes to just after the next `marker`. */
  skipPast(marker: string): void {
    const codes = new TextEncoder().encode(marker);
    for (let at = this.offset; (at = this.bytes.indexOf(codes[0], at)) >= 0; at++) {
      if (codes.every((code, k) => this.bytes[at + k] === code))
        return void (this.offset = at + codes.length);
    }
    throw this.error(`the file is cut off before ${quote(marker)}`);
  }

  /** A number that is written out, even in a binary file. Fortran's 1.0D+00 is one. */
  written(): number {
    const plain = this.plainNumber();
    if (!Number.isNaN(plain)) return plain;
    const word = this.word();
    const value = Number(word) || Number(word.replace(/d/i, 'e').replace(',', '.'));
    if (!Number.isFinite(value)) throw this.error(`expected a number, not ${quote(word)}`);
    return value;
  }

  number(type: Scalar = 'Int32'): number {
    if (this.offset >= this.reportAt) this.report();
    if (!this.binary) return this.written();
    const end = this.offset + bytesEach(type);
    if (end > this.bytes.length) throw this.error('the file is cut off');
    const value = this.binaryAt(this.offset, type);
    this.offset = end;
    return value;
  }

  /** Checks a header's count against what the file could still hold. */
  count(count = this.written()): number {
    if (!Number.isInteger(count) || count < 0) throw this.error(`${count} is no count`);
    if (count > this.bytes.length - this.offset)
      throw this.error(`${count} items are promised, but the file is cut off`);
    return count;
  }

  numbers(count: number, type?: Scalar): number[] {
    const values: number[] = [];
    for (let left = this.count(count); left > 0; left--) values.push(this.number(type));
    return values;
  }

  /** For long lists. A value that is written as nan or inf is taken as it is. */
  reals(count: number, type?: Scalar): Float64Array {
    const values = new Float64Array(this.count(count));
    for (let k = 0; k < count; k++) values[k] = this.datum(type);
    return values;
  }

  /** A number that may be missing or infinite. */
  datum(type?: Scalar): number {
    if (this.binary || !this.hasMore()) return this.number(type);
    const isWord =
      Math.max(this.bytes[this.offset], this.bytes[this.offset + 1]) >= 'I'.charCodeAt(0);
    if (!isWord || !/^[+-]?(nan|inf)/i.test(this.peek())) return this.number(type);
    return /nan/i.test(this.word()) ? NaN : Infinity;
  }

  private placeOf(offset: number): string {
    if (this.binary) return `byte ${offset}`;
    return `line ${lineAt(new TextDecoder().decode(this.bytes.subarray(0, offset)), Infinity)}`;
  }

  private report(): void {
    this.reportAt = this.offset + REPORT_BYTES;
    this.onShare?.(this.offset / this.bytes.length);
  }

  /** The next word if it is an ordinary number, which needs no string of its own; and otherwise NaN, without moving on. */
  private plainNumber(): number {
    const { bytes } = this;
    let at = this.offset;
    while (bytes[at] <= SPACE) at++;
    const start = at;
    if (bytes[at] === MINUS) at++;
    const first = at;
    let whole = 0;
    let point = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    if (at - first <= Number(point >= 0)) return NaN;
    const decimals = point < 0 ? 0 : at - point - 1;
    const isExact = !(bytes[at] > SPACE) && whole < 2 ** 53 && decimals < POWERS_OF_TEN.length;
    while (bytes[at] > SPACE && at < start + LONGEST_WORD) at++;
    const value = isExact
      ? (first > start ? -whole : whole) / POWERS_OF_TEN[decimals]
      : Number(String.fromCharCode.apply(null, bytes.subarray(start, at) as unknown as number[]));
    if (!Number.isFinite(value)) return NaN;
    this.offset = at;
    return value;
  }

  private binaryAt(at: number, type: Scalar): number {
    const { view, littleEndian } = this;
    if (type === 'Float64') return view.getFloat64(at, littleEndian);
    if (type === 'Int32') return view.getInt32(at, littleEndian);
    if (type === 'Float32') return view.getFloat32(at, littleEndian);
    if (BYTES[type] < 8) return Number(view[`get${type}`](at, littleEndian));
    const low = view.getUint32(littleEndian ? at : at + 4, littleEndian);
    return low + 2 ** 32 * view.getInt32(littleEndian ? at + 4 : at, littleEndian);
  }
}

/** The mesh itself is sound, so data that cannot be read are left out with a warning. Returns whether all went well. */
export function readData(what: string, draft: MeshDraft, read: () => void): boolean {
  try {
    read();
    return true;
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    draft.warnings.push(`${what} cannot be read, and is left out (${error.reason.slice(0, -1)}).`);
    return false;
  }
}
