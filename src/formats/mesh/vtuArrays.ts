// The arrays of VTK's XML files: ASCII, inline or appended, base64 or raw, plain or zlib.
import { concatenate } from '../../linalg/groups.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import { unzlib } from '../archive.ts';
import { MAX_CORNERS } from '../limits.ts';
import { newReals } from '../numberList.ts';
import { decodeText, lineError, type OnShare, type Place } from '../text.ts';
import { findAll, readXml, requiredAttribute, type XmlElement } from '../xml.ts';
import { bytesEach, Cursor, type Scalar } from './cursor.ts';

function scalarType(name: string, place: Place): Scalar {
  if (!/^(U?Int(8|16|32|64)|Float(32|64))$/.test(name))
    throw lineError(place, `the number type ${quote(name)} is not known`);
  return name.replace('UI', 'Ui').replace(/^(?=.*nt64)/, 'Big') as Scalar;
}

/** A header and its data may be encoded apart, with padding between them. */
function fromBase64(text: string): Uint8Array {
  const decode = (part: string): Uint8Array => {
    const characters = atob(part);
    const bytes = new Uint8Array(characters.length);
    for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
    return bytes;
  };
  try {
    return concatenate(Uint8Array, text.split(/=+/).map(decode));
  } catch {
    throw new ProblemError('', 'the base64 data are damaged.');
  }
}

function fromAscii(text: string): Float64Array {
  const input = new Cursor(new TextEncoder().encode(text));
  const values = newReals();
  while (input.hasMore()) values.push(input.datum());
  return values.view();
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

export class VtuArrays {
  readonly root: XmlElement;
  private readonly appended: Uint8Array;
  private readonly headerType: Scalar;
  private readonly isRaw: boolean;
  private readonly all: XmlElement[];
  private inflated = 0;
  private readCount = 0;

  constructor(
    bytes: Uint8Array,
    private readonly onShare?: OnShare,
  ) {
    const { xml, appended } = splitAppended(bytes);
    const root = (this.root = readXml(xml, { onShare: (share) => onShare?.(share / 3) }));
    const { compressor, header_type: header = 'UInt32' } = root.attributes;
    if (compressor && !/zlib/i.test(compressor))
      throw lineError(
        root.line,
        `${quote(compressor)} is not read; save the file with zlib or without compression`,
      );
    this.appended = appended;
    this.headerType = scalarType(header, root.line);
    this.isRaw = findAll(root, 'AppendedData')[0]?.attributes.encoding === 'raw';
    this.all = [...findAll(root, 'DataArray'), ...findAll(root, 'Array')];
  }

  numbers(array: XmlElement): Float64Array {
    this.onShare?.((1 + (2 * this.readCount++) / this.all.length) / 3);
    try {
      if ((array.attributes.format ?? 'ascii') === 'ascii') return fromAscii(array.text);
      const type = scalarType(
        requiredAttribute(array, 'type').replace('String', 'UInt8'),
        array.line,
      );
      const input = this.cursorOn(this.payload(this.cursorOn(this.stored(array))));
      const count = input.bytes.length / bytesEach(type);
      if (count > 2 * MAX_CORNERS) throw new ProblemError('', 'it is too long.');
      return input.reals(count, type);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      throw lineError(
        array.line,
        `this array cannot be read (${error.reason.replace(/^line \d+: |\.$/g, '')})`,
      );
    }
  }

  /** Each is stored as its bytes and then a zero. */
  strings(array: XmlElement): string[] {
    return new TextDecoder()
      .decode(new Uint8Array(this.numbers(array)))
      .split('\0')
      .slice(0, -1);
  }

  private cursorOn(data: Uint8Array): Cursor {
    const littleEndian = this.root.attributes.byte_order !== 'BigEndian';
    return Object.assign(new Cursor(data), { binary: true, littleEndian });
  }

  private stored(array: XmlElement): Uint8Array {
    const { appended } = this;
    if (array.attributes.format !== 'appended') return fromBase64(array.text);
    const start = Number(requiredAttribute(array, 'offset'));
    if (this.isRaw) return appended.subarray(start);
    const end = this.all
      .map(({ attributes }) => Number(attributes.offset))
      .reduce(
        (least, offset) => (offset > start && offset < least ? offset : least),
        appended.length,
      );
    return fromBase64(new TextDecoder().decode(appended.subarray(start, end)).split('<')[0]);
  }

  private payload(input: Cursor): Uint8Array {
    const { headerType } = this;
    const take = (size: number): Uint8Array => {
      const start = input.offset;
      input.offset += input.count(size);
      return input.bytes.subarray(start, input.offset);
    };
    if (!this.root.attributes.compressor) return take(input.number(headerType));
    const blocks = input.numbers(input.numbers(3, headerType)[0], headerType).map((size) => {
      const block = unzlib({ name: 'a block', bytes: take(size) }, this.inflated);
      this.inflated += block.length;
      return block;
    });
    return concatenate(Uint8Array, blocks);
  }
}
