// What legacy VTK and VTU share: https://docs.vtk.org/en/latest/design_documents/VTKFileFormats.html
import { lineError, type Place } from '../text.ts';
import type { CellKind, MeshDraft } from './draft.ts';

export const VTK = { triangleStrip: 6, polygon: 7, pixel: 8, voxel: 11 };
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

export function addVtkPoints(draft: MeshDraft, coordinates: number[], place: Place): void {
  for (let k = 0; k < coordinates.length; k += 3) draft.point(coordinates.slice(k, k + 3), place);
}

export function addVtkCell(draft: MeshDraft, type: number, nodes: number[], place: Place): void {
  const kind = KINDS.get(type);
  if (type === VTK.triangleStrip)
    for (let k = 3; k <= nodes.length; k++) draft.cell('triangle', nodes.slice(k - 3, k), place);
  else if (!kind) throw lineError(place, `the cell type ${type} is not known`);
  // Pixels and voxels list their corners by rows, not going round.
  else if (type === VTK.pixel || type === VTK.voxel)
    draft.cell(
      kind,
      nodes.map((_, k) => nodes[k & 2 ? k ^ 1 : k]),
      place,
    );
  else if (kind !== 'point' && kind !== 'line') draft.cell(kind, nodes, place);
}

/** Cuts a connectivity list where each cell ends. */
export function cutAt(ends: number[], connectivity: number[], place: Place): number[][] {
  return ends.map((end, k) => {
    const start = ends[k - 1] ?? 0;
    if (!(start <= end && end <= connectivity.length))
      throw lineError(place, `the offset of cell ${k} does not fit the connectivity`);
    return connectivity.slice(start, end);
  });
}
