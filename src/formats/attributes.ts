// What a file says about its vertices, edges, points or cells, gathered by name as it is read.
import { isCategory, type Tag } from '../domain/columns.ts';
import { quote, quoteSome, type ProblemError } from '../problem/errors.ts';
import { MAX_VALUES } from './limits.ts';
import { newReals } from './numberList.ts';
import { lineError, type Place } from './text.ts';
import { readNumber } from './typedNumber.ts';

export type Entries = Iterable<readonly [string, unknown]>;

const NO_VALUE = /^(|-|#?n\/?a|nan|null|none|<na>)$/i;
const TRUTHS = new Map([
  ['true', 1],
  ['false', 0],
]);
/** Keeping more different words than this would take longer than reading the rest of the file. */
const MOST_WORDS = 1e5;
const MOST_ATTRIBUTES = 1000;

/** NaN unless the text is a decimal number. `Number` alone also takes blanks and 0x10. */
function decimalIn(text: string): number {
  const value = Number(text);
  return (value === 0 || text.charCodeAt(1) > 57) && !/^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(text)
    ? NaN
    : value;
}

/** One attribute's values, by item. */
export class Attribute {
  numberCount = 0;
  /** Of the values that are there, but are no finite numbers. */
  otherCount = 0;
  /** These matter only if the attribute is to be a length or a position. */
  firstOther?: { place: Place; reason: string };
  firstNegative?: { place: Place; value: number };
  /** Why none of its values can be trusted. */
  doubt?: ProblemError;
  private readonly numbers = newReals();
  private readonly codes = newReals();
  private readonly codeOf = new Map<string, number>();
  private wordCount = 0;

  add(item: number, value: unknown, place: Place): void {
    const number = typeof value === 'string' ? decimalIn(value) : value;
    if (typeof number === 'number' && Number.isFinite(number)) this.addNumber(item, number, place);
    else if (typeof value === 'string') this.addText(item, value.trim().normalize(), place);
    else if (typeof value === 'boolean') this.addNumber(item, Number(value), place);
    else if (value instanceof Date) this.addText(item, value.toJSON()?.slice(0, 10) ?? '', place);
    else if (typeof value === 'object' && value !== null) this.addOther('(a list)', place);
    else if (value === Infinity || value === -Infinity) this.addOther(String(value), place);
  }

  /** Throws if some value is no number. */
  requireNumbers(count: number): Float64Array {
    if (this.doubt) throw this.doubt;
    if (this.firstOther) throw lineError(this.firstOther.place, this.firstOther.reason);
    return this.numbers.view(count);
  }

  /** An item's value as text, or nothing if it has none. */
  textAt(item: number): string {
    const number = item < this.numbers.length ? this.numbers.values[item] : NaN;
    if (!Number.isNaN(number)) return String(number);
    const code = item < this.codes.length ? this.codes.values[item] : NaN;
    for (const [word, own] of Number.isNaN(code) ? [] : this.codeOf) if (own === code) return word;
    return '';
  }

  get isEmpty(): boolean {
    return this.numberCount + this.otherCount === 0 && !this.doubt;
  }

  /** Numbers if most values are, and otherwise words. Nothing if it has only lists, or too many words. */
  settle(count: number): Float64Array | Tag | undefined {
    const numbers = this.numbers.view(count);
    if (this.numberCount > 0 && this.numberCount >= this.wordCount) return numbers;
    for (let item = 0; this.numberCount > 0 && item < count; item++)
      if (!Number.isNaN(numbers[item])) this.addWord(item, String(numbers[item]));
    if (this.wordCount === 0 || this.codeOf.size > MOST_WORDS) return undefined;
    return { words: [...this.codeOf.keys()], codes: this.codes.view(count) };
  }

  /** Of the values that `settle` makes missing. */
  lostCount(asNumbers: boolean): number {
    return asNumbers ? this.otherCount : this.otherCount - this.wordCount;
  }

  private addNumber(item: number, value: number, place: Place): void {
    this.numbers.set(item, value);
    this.numberCount++;
    if (value < 0) this.firstNegative ??= { place, value };
  }

  private addText(item: number, text: string, place: Place): void {
    if (!this.codeOf.has(text)) {
      if (NO_VALUE.test(text)) return;
      try {
        const number = TRUTHS.get(text.toLowerCase()) ?? readNumber(text, '');
        if (number !== null && Number.isFinite(number)) return this.addNumber(item, number, place);
      } catch (error) {
        this.doubt ??= lineError(place, (error as ProblemError).reason.slice(0, -1));
      }
    }
    this.addOther(text, place);
    this.wordCount++;
    this.addWord(item, text);
  }

  private addWord(item: number, word: string): void {
    if (this.codeOf.size > MOST_WORDS) return;
    if (!this.codeOf.has(word)) this.codeOf.set(word, this.codeOf.size);
    this.codes.set(item, this.codeOf.get(word)!);
  }

  private addOther(text: string, place: Place): void {
    this.otherCount++;
    this.firstOther ??= { place, reason: `${quote(text)} is not a number` };
  }
}

/** In what people type, "Bern" and "bern." are likely meant to be the same. Gives the first such pair. */
export function lookalikes(names: string[]): string[] | undefined {
  const seen = new Map<string, string>();
  for (const name of names) {
    const plain = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s.]+$/, '');
    if (seen.has(plain)) return [seen.get(plain)!, name];
    seen.set(plain, name);
  }
  return undefined;
}

