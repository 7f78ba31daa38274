// Medit's .mesh, and FreeFEM's .msh, which is the same without keywords.
import { quoteSome } from '../../problem/errors.ts';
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
  if (space !== 2 && space !== 3) throw input.error('the dimension must be 2 or 3');
  draft.expect(count, 0, input.place);
  draft.pointLabels = 'label';
  const labels = draft.ofPoints.named(draft.pointLabels, input.place);
  for (let k = 0; k < count; k++) {
    const point = draft.point(
      input.number(),
      input.number(),
      space === 3 ? input.number() : 0,
      input.place,
    );
    labels.add(point, input.number(), input.place);
  }
}

function readCells(
  input: Cursor,
  draft: MeshDraft,
  count: number,
  kind: CellKind,
  size = cornerCount(kind),
): void {
  for (let k = 0; k < count; k++) {
    const nodes = input.numbers(size);
    const label = input.number();
    draft.cell(kind, nodes, input.place, {
      membership: label ? draft.group(String(label)) : 0,
      base: 1,
    });
  }
}

export function readMedit(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes, draft.onShare);
  let space = 3;
  const skipped = new Set<string>();
  // Sections of other kinds are passed over word by word.
  while (input.hasMore()) {
    const word = input.word();
    const keyword = word.toLowerCase();
    const kind = KINDS.get(keyword.replace(/[pq]2$/, ''));
    if (keyword === 'end') break;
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
    else if (
      /^[A-Z][a-z]{3,30}[A-Za-z]*$/.test(word) &&
      !/^(meshversion|identifier|geometry)/.test(keyword)
    )
      skipped.add(word);
  }
  if (skipped.size > 0)
    draft.warnings.push(`Sections that are not read: ${quoteSome([...skipped])}.`);
}

export function readFreeFem(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes, draft.onShare);
  const [points, cells, facets] = input.numbers(3).map((count) => input.count(count));
  input.hasMore();
  const start = input.offset;
  const isSolid = input.line().trim().split(/\s+/).length === 4;
  input.offset = start;
  readPoints(input, draft, points, isSolid ? 3 : 2);
  readCells(input, draft, cells, isSolid ? 'tetrahedron' : 'triangle');
  readCells(input, draft, facets, isSolid ? 'triangle' : 'line');
}
