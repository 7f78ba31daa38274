import { quote, type ProblemError } from '../../problem/errors.ts';
import { viewOf } from '../archive.ts';
import { decodeText, lineAt, lineError } from '../text.ts';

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

const [NEWLINE, RETURN, SPACE, HASH] = [10, 13, 32, 35];
const LONGEST_WORD = 1000;

export function bytesEach(type: Scalar): number {
  return Number(/\d+/.exec(type)) / 8;
}

/** Reads through a file in which text and binary numbers may take turns. */
export class Cursor {
  offset = 0;
  binary = false;
  littleEndian = true;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  place = (): string =>
    this.binary
      ? `byte ${this.offset}`
      : `line ${lineAt(new TextDecoder().decode(this.bytes.subarray(0, this.offset)), Infinity)}`;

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
    const word = this.word();
    const value = Number(word) || Number(word.replace(/d/i, 'e').replace(',', '.'));
    if (!Number.isFinite(value)) throw this.error(`expected a number, not ${quote(word)}`);
    return value;
  }

  number(type: Scalar = 'Int32'): number {
    if (!this.binary) return this.written();
    const end = this.offset + bytesEach(type);
    if (end > this.bytes.length) throw this.error('the file is cut off');
    const value = Number(this.view[`get${type}`](this.offset, this.littleEndian));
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
}
