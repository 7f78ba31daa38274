// The arrays of a legacy VTK file, and the data on its points and cells.
import { quote } from '../../problem/errors.ts';
import { decodeText } from '../text.ts';
import type { Cursor, Scalar } from './cursor.ts';
import type { MeshDraft } from './draft.ts';

const SCALARS: [RegExp, Scalar][] = [
  [/^float$/, 'Float32'],
  [/^double$/, 'Float64'],
  [/long|int64/, 'BigInt64'],
  [/^unsigned_short|uint16/, 'Uint16'],
  [/short|int16/, 'Int16'],
  [/^unsigned_char|uint8/, 'Uint8'],
  [/char|int8/, 'Int8'],
  [/^unsigned_int|uint32/, 'Uint32'],
  [/int|idtype/, 'Int32'],
];
const COMPONENTS = new Map([
  ['VECTORS', 3],
  ['NORMALS', 3],
  ['TENSORS', 9],
  ['TENSORS6', 6],
  ['GLOBAL_IDS', 1],
  ['PEDIGREE_IDS', 1],
]);

type Values = Float64Array | string[];
type Take = (name: string, values: Values, components: number) => void;

/** Spaces and other marks in a name or a string are written as %20 and the like. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function scalarType(name: string, input: Cursor): Scalar {
  const type = SCALARS.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1];
  if (!type) throw input.error(`the number type ${quote(name)} is not known`);
  return type;
}

/** The name of a type, and then so many numbers of it. */
export function readTyped(input: Cursor, count: number, typeName = input.word()): Float64Array {
  const type = scalarType(typeName, input);
  if (input.binary) input.line();
  return input.reals(count, type);
}

/** The first two bits of a binary string tell whether its length takes 8, 4, 2 or 1 bytes. */
function binaryString(input: Cursor): string {
  const first = input.number('Uint8');
  let length = first & 63;
  for (let left = (8 >> (first >> 6)) - 1; left > 0; left--)
    length = 256 * length + input.number('Uint8');
  const start = input.offset;
  input.offset += input.count(length);
  return decodeText(input.bytes.subarray(start, input.offset));
}

function readValues(input: Cursor, count: number, typeName: string): Values {
  if (/string/i.test(typeName)) {
    input.line();
    return Array.from({ length: input.count(count) }, () =>
      input.binary ? binaryString(input) : unescaped(input.line()),
    );
  }
  if (typeName.toLowerCase() !== 'bit') return readTyped(input, count, typeName);
  if (!input.binary) return input.reals(count);
  input.line();
  const packed = input.reals(Math.ceil(count / 8), 'Uint8');
  return new Float64Array(count).map((_, k) => (packed[k >> 3] >> (7 - (k & 7))) & 1);
}

export function skipMetadata(input: Cursor): void {
  input.line();
  while (input.line().trim());
}

export function readField(input: Cursor, take: Take): void {
  input.word();
  for (let arrays = input.count(); arrays > 0; arrays--) {
    let name = input.word();
    if (name === 'METADATA') {
      skipMetadata(input);
      name = input.word();
    }
    if (name === 'NULL_ARRAY') continue;
    const components = input.count();
    const count = components * input.written();
    take(unescaped(name), readValues(input, count, input.word()), components);
  }
}

function readAttribute(input: Cursor, keyword: string, count: number, take: Take): void {
  if (keyword === 'FIELD') return readField(input, take);
  if (keyword === 'METADATA') return skipMetadata(input);
  const name = unescaped(input.word());
  if (keyword === 'LOOKUP_TABLE') return void readTyped(input, 4 * input.count(), 'unsigned_char');
  if (keyword === 'COLOR_SCALARS' || keyword === 'TEXTURE_COORDINATES') {
    const components = input.count();
    return take(
      name,
      readTyped(
        input,
        components * count,
        keyword === 'COLOR_SCALARS' ? 'unsigned_char' : input.word(),
      ),
      components,
    );
  }
  const typeName = input.word();
  let components = COMPONENTS.get(keyword);
  if (keyword === 'SCALARS') {
    // The number of components is optional, and only the end of the line tells.
    const lineEnd = input.offset;
    components = input.count(Number(input.line().trim() || 1));
    if (input.peek().toUpperCase() === 'LOOKUP_TABLE') [0, 1].forEach(() => input.word());
    else if (input.binary) input.offset = lineEnd;
  }
  if (components === undefined) throw input.error(`${quote(keyword)} is not known`);
  take(name, readValues(input, components * count, typeName), components);
}

/** From the first POINT_DATA or CELL_DATA to the end of the file. */
export function readAttributes(input: Cursor, draft: MeshDraft, cellCount: number): void {
  let owners = draft.ofPoints;
  let count = 0;
  const take: Take = (name, values, components) => {
    const place = input.here();
    if (components === 0 || values.length !== components * count)
      throw input.error(`${quote(name)} does not have ${count} values`);
    if (values instanceof Float64Array) owners.addArray(name, values, components, (k) => k, place);
    else values.slice(0, count).forEach((word, k) => owners.describe(k, [[name, word]], place));
  };
  while (input.hasMore()) {
    const keyword = input.word().toUpperCase();
    if (keyword !== 'POINT_DATA' && keyword !== 'CELL_DATA') {
      readAttribute(input, keyword, count, take);
      continue;
    }
    owners = keyword === 'POINT_DATA' ? draft.ofPoints : draft.ofCells;
    count = keyword === 'POINT_DATA' ? draft.pointCount : cellCount;
    if (input.written() !== count) throw input.error(`there are ${count} ${owners.owners}`);
  }
}
