import type { NamedBytes } from '../../formats/archive.ts';
import { checkFileSize } from '../../formats/limits.ts';

export async function bytesOf(file: File): Promise<NamedBytes> {
  checkFileSize(file.size);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}
