// VTK's XML unstructured grids: ASCII, inline or appended, base64 or raw, plain or zlib.
import { concatenate } from '../../linalg/groups.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import { unzlib } from '../archive.ts';
import { decodeText, lineError, type Place } from '../text.ts';
import { childrenOf, findAll, readXml, type XmlElement } from '../xml.ts';
import { bytesEach, Cursor, type Scalar } from './cursor.ts';
import type { MeshDraft } from './draft.ts';
import { addVtkCell, addVtkPoints, cutAt } from './vtkCells.ts';

function scalarType(name: string, place: Place): Scalar {
  if (!/^(U?Int(8|16|32|64)|Float(32|64))$/.test(name))
    throw lineError(place, `the number type ${quote(name)} is not known`);
  return name.replace('UI', 'Ui').replace(/^(?=.*nt64)/, 'Big') as Scalar;
}

/** A header and its data may be encoded apart, with padding between them. */
function fromBase64(text: string, place: Place): Uint8Array {
  const decode = (part: string): Uint8Array => {
    const characters = atob(part);
    return new Uint8Array(characters.length).map((_, k) => characters.charCodeAt(k));
  };
  try {
    return concatenate(Uint8Array, text.split(/=+/).map(decode));
  } catch {
    throw lineError(place, 'the base64 data are damaged');
  }
}

/** Raw bytes are not XML, so the appended data are cut off first. */
function splitAppended(bytes: Uint8Array): { xml: string; appended: Uint8Array } {
  const input = new Cursor(bytes);
  try {
    input.skipPast('<AppendedData');
  } catch {
    return { xml: decodeText(bytes), appended: new Uint8Array() };
  }
  input.skipPast('>');
  const xml = `${decodeText(bytes.subarray(0, input.offset))}</AppendedData></VTKFile>`;
  input.skipPast('_');
  return { xml, appended: bytes.subarray(input.offset) };
}

export function readVtu(bytes: Uint8Array, draft: MeshDraft): void {
  const { xml, appended } = splitAppended(bytes);
  const { root, place, need } = readXml(xml);
  const {
    type: dataset = '',
    compressor,
    byte_order: order,
    header_type: header = 'UInt32',
  } = root.attributes;
  if (dataset !== 'UnstructuredGrid')
    throw lineError(
      place(root),
      `the VTK file holds ${quote(dataset)}; save it as an unstructured grid (.vtu)`,
    );
  if (compressor && !/zlib/i.test(compressor))
    throw lineError(
      place(root),
      `${quote(compressor)} is not read; save the file with zlib or without compression`,
    );
  const headerType = scalarType(header, place(root));
  const isRaw = findAll(root, 'AppendedData')[0]?.attributes.encoding === 'raw';
  const offsets = findAll(root, 'DataArray').map(({ attributes }) => Number(attributes.offset));
  const binary = (data: Uint8Array): Cursor =>
    Object.assign(new Cursor(data), { binary: true, littleEndian: order !== 'BigEndian' });
  let inflated = 0;

  const stored = (array: XmlElement): Uint8Array => {
    if (array.attributes.format !== 'appended') return fromBase64(array.text, place(array));
    const start = Number(need(array, 'offset'));
    if (isRaw) return appended.subarray(start);
    const end = offsets.reduce(
      (least, offset) => (offset > start && offset < least ? offset : least),
      appended.length,
    );
    return fromBase64(
      new TextDecoder().decode(appended.subarray(start, end)).split('<')[0],
      place(array),
    );
  };
  const payload = (input: Cursor): Uint8Array => {
    const take = (size: number): Uint8Array => {
      const start = input.offset;
      input.offset += input.count(size);
      return input.bytes.subarray(start, input.offset);
    };
    if (!compressor) return take(input.number(headerType));
    const blocks = input.numbers(input.numbers(3, headerType)[0], headerType).map((size) => {
      const block = unzlib({ name: 'a block', bytes: take(size) }, inflated);
      inflated += block.length;
      return block;
    });
    return concatenate(Uint8Array, blocks);
  };
  const numbers = (array: XmlElement | undefined, owner: XmlElement): number[] => {
    if (!array) throw lineError(place(owner), 'the points or an array of the cells are missing');
    if ((array.attributes.format ?? 'ascii') === 'ascii')
      return (array.text.match(/\S+/g) ?? []).map(Number);
    const [type, data] = [scalarType(need(array, 'type'), place(array)), stored(array)];
    try {
      const input = binary(payload(binary(data)));
      return input.numbers(input.bytes.length / bytesEach(type), type);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      throw lineError(place(array), `this array cannot be read (${error.reason.slice(0, -1)})`);
    }
  };

  const pieces = findAll(root, 'Piece');
  if (pieces.length > 1)
    draft.warnings.push(`The ${pieces.length} pieces are read side by side, and not joined.`);
  for (const piece of pieces) {
    const arrays = (name: string): XmlElement[] =>
      childrenOf(piece, name).flatMap((part) => childrenOf(part, 'DataArray'));
    const [first, at] = [draft.points.length, place(piece)];
    const counted = (list: number[], attribute: string, each = 1): number[] => {
      const count = Number(need(piece, attribute)) * each;
      if (!(list.length >= count))
        throw lineError(at, `an array is shorter than ${attribute} says`);
      return list.slice(0, count);
    };
    addVtkPoints(draft, counted(numbers(arrays('Points')[0], piece), 'NumberOfPoints', 3), at);
    const [connectivity, ends, types] = ['connectivity', 'offsets', 'types'].map((name) =>
      numbers(
        arrays('Cells').find(({ attributes }) => attributes.Name === name),
        piece,
      ),
    );
    cutAt(counted(ends, 'NumberOfCells'), connectivity, at).forEach((nodes, k) =>
      addVtkCell(
        draft,
        types[k],
        nodes.map((v) => v + first),
        at,
      ),
    );
  }
}
