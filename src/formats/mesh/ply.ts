// PLY, ASCII and binary: https://paulbourke.net/dataformats/ply
import { quote, quoteSome } from '../../problem/errors.ts';
import { words } from '../text.ts';
import { Cursor, type Scalar } from './cursor.ts';
import type { MeshDraft } from './draft.ts';

const TYPES = new Map<string, Scalar>(
  Object.entries({
    Int8: 'char int8',
    Uint8: 'uchar uint8',
    Int16: 'short int16',
    Uint16: 'ushort uint16',
    Int32: 'int int32',
    Uint32: 'uint uint32',
    Float32: 'float float32',
    Float64: 'double float64',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, type as Scalar] as const)),
);
const CORNER_LIST = /^vertex_ind(ex|ices)$/;
const GEOMETRY = /^([xyz]|vertex[12])$/;

interface PlyElement {
  name: string;
  count: number;
  /** A list has the type of its length too. */
  properties: { name: string; type: Scalar; lengthType?: Scalar }[];
}

function readHeader(input: Cursor): PlyElement[] {
  const elements: PlyElement[] = [];
  const typeOf = (name = ''): Scalar => {
    if (!TYPES.has(name)) throw input.error(`the number type ${quote(name)} is not known`);
    return TYPES.get(name)!;
  };
  let format = '';
  for (let keyword = input.word(); keyword !== 'end_header'; keyword = input.word()) {
    const [first, second, third, fourth] = words(input.line());
    if (keyword === 'format') format = first;
    else if (keyword === 'element')
      elements.push({ name: first, count: input.count(Number(second)), properties: [] });
    else if (keyword === 'property')
      elements
        .at(-1)
        ?.properties.push(
          first === 'list'
            ? { name: fourth ?? '', type: typeOf(third), lengthType: typeOf(second) }
            : { name: second ?? '', type: typeOf(first) },
        );
  }
  input.line();
  input.binary = format !== 'ascii';
  input.littleEndian = format !== 'binary_big_endian';
  return elements;
}

export function readPly(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes, draft.onShare);
  const leftOut: string[] = [];
  for (const { name, count, properties } of readHeader(input)) {
    const place = input.here();
    const isKnown = ['vertex', 'face', 'edge'].includes(name);
    const owners = name === 'vertex' ? draft.ofPoints : draft.ofCells;
    const data = properties.map((own) =>
      isKnown && !own.lengthType && !GEOMETRY.test(own.name)
        ? owners.named(own.name, place)
        : undefined,
    );
    const unread = properties.filter((own) => own.lengthType && !CORNER_LIST.test(own.name));
    if (count > 0) leftOut.push(...(isKnown ? unread.map((own) => own.name) : [String(name)]));
    const [x, y, z, start, end] = ['x', 'y', 'z', 'vertex1', 'vertex2'].map((wanted) =>
      properties.findIndex((own) => own.name === wanted),
    );
    const values = properties.map(() => 0);
    owners.checkRoom(isKnown ? count : 0, place);
    for (let k = 0; k < count; k++) {
      let corners: number[] = [];
      properties.forEach(({ name: own, type, lengthType }, p) => {
        const list = lengthType && input.numbers(input.number(lengthType), type);
        if (list && CORNER_LIST.test(own)) corners = list;
        if (!list) values[p] = input.datum(type);
        data[p]?.add(name === 'vertex' ? draft.pointCount : draft.cellCount, values[p], place);
      });
      if (name === 'vertex') draft.point(values[x], values[y], values[z] ?? 0, input.place);
      else if (name === 'face') draft.cell('polygon', corners, input.place);
      else if (name === 'edge') draft.cell('line', [values[start], values[end]], input.place);
    }
  }
  if (leftOut.length > 0)
    draft.warnings.push(`Elements and lists that are not read: ${quoteSome(leftOut)}.`);
}
