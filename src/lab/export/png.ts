import { crc32 } from '../../formats/archive.ts';
import { sizeOfSvg } from './svg.ts';

/** Browsers refuse larger canvases. */
export const MOST_PIXELS = 12_000;
/** The signature and the header chunk. */
const HEADER_BYTES = 33;

function chunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(data.length + 12);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  view.setUint32(bytes.length - 4, crc32(bytes.subarray(4, -4)));
  return bytes;
}

function resolution(pixelsAMetre: number): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(9));
  for (const at of [0, 4]) view.setUint32(at, Math.round(pixelsAMetre));
  view.setUint8(8, 1);
  return chunk('pHYs', new Uint8Array(view.buffer));
}

/** It knows its printed width, and holds the `comment`, which must be ASCII. */
export async function svgToPng(
  svg: string,
  width: number,
  millimetres: number,
  comment: string,
): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const [across, up] = sizeOfSvg(svg);
  const canvas = new OffscreenCanvas(width, Math.round((width * up) / across));
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await canvas.convertToBlob({ type: 'image/png' });
  const text = comment && chunk('tEXt', new TextEncoder().encode(`Comment\0${comment}`));
  return new Blob(
    [
      png.slice(0, HEADER_BYTES),
      resolution((1000 * width) / millimetres),
      text,
      png.slice(HEADER_BYTES),
    ],
    { type: png.type },
  );
}
