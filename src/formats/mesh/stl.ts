// STL, ASCII and binary. Each triangle lists its own corners, so equal ones are always the same point.
import { viewOf } from '../archive.ts';
import { PointTable } from '../pointTable.ts';
import { Cursor } from './cursor.ts';
import type { MeshDraft } from './draft.ts';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

/** Its header may start with "solid" too, so only its size tells. */
export function isBinaryStl(bytes: Uint8Array): boolean {
  return (
    bytes.length > HEADER_BYTES &&
    bytes.length === HEADER_BYTES + TRIANGLE_BYTES * viewOf(bytes).getUint32(80, true)
  );
}

export function readStl(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes, draft.onShare);
  const table = new PointTable();
  const readCorner = (): number => {
    const x = input.number('Float32');
    const y = input.number('Float32');
    const z = input.number('Float32');
    const point = table.add(x, y, z);
    return point < draft.pointCount ? point : draft.point(x, y, z, input.place);
  };
  if (isBinaryStl(bytes) || bytes.subarray(0, HEADER_BYTES).includes(0)) {
    input.binary = true;
    input.offset = 80;
    for (let left = input.count(input.number('Uint32')); left > 0; left--) {
      input.numbers(3, 'Float32');
      draft.cell('triangle', [readCorner(), readCorner(), readCorner()], input.place);
      input.number('Uint16');
    }
    return;
  }
  let membership = 0;
  let corners: number[] = [];
  let word = '';
  while (input.hasMore()) {
    word = input.word().toLowerCase();
    if (word === 'vertex') corners.push(readCorner());
    else if (word === 'endloop') {
      draft.cell('polygon', corners, input.place, { membership });
      corners = [];
    } else if (word.endsWith('solid')) {
      const name = input.line().trim();
      membership = name ? draft.group(name) : 0;
    }
  }
  if (word !== 'endsolid') throw input.error('the file is cut off before "endsolid"');
}
