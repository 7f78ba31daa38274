// Legacy VTK up to 5.1, ASCII and binary.
import { quote } from '../../problem/errors.ts';
import { bytesEach, Cursor, type Scalar } from './cursor.ts';
import type { MeshDraft } from './draft.ts';
import { addVtkCell, addVtkPoints, cutAt, VTK } from './vtkCells.ts';

const SCALARS: [RegExp, Scalar][] = [
  [/^float$/, 'Float32'],
  [/^double$/, 'Float64'],
  [/long|int64/, 'BigInt64'],
  [/short|int16/, 'Int16'],
  [/char|int8/, 'Int8'],
  [/int|idtype/, 'Int32'],
];
const MOST_GRID_POINTS = 5e6;

function scalarType(input: Cursor): Scalar {
  const name = input.word().toLowerCase();
  const type = SCALARS.find(([pattern]) => pattern.test(name))?.[1];
  if (!type) throw input.error(`the number type ${quote(name)} is not known`);
  if (input.binary) input.line();
  return type;
}

function readCells(input: Cursor): number[][] {
  const [count, size] = [input.count(), input.count()];
  if (input.peek() !== 'OFFSETS') {
    if (input.binary) input.line();
    return Array.from({ length: count }, () => input.numbers(input.number()));
  }
  input.word();
  const offsets = input.numbers(count, scalarType(input));
  input.skipPast('CONNECTIVITY');
  return cutAt(offsets.slice(1), input.numbers(size, scalarType(input)), input.place);
}

function skipField(input: Cursor): void {
  input.word();
  for (let arrays = input.count(); arrays > 0; arrays--) {
    if (input.word() === 'METADATA') {
      skipMetadata(input);
      input.word();
    }
    const count = input.count(input.count() * input.count());
    if (!input.binary) for (let k = 0; k <= count; k++) input.word();
    else {
      const type = scalarType(input);
      input.offset += bytesEach(type) * count;
    }
  }
}

function skipMetadata(input: Cursor): void {
  input.line();
  while (input.line().trim());
}

/** The cells of a structured grid, and its points if only its axes are given. */
function addGrid(
  input: Cursor,
  draft: MeshDraft,
  sizes: number[],
  coordinate: (axis: number, k: number) => number,
): void {
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const count = strides[2] * sizes[2];
  if (!sizes.every((size) => Number.isInteger(size) && size > 0) || count > MOST_GRID_POINTS)
    throw input.error(`a grid may have from 1 to ${MOST_GRID_POINTS} points`);
  const along = (v: number, axis: number): number => Math.floor(v / strides[axis]) % sizes[axis];
  for (let v = draft.points.length; v < count; v++)
    draft.point(
      sizes.map((_, axis) => coordinate(axis, along(v, axis))),
      input.place,
    );
  const axes = [0, 1, 2].filter((axis) => sizes[axis] > 1);
  const steps = axes.reduce(
    (list, axis) => [...list, ...list.map((step) => step + strides[axis])],
    [0],
  );
  for (let v = 0; v < count && axes.length > 1; v++)
    if (axes.every((axis) => along(v, axis) < sizes[axis] - 1))
      addVtkCell(
        draft,
        axes.length === 3 ? VTK.voxel : VTK.pixel,
        steps.map((step) => v + step),
        input.place,
      );
}

export function readVtk(bytes: Uint8Array, draft: MeshDraft): void {
  const input = new Cursor(bytes);
  input.skipPast('Version');
  input.line();
  input.line();
  input.binary = input.word().toUpperCase() === 'BINARY';
  input.littleEndian = false;
  let cells: number[][] = [];
  const grid = new Map<string, number[]>();
  const addAll = (list: number[][], typeOf: (k: number) => number): void =>
    list.forEach((nodes, k) => addVtkCell(draft, typeOf(k), nodes, input.place));
  while (input.hasMore()) {
    const keyword = input.word().toUpperCase();
    if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') break;
    if (keyword === 'DATASET') input.word();
    else if (keyword === 'FIELD') skipField(input);
    else if (keyword === 'METADATA') skipMetadata(input);
    else if (keyword === 'POINTS')
      addVtkPoints(draft, input.numbers(3 * input.count(), scalarType(input)), input.place);
    else if (keyword === 'CELLS') cells = readCells(input);
    else if (keyword === 'POLYGONS') addAll(readCells(input), () => VTK.polygon);
    else if (keyword === 'TRIANGLE_STRIPS') addAll(readCells(input), () => VTK.triangleStrip);
    else if (keyword === 'VERTICES' || keyword === 'LINES') readCells(input);
    else if (/^(DIMENSIONS|ORIGIN|SPACING|ASPECT_RATIO)$/.test(keyword))
      grid.set(
        keyword,
        [0, 1, 2].map(() => input.written()),
      );
    else if (/^[XYZ]_COORDINATES$/.test(keyword))
      grid.set(keyword[0], input.numbers(input.count(), scalarType(input)));
    else if (keyword === 'CELL_TYPES') {
      if (input.count() !== cells.length) throw input.error(`expected ${cells.length} cell types`);
      if (input.binary) input.line();
      addAll(cells, () => input.number());
    } else throw input.error(`${quote(keyword)} is not known`);
  }
  const [sizes, origin, spacing] = [
    grid.get('DIMENSIONS'),
    grid.get('ORIGIN'),
    grid.get('SPACING') ?? grid.get('ASPECT_RATIO'),
  ];
  if (sizes)
    addGrid(
      input,
      draft,
      sizes,
      (axis, k) =>
        grid.get('XYZ'[axis])?.[k] ?? (origin?.[axis] ?? 0) + k * (spacing?.[axis] ?? NaN),
    );
}
