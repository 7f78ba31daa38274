// Carries a box's columns and regions over to other cells.
import { boxStrides } from '../../domain/mesh/box.ts';
import { SHAPES } from '../../domain/mesh/mesh.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { BoxMesh, Named } from '../../problem/problem.ts';

/** The columns are part of the problem, which is kept as text. */
const MOST_CELLS = 1e6;

const product = (counts: number[]): number => counts.reduce((a, b) => a * b, 1);
const tensorShape = ({ cells }: BoxMesh): (typeof SHAPES)['quad'] =>
  cells.length === 2 ? SHAPES.quad : SHAPES.hexahedron;

/** The centres of the cells that a square or cube of the grid is cut into, within it. */
function pieceCentres(box: BoxMesh): number[][] {
  const { corners, simplices } = tensorShape(box);
  const pieces = box.element === 'P1' ? simplices : [[...corners.keys()]];
  return pieces.map((piece) =>
    box.cells.map((_, axis) => piece.reduce((sum, k) => sum + corners[k][axis], 0) / piece.length),
  );
}

export function boxCounts(box: BoxMesh): { points: number; cells: number } {
  return {
    points: boxStrides(box.cells).at(-1)!,
    cells: product(box.cells) * pieceCentres(box).length,
  };
}

export function hasData({ pointData, cellData, regions }: BoxMesh): boolean {
  return [pointData, cellData, regions].some((named) => Object.keys(named ?? {}).length > 0);
}

/** An item's place along each axis, where they are numbered with x fastest. */
function gridIndices(item: number, counts: number[]): number[] {
  return counts.map((count, axis) => Math.floor(item / product(counts.slice(0, axis))) % count);
}

/** The square or cube of the grid that holds a place, and the place within it from 0 to 1. */
function locate({ cells }: BoxMesh, place: number[]): { indices: number[]; local: number[] } {
  const indices = cells.map((count, axis) => Math.min(count - 1, Math.floor(place[axis] * count)));
  return { indices, local: cells.map((count, axis) => place[axis] * count - indices[axis]) };
}

/** For each new cell, the old one that holds its centre. */
function parentCells(old: BoxMesh, box: BoxMesh): number[] {
  const oldCentres = pieceCentres(old);
  return pieceCentres(box).flatMap((centre) =>
    Array.from({ length: product(box.cells) }, (_, cell) => {
      const place = gridIndices(cell, box.cells).map(
        (i, axis) => (i + centre[axis]) / box.cells[axis],
      );
      const { indices, local } = locate(old, place);
      // The simplices are mirror images of one another, so the nearest centre is that of the right one.
      const distances = oldCentres.map((other) =>
        Math.hypot(...other.map((x, axis) => x - local[axis])),
      );
      const piece = distances.indexOf(Math.min(...distances));
      return indices.reduceRight((number, i, axis) => number * old.cells[axis] + i, piece);
    }),
  );
}

/** Multilinear. A point is missing if one that it takes a share from is. */
function interpolatePoints(
  old: BoxMesh,
  box: BoxMesh,
  values: (number | null)[],
): (number | null)[] {
  const strides = boxStrides(old.cells);
  const counts = box.cells.map((count) => count + 1);
  return Array.from({ length: product(counts) }, (_, point) => {
    const place = gridIndices(point, counts).map((i, axis) => i / box.cells[axis]);
    const { indices, local } = locate(old, place);
    let sum = 0;
    for (const corner of tensorShape(old).corners) {
      const weight = product(corner.map((far, axis) => (far ? local[axis] : 1 - local[axis])));
      const source = corner.reduce(
        (at, far, axis) => at + (indices[axis] + far) * strides[axis],
        0,
      );
      if (weight > 1e-12) sum += weight * (values[source] ?? NaN);
    }
    return Number.isNaN(sum) ? null : sum;
  });
}

function mapNamed<Value>(
  named: Named<Value> | undefined,
  change: (value: Value) => Value,
): Named<Value> | undefined {
  return (
    named && Object.fromEntries(Object.entries(named).map(([name, value]) => [name, change(value)]))
  );
}

/** The same box with other cells or elements. */
export function regridBox(
  old: BoxMesh,
  change: Partial<Pick<BoxMesh, 'cells' | 'element'>>,
): BoxMesh {
  const box = { ...old, ...change };
  const isWellFormed = box.cells.every((count) => Number.isInteger(count) && count > 0);
  if (!hasData(old) || !isWellFormed) return box;
  if (boxCounts(box).cells > MOST_CELLS)
    throw new ProblemError(
      '',
      'a box with columns or regions may have a million cells; use Refinements for more.',
    );
  const parents = parentCells(old, box);
  return {
    ...box,
    pointData: change.cells
      ? mapNamed(old.pointData, (values) => interpolatePoints(old, box, values))
      : old.pointData,
    cellData: mapNamed(old.cellData, (values) => parents.map((parent) => values[parent] ?? null)),
    regions: mapNamed(old.regions, (cells) => {
      const members = new Set(cells);
      return [...parents.keys()].filter((cell) => members.has(parents[cell]));
    }),
  };
}