/** A value that must be a number, or be missing. */
export function numberFrom(value: unknown, place: Place): number {
  const number = typeof value === 'string' ? decimalIn(value) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  const single = new Attribute();
  single.add(0, value, place);
  return single.requireNumbers(1)[0];
}

export interface Settled {
  numbers: Map<string, Float64Array>;
  tags: Map<string, Tag>;
}

export class Attributes {
  readonly byName = new Map<string, Attribute>();

  /** `owners` is what has them, such as "edges". */
  constructor(readonly owners: string) {}

  /** Adds the attribute if it is new. */
  named(name: string, place: Place): Attribute {
    let attribute = this.byName.get(name);
    if (attribute) return attribute;
    if (this.byName.size === MOST_ATTRIBUTES)
      throw lineError(place, `the ${this.owners} may have ${MOST_ATTRIBUTES} attributes, at most`);
    attribute = new Attribute();
    this.byName.set(name, attribute);
    return attribute;
  }

  /** The names of those that have some value. */
  names(): string[] {
    return [...this.byName].filter(([, { isEmpty }]) => !isEmpty).map(([name]) => name);
  }

  describe(item: number, entries: Entries, place: Place): void {
    for (const [name, value] of entries) this.named(name, place).add(item, value, place);
    this.checkRoom(item + 1, place);
  }

  /** `values` has all components of one item after another. Each becomes an attribute of its own. */
  addArray(
    name: string,
    values: Float64Array,
    components: number,
    itemOf: (k: number) => number,
    place: Place,
  ): void {
    for (let c = 0; c < components; c++) {
      const ending = components === 1 ? '' : `_${components <= 3 ? 'xyz'[c] : c + 1}`;
      const attribute = this.named(name + ending, place);
      for (let k = 0; components * k < values.length; k++) {
        const item = itemOf(k);
        this.checkRoom(item + 1, place);
        attribute.add(item, values[components * k + c], place);
      }
    }
  }

  checkRoom(count: number, place: Place): void {
    if (count * this.byName.size > MAX_VALUES)
      throw lineError(
        place,
        `the ${this.owners} may have ${MAX_VALUES / 1e6} million values in all; remove the attributes that are not needed`,
      );
  }

  /** All but those that are `taken` for something else. What is left out goes into the notes. */
  settle(count: number, notes: string[], taken: string[] = []): Settled {
    this.checkRoom(count, () => 'the file');
    const settled: Settled = { numbers: new Map(), tags: new Map() };
    const unusable: string[] = [];
    for (const name of this.names().filter((name) => !taken.includes(name))) {
      const attribute = this.byName.get(name)!;
      const subject = `The attribute ${quote(name)} of the ${this.owners}`;
      if (attribute.doubt) {
        notes.push(`${subject} is left out, because of ${attribute.doubt.message}`);
        continue;
      }
      const values = attribute.settle(count);
      if (values instanceof Float64Array) settled.numbers.set(name, values);
      else if (values) settled.tags.set(name, values);
      else unusable.push(name);
      const twins =
        values &&
        'words' in values &&
        isCategory(name, values.words.length) &&
        lookalikes(values.words);
      if (twins)
        notes.push(
          `${subject} has words that look alike, but stay different: ${quoteSome(twins)}.`,
        );
      const lost = values ? attribute.lostCount(values instanceof Float64Array) : 0;
      if (lost === 0) continue;
      const { place, reason } = attribute.firstOther!;
      const example =
        values instanceof Float64Array ? ` (${lineError(place, reason).message.slice(0, -1)})` : '';
      notes.push(
        `${subject} has values that count as missing${example}: ${lost.toLocaleString('en')}.`,
      );
    }
    if (unusable.length > 0)
      notes.push(
        `Attributes of the ${this.owners} that hold only lists or infinities, or too many words, are left out: ${unusable.map(quote).join(', ')}.`,
      );
    return settled;
  }
}

/** The name, or if that is taken, the name with the first number that makes it new. */
export function unusedName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${name}_${number}`;
  return free;
}

/** A formula cannot use a name that means two things, so those that `isTaken` get a prefix. */
export function keptApart<Value>(
  named: Map<string, Value>,
  isTaken: (name: string) => boolean,
  prefix: string,
  notes: string[],
): Map<string, Value> {
  return new Map(
    [...named].map(([name, value]) => {
      if (!isTaken(name)) return [name, value];
      const free = unusedName(`${prefix}_${name}`, (other) => isTaken(other) || named.has(other));
      notes.push(`The name ${quote(name)} is in use, so the file’s is called ${quote(free)}.`);
      return [free, value];
    }),
  );
}
