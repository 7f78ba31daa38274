// Medit's .mesh, and FreeFEM's .msh, which is the same without keywords.
import { Cursor } from './cursor.ts';
import { cornerCount, type CellKind, type MeshDraft } from './draft.ts';

const KINDS = new Map<string, CellKind>([
  ['edges', 'line'],
  ['triangles', 'triangle'],
  ['quadrilaterals', 'quad'],
  ['quadrangles', 'quad'],
  ['tetrahedra', 'tetrahedron'],
  ['hexahedra', 'hexahedron'],
  ['prisms', 'prism'],
  ['pyramids', 'pyramid'],
]);
const SECOND_ORDER_NODES: Partial<Record<CellKind, number>> = {
  line: 3,
  triangle: 6,
  quad: 9,
  tetrahedron: 10,
  hexahedron: 27,
  prism: 18,
  pyramid: 14,
};

function readPoints(input: Cursor, draft: MeshDraft, count: number, space: number): void {
  for (let k = 0; k < count; k++)
    draft.point(input.numbers(space + 1).slice(0, space), input.place);
}

function readCells(
  input: Cursor,
  draft: MeshDraft,
  count: number,
  kind: CellKind,
  size = cornerCount(kind),
): void {
  for (let k = 0; k < count; k++) {
    const [nodes, label] = [input.numbers(size), input.number()];
    draft.cell(kind, nodes, input.place, label ? [String(label)] : undefined, 1);
  }
}

export function readMedit(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes);
  let space = 3;
  // Sections of other kinds are passed over word by word.
  while (input.hasMore()) {
    const keyword = input.word().toLowerCase();
    const kind = KINDS.get(keyword.replace(/[pq]2$/, ''));
    if (keyword === 'end') return;
    if (keyword === 'dimension') space = input.count();
    else if (keyword === 'vertices') readPoints(input, draft, input.count(), space);
    else if (kind)
      readCells(
        input,
        draft,
        input.count(),
        kind,
        keyword.endsWith('2') ? SECOND_ORDER_NODES[kind] : undefined,
      );
    else if (keyword[0] === '"' && !/."$/.test(keyword)) input.line();
  }
}

export function readFreeFem(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes);
  const [points, cells, facets] = input.numbers(3).map((count) => input.count(count));
  input.hasMore();
  const start = input.offset;
  const isSolid = input.line().trim().split(/\s+/).length === 4;
  input.offset = start;
  readPoints(input, draft, points, isSolid ? 3 : 2);
  readCells(input, draft, cells, isSolid ? 'tetrahedron' : 'triangle');
  readCells(input, draft, facets, isSolid ? 'triangle' : 'line');
}
