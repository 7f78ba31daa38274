// VTK's XML unstructured grids (.vtu) and polygonal data (.vtp).
import { quote } from '../../problem/errors.ts';
import type { Attributes } from '../attributes.ts';
import { lineError } from '../text.ts';
import { childrenOf, findAll, requiredAttribute, type XmlElement } from '../xml.ts';
import { readData } from './cursor.ts';
import type { MeshDraft } from './draft.ts';
import { addVtkCells, addVtkPoints, noteWholeData, VTK } from './vtkCells.ts';
import { VtuArrays } from './vtuArrays.ts';

/** The parts of polygonal data, in the order in which their cells count. */
const POLYDATA = Object.entries({
  Verts: VTK.polyVertex,
  Lines: VTK.polyline,
  Polys: VTK.polygon,
  Strips: VTK.triangleStrip,
});

function arraysIn(piece: XmlElement, part: string): XmlElement[] {
  return childrenOf(piece, part).flatMap(({ children }) =>
    children.filter(({ name }) => name.endsWith('Array')),
  );
}

/** `first` is the number of the piece's first cell. Returns that of the next piece's. */
function readPiece(piece: XmlElement, file: VtuArrays, draft: MeshDraft, first: number): number {
  const { line } = piece;
  const numbers = (array: XmlElement | undefined, count?: number): Float64Array => {
    if (count === 0) return new Float64Array();
    if (!array) throw lineError(line, 'the points or an array of the cells are missing');
    const values = file.numbers(array);
    if (count !== undefined && !(values.length >= count))
      throw lineError(array.line, 'the array is shorter than its piece says');
    return values.subarray(0, count);
  };
  const firstPoint = draft.pointCount;
  const pointCount = Number(requiredAttribute(piece, 'NumberOfPoints'));
  draft.expect(firstPoint + pointCount, 0, line);
  addVtkPoints(draft, numbers(arraysIn(piece, 'Points')[0], 3 * pointCount), line);

  let next = first;
  const addCells = (part: string, count: number, type?: number): void => {
    if (count === 0) return;
    const named = (name: string): XmlElement | undefined =>
      arraysIn(piece, part).find(({ attributes }) => attributes.Name === name);
    const cells = { nodes: numbers(named('connectivity')), ends: numbers(named('offsets'), count) };
    const types = type === undefined ? numbers(named('types'), count) : undefined;
    next = addVtkCells(draft, cells, (k) => type ?? types![k], line, {
      first: next,
      base: -firstPoint,
    });
  };
  if (file.root.attributes.type === 'PolyData')
    for (const [part, type] of POLYDATA)
      addCells(part, Number(piece.attributes[`NumberOf${part}`] ?? 0), type);
  else addCells('Cells', Number(requiredAttribute(piece, 'NumberOfCells')));

  const addData = (part: string, owners: Attributes, start: number, count: number): void => {
    for (const array of arraysIn(piece, part)) {
      const { Name: name = 'data', NumberOfComponents: size = 1, type } = array.attributes;
      readData(`The array ${quote(name)}`, draft, () => {
        const components = Number(size);
        if (!(Number.isInteger(components) && components > 0))
          throw lineError(array.line, 'it has no components');
        if (type === 'String')
          file
            .strings(array)
            .slice(0, count)
            .forEach((word, k) => owners.describe(start + k, [[name, word]], array.line));
        else
          owners.addArray(
            name,
            numbers(array, components * count),
            components,
            (k) => start + k,
            array.line,
          );
      });
    }
  };
  addData('PointData', draft.ofPoints, firstPoint, draft.pointCount - firstPoint);
  addData('CellData', draft.ofCells, first, next - first);
  return next;
}

export function readVtu(bytes: Uint8Array, draft: MeshDraft): void {
  const file = new VtuArrays(bytes, draft.onShare);
  const { root } = file;
  const { type = '' } = root.attributes;
  if (type !== 'UnstructuredGrid' && type !== 'PolyData')
    throw lineError(
      root.line,
      `the VTK file holds ${quote(type)}; save it as an unstructured grid (.vtu)`,
    );
  let cellCount = 0;
  for (const piece of findAll(root, 'Piece')) cellCount = readPiece(piece, file, draft, cellCount);
  noteWholeData(
    findAll(root, 'FieldData').flatMap(({ children }) =>
      children.map(({ attributes }) => attributes.Name ?? ''),
    ),
    draft,
  );
}
