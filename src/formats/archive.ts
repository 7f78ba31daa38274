import { Gunzip, Inflate, Unzlib, Zip, ZipDeflate } from 'fflate';
import { concatenate } from '../linalg/groups.ts';
import { ProblemError } from '../problem/errors.ts';
import { MAX_FILE_BYTES } from './limits.ts';
import type { OnShare } from './text.ts';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** Deflate expands by about 1000 at most, so small slices keep the limit from being overshot. */
const SLICE_BYTES = 16384;
const TAR_BLOCK = 512;

/** The files in a gzip, tar or zip archive, told by content; any other file comes back as it is. */
export function unpack(file: NamedBytes, onShare?: OnShare): NamedBytes[] {
  const zipped = file.bytes[0] === 0x1f && file.bytes[1] === 0x8b;
  const plain = zipped
    ? { name: file.name.replace(/\.gz$/i, ''), bytes: gunzip(file, onShare) }
    : file;
  const isZip = textAt(plain.bytes, 0, 4) === 'PK\x03\x04';
  if (!isZip && textAt(plain.bytes, 257, 5) !== 'ustar') return [plain];
  // Hidden files are what archivers and file managers add of their own.
  return (isZip ? unzip(plain, onShare) : untar(plain)).filter(({ name }) => /^[^.]/.test(name));
}

function damaged(name: string, offset: number): ProblemError {
  return new ProblemError('', `${name} is damaged or cut off after byte ${offset}.`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** `before` is what has been inflated already from the same file. */
function inflate(
  { name, bytes }: NamedBytes,
  Stream: typeof Gunzip | typeof Inflate | typeof Unzlib,
  before = 0,
  onShare?: OnShare,
): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = before;
  const stream = new Stream((chunk: Uint8Array) => {
    chunks.push(chunk);
    size += chunk.length;
  });
  for (let offset = 0; offset < bytes.length; offset += SLICE_BYTES) {
    try {
      stream.push(
        bytes.subarray(offset, offset + SLICE_BYTES),
        offset + SLICE_BYTES >= bytes.length,
      );
    } catch {
      throw damaged(name, offset);
    }
    onShare?.(offset / bytes.length);
    if (size > MAX_FILE_BYTES) {
      throw new ProblemError('', `${name} inflates to more than ${MAX_FILE_BYTES >> 20} MB.`);
    }
  }
  return concatenate(Uint8Array, chunks);
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, entry) => {
  for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
  return entry;
});

/** fflate does not check sums, and a damaged stream may well inflate. */
export function crc32(bytes: Uint8Array): number {
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = CRC_TABLE[(sum ^ bytes[i]) & 255] ^ (sum >>> 8);
  return ~sum;
}

function adler32(bytes: Uint8Array): number {
  let [sum, sumOfSums] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    sum = (sum + bytes[i]) % 65521;
    sumOfSums = (sumOfSums + sum) % 65521;
  }
  return (sumOfSums << 16) | sum;
}

/** A stream in zlib's wrapping. `before` is as for `inflate`. */
export function unzlib(file: NamedBytes, before = 0): Uint8Array {
  const [plain, end] = [inflate(file, Unzlib, before), file.bytes.length];
  if (end < 6 || adler32(plain) !== viewOf(file.bytes).getInt32(end - 4))
    throw damaged(file.name, 0);
  return plain;
}

function gunzip(file: NamedBytes, onShare?: OnShare): Uint8Array {
  const plain = inflate(file, Gunzip, 0, onShare);
  const view = viewOf(file.bytes);
  const end = file.bytes.length;
  if (end < 18) throw damaged(file.name, 0);
  // Of several members, the trailer speaks for the last.
  const size = view.getUint32(end - 4, true);
  if (
    size > plain.length ||
    crc32(plain.subarray(plain.length - size)) !== view.getInt32(end - 8, true)
  )
    throw damaged(file.name, 0);
  return plain;
}

