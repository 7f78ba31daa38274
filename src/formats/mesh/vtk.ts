// Legacy VTK up to 5.1, ASCII and binary.
import { SHAPES } from '../../domain/mesh/mesh.ts';
import { quote } from '../../problem/errors.ts';
import { newReals } from '../numberList.ts';
import { lineError, type Place } from '../text.ts';
import { Cursor, readData } from './cursor.ts';
import type { MeshDraft } from './draft.ts';
import { readAttributes, readField, readTyped, skipMetadata } from './vtkArrays.ts';
import { addVtkCells, addVtkPoints, noteWholeData, VTK, type Connectivity } from './vtkCells.ts';

const POLYDATA = new Map([
  ['VERTICES', VTK.polyVertex],
  ['LINES', VTK.polyline],
  ['POLYGONS', VTK.polygon],
  ['TRIANGLE_STRIPS', VTK.triangleStrip],
]);

const GRID_SHAPES = ['line', 'quad', 'hexahedron'] as const;

function readConnectivity(input: Cursor): Connectivity {
  const count = input.count();
  const size = input.count();
  if (input.peek() === 'OFFSETS') {
    input.word();
    const ends = readTyped(input, count).subarray(1);
    input.skipPast('CONNECTIVITY');
    return { ends, nodes: readTyped(input, size) };
  }
  if (input.binary) input.line();
  const nodes = newReals();
  const ends = new Float64Array(count).map(() => {
    for (let left = input.count(input.number()); left > 0; left--) nodes.push(input.number());
    return nodes.length;
  });
  return { ends, nodes: nodes.view() };
}

/** The cells of a structured grid, and its points if only its axes are given. Returns the number of cells. */
function addGrid(draft: MeshDraft, grid: Map<string, ArrayLike<number>>, place: Place): number {
  const sizes = Array.from(grid.get('DIMENSIONS')!);
  if (!sizes.every((size) => Number.isInteger(size) && size > 0))
    throw lineError(place, 'a grid needs 1 or more points along each axis');
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const count = strides[2] * sizes[2];
  const axes = [0, 1, 2].filter((axis) => sizes[axis] > 1);
  draft.expect(
    count,
    axes.reduce((corners, axis) => 2 * corners * (sizes[axis] - 1), 1),
    place,
  );

  const spacing = grid.get('SPACING') ?? grid.get('ASPECT_RATIO');
  const along = (v: number, axis: number): number => Math.floor(v / strides[axis]) % sizes[axis];
  const [x, y, z] = sizes.map((size, axis) =>
    new Float64Array(size).map(
      (_, k) =>
        grid.get('XYZ'[axis])?.[k] ??
        (grid.get('ORIGIN')?.[axis] ?? 0) + k * (spacing?.[axis] ?? NaN),
    ),
  );
  for (let v = draft.pointCount; v < count; v++)
    draft.point(x[along(v, 0)], y[along(v, 1)], z[along(v, 2)], place);
  if (axes.length === 0) return 0;
  const { corners } = SHAPES[GRID_SHAPES[axes.length - 1]];
  const steps = corners.map((corner) =>
    axes.reduce((step, axis, k) => step + corner[k] * strides[axis], 0),
  );
  let origin = 0;
  for (let v = 0; v < count; v++) {
    if (axes.some((axis) => along(v, axis) === sizes[axis] - 1)) continue;
    draft.cell(GRID_SHAPES[axes.length - 1], steps, place, { base: -v, origin: origin++ });
  }
  return origin;
}

export function readVtk(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes, draft.onShare);
  input.skipPast('Version');
  input.line();
  input.line();
  input.binary = input.word().toUpperCase() === 'BINARY';
  input.littleEndian = false;
  let cells: Connectivity = { nodes: new Float64Array(), ends: new Float64Array() };
  let cellCount = 0;
  const grid = new Map<string, ArrayLike<number>>();
  const ofWhole: string[] = [];
  while (input.hasMore() && !/^(POINT|CELL)_DATA$/i.test(input.peek())) {
    const keyword = input.word().toUpperCase();
    if (keyword === 'DATASET') input.word();
    else if (keyword === 'FIELD') readField(input, (name) => ofWhole.push(name));
    else if (keyword === 'METADATA') skipMetadata(input);
    else if (keyword === 'POINTS') {
      const count = input.count();
      draft.expect(count, 0, input.place);
      addVtkPoints(draft, readTyped(input, 3 * count), input.place);
    } else if (keyword === 'CELLS') cells = readConnectivity(input);
    else if (POLYDATA.has(keyword))
      cellCount = addVtkCells(
        draft,
        readConnectivity(input),
        () => POLYDATA.get(keyword)!,
        input.place,
        { first: cellCount },
      );
    else if (/^(DIMENSIONS|ORIGIN|SPACING|ASPECT_RATIO)$/.test(keyword))
      grid.set(
        keyword,
        [0, 1, 2].map(() => input.written()),
      );
    else if (/^[XYZ]_COORDINATES$/.test(keyword))
      grid.set(keyword[0], readTyped(input, input.count()));
    else if (keyword === 'CELL_TYPES') {
      if (input.count() !== cells.ends.length)
        throw input.error(`expected ${cells.ends.length} cell types`);
      if (input.binary) input.line();
      cellCount = addVtkCells(draft, cells, () => input.number(), input.place, {
        first: cellCount,
      });
    } else throw input.error(`${quote(keyword)} is not known`);
  }
  if (grid.has('DIMENSIONS')) cellCount = addGrid(draft, grid, input.place);
  noteWholeData(ofWhole, draft);
  readData('The rest of the file’s data', draft, () => readAttributes(input, draft, cellCount));
}
