// What legacy VTK and VTU share: https://docs.vtk.org/en/latest/design_documents/VTKFileFormats.html
import { quoteSome } from '../../problem/errors.ts';
import { lineError, type Place } from '../text.ts';
import type { CellKind, MeshDraft } from './draft.ts';

export const VTK = {
  polyVertex: 2,
  polyline: 4,
  triangleStrip: 6,
  polygon: 7,
  pixel: 8,
  voxel: 11,
};
const TYPES: Record<CellKind, number[]> = {
  point: [1, 2],
  line: [3, 4, 21, 35, 68, 75],
  triangle: [5, 22, 34, 69, 76],
  polygon: [VTK.polygon],
  quad: [VTK.pixel, 9, 23, 28, 30, 70, 77],
  tetrahedron: [10, 24, 71, 78],
  hexahedron: [VTK.voxel, 12, 25, 29, 33, 72, 79],
  prism: [13, 26, 31, 32, 73, 80],
  pyramid: [14, 27, 37, 74, 81],
  polyhedron: [15, 16, 41, 42],
};
const KINDS = new Map(
  Object.entries(TYPES).flatMap(([kind, types]) => types.map((type) => [type, kind as CellKind])),
);

export function addVtkPoints(draft: MeshDraft, coordinates: Float64Array, place: Place): void {
  for (let k = 0; k < coordinates.length; k += 3)
    draft.point(coordinates[k], coordinates[k + 1], coordinates[k + 2], place);
}

/** `nodes` count from `base`, and `origin` is the cell's number in the file. */
export function addVtkCell(
  draft: MeshDraft,
  type: number,
  nodes: Float64Array,
  place: Place,
  more: { origin: number; base?: number },
): void {
  const kind = KINDS.get(type);
  if (type === VTK.triangleStrip)
    for (let k = 3; k <= nodes.length; k++)
      draft.cell('triangle', nodes.subarray(k - 3, k), place, more);
  else if (!kind) throw lineError(place, `the cell type ${type} is not known`);
  else if (type === VTK.polyline) draft.polyline(nodes, place, more);
  else if (kind === 'point') for (const node of nodes) draft.cell(kind, [node], place, more);
  // Pixels and voxels list their corners by rows, not going round.
  else if (type === VTK.pixel || type === VTK.voxel)
    draft.cell(
      kind,
      nodes.map((_, k) => nodes[k & 2 ? k ^ 1 : k]),
      place,
      more,
    );
  else draft.cell(kind, nodes, place, more);
}

/** All cells' nodes in one list, and where each cell ends. */
export interface Connectivity {
  nodes: Float64Array;
  ends: Float64Array;
}

/** The first of these cells has the number `first` in the file. Returns the number of the next. */
export function addVtkCells(
  draft: MeshDraft,
  { nodes, ends }: Connectivity,
  typeOf: (k: number) => number,
  place: Place,
  { first, base }: { first: number; base?: number },
): number {
  ends.forEach((end, k) => {
    const start = k > 0 ? ends[k - 1] : 0;
    if (!(start <= end && end <= nodes.length))
      throw lineError(place, `the offset of cell ${k} does not fit the connectivity`);
    addVtkCell(draft, typeOf(k), nodes.subarray(start, end), place, { origin: first + k, base });
  });
  return first + ends.length;
}

export function noteWholeData(names: string[], draft: MeshDraft): void {
  if (names.length > 0)
    draft.warnings.push(
      `Data that are on neither points nor cells are left out: ${quoteSome(names)}.`,
    );
}
