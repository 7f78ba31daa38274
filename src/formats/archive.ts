import { Gunzip, Zip, ZipDeflate } from 'fflate';
import { ProblemError } from '../problem/errors.ts';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

const MAX_INFLATED_BYTES = 256 * 2 ** 20;
/** Deflate expands by about 1000 at most, so small slices keep the limit from being overshot. */
const SLICE_BYTES = 16384;
const TAR_BLOCK = 512;

/** The files in a gzip or tar archive, told by content; any other file comes back as it is. */
export function unpack(file: NamedBytes): NamedBytes[] {
  const zipped = file.bytes[0] === 0x1f && file.bytes[1] === 0x8b;
  const plain = zipped ? { name: file.name.replace(/\.gz$/i, ''), bytes: gunzip(file) } : file;
  return textAt(plain.bytes, 257, 5) === 'ustar' ? untar(plain) : [plain];
}

function gunzip({ name, bytes }: NamedBytes): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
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
      throw new ProblemError('', `${name} is damaged or cut off after byte ${offset}.`);
    }
    if (size > MAX_INFLATED_BYTES) {
      throw new ProblemError('', `${name} inflates to more than ${MAX_INFLATED_BYTES >> 20} MB.`);
    }
  }
  const whole = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  return whole;
}

function untar({ name, bytes }: NamedBytes): NamedBytes[] {
  const files: NamedBytes[] = [];
  for (let header = 0; bytes[header];) {
    const start = header + TAR_BLOCK;
    const size = parseInt(textAt(bytes, header + 124, 12), 8);
    if (!(size >= 0 && start + size <= bytes.length)) {
      throw new ProblemError('', `${name} is damaged or cut off after byte ${header}.`);
    }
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

export function writeZip(files: Record<string, Uint8Array[]>): Uint8Array<ArrayBuffer>[] {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(new Uint8Array(chunk));
  });
  for (const [name, pieces] of Object.entries(files)) {
    const file = new ZipDeflate(name, { level: 1 });
    zip.add(file);
    pieces.forEach((piece, k) => file.push(piece, k === pieces.length - 1));
  }
  zip.end();
  return chunks;
}