function unzip({ name, bytes }: NamedBytes, onShare?: OnShare): NamedBytes[] {
  const view = viewOf(bytes);
  const inside = (at: number, size: number): number => {
    if (at < 0 || at + size > bytes.length)
      throw damaged(name, Math.max(0, Math.min(at, bytes.length)));
    return at;
  };
  const short = (at: number): number => view.getUint16(inside(at, 2), true);
  const long = (at: number): number => view.getUint32(inside(at, 4), true);
  const huge = (at: number): number => long(at) + 2 ** 32 * long(at + 4);
  let end = bytes.length - 22;
  while (end >= 0 && long(end) !== 0x06054b50) end--;
  if (end < 0) throw damaged(name, bytes.length);
  // Zip64 has a second end record, which a locator before the first points to.
  const record = end >= 20 && long(end - 20) === 0x07064b50 ? huge(end - 12) : undefined;

  /** The inflated size, the stored size and the header's place. Zip64 moves each to an extra field, and leaves ones. */
  const sizesOf = (entry: number): number[] => {
    const extras = entry + 46 + short(entry + 28);
    let field = extras;
    while (field < extras + short(entry + 30) && short(field) !== 1) field += 4 + short(field + 2);
    let moved = 0;
    return [24, 20, 42].map((at) =>
      long(entry + at) === 0xffffffff ? huge(field + 4 + 8 * moved++) : long(entry + at),
    );
  };
  const files: NamedBytes[] = [];
  let inflated = 0;
  let entry = record === undefined ? long(end + 16) : huge(record + 48);
  for (let left = record === undefined ? short(end + 10) : huge(record + 32); left > 0; left--) {
    const method = short(entry + 10);
    const [, storedSize, header] = sizesOf(entry);
    if (short(entry + 8) & 1 || (method !== 0 && method !== 8))
      throw new ProblemError(
        '',
        `${name} is encrypted or not compressed by deflate; unpack it first.`,
      );
    const start = header + 30 + short(header + 26) + short(header + 28);
    const stored = bytes.subarray(start, start + storedSize);
    const plain = method
      ? inflate({ name, bytes: stored }, Inflate, inflated, (share) =>
          onShare?.((start + share * storedSize) / bytes.length),
        )
      : stored;
    inflated += plain.length;
    if (inflated > MAX_FILE_BYTES || crc32(plain) !== view.getInt32(entry + 16, true))
      throw damaged(name, start);
    files.push({
      name: textAt(bytes, entry + 46, short(entry + 28)).replace(/.*\//, ''),
      bytes: plain,
    });
    entry += 46 + short(entry + 28) + short(entry + 30) + short(entry + 32);
  }
  return files;
}

function untar({ name, bytes }: NamedBytes): NamedBytes[] {
  const files: NamedBytes[] = [];
  for (let header = 0; bytes[header];) {
    const start = header + TAR_BLOCK;
    const size = parseInt(textAt(bytes, header + 124, 12), 8);
    if (!(size >= 0 && start + size <= bytes.length)) throw damaged(name, header);
    const isPlainFile = ['', '0'].includes(textAt(bytes, header + 156, 1));
    const baseName = textAt(bytes, header, 100).replace(/.*\//, '');
    if (isPlainFile) files.push({ name: baseName, bytes: bytes.subarray(start, start + size) });
    header = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
  return files;
}

function textAt(bytes: Uint8Array, offset: number, length: number): string {
  return new TextDecoder().decode(bytes.subarray(offset, offset + length)).split('\0')[0];
}

/** Files that come from a generator are deflated one by one, and never held together. */
export function writeZip(
  files: Record<string, Uint8Array[]> | Iterable<[name: string, pieces: Uint8Array[]]>,
): Uint8Array<ArrayBuffer>[] {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(new Uint8Array(chunk));
  });
  for (const [name, pieces] of Symbol.iterator in files ? files : Object.entries(files)) {
    const file = new ZipDeflate(name, { level: 1 });
    zip.add(file);
    pieces.forEach((piece, k) => file.push(piece, k === pieces.length - 1));
  }
  zip.end();
  return chunks;
}
