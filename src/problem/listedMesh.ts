import { mapColumns } from '../domain/columns.ts';
import { distinctFaces, WHOLE_BOUNDARY } from '../domain/mesh/facets.ts';
import {
  block,
  cornersOf,
  digits,
  filterCells,
  SHAPES,
  type Block,
  type Mesh,
  type Shape,
} from '../domain/mesh/mesh.ts';
import { cross, dot, type Vector } from '../linalg/vector3.ts';
import { ProblemError } from './errors.ts';
import { meshColumns } from './listedColumns.ts';
import type { ListedMesh } from './problem.ts';

/** A corner whose edges span less than this share of a right angle's measure is flat. */
const FLAT = 1e-12;

/** The neighbours of each corner, in an order that turns the same way at all of them. */
const CORNER_FRAMES: Partial<Record<Shape, number[][]>> = {
  triangle: digits('012'),
  quad: digits('013 120 231 302'),
  tetrahedron: digits('0123'),
  hexahedron: digits('0134 1205 2316 3027 4750 5461 6572 7643'),
};

/** Whether the cell has area or volume at every corner, and turns the same way at all of them. */
export function isSound(points: Vector[], cell: number[], shape: Shape): boolean {
  const turns = CORNER_FRAMES[shape]!.map((frame) => {
    const [origin, ...others] = frame.map((corner) => points[cell[corner]]);
    const edges = others.map((point) =>
      [0, 1, 2].map((axis) => (point[axis] ?? 0) - (origin[axis] ?? 0)),
    );
    const [a, b, c] = edges.map((edge) => edge.map((value) => value / Math.hypot(...edge)));
    return c ? [dot(cross(a, b), c), 0, 0] : cross(a, b);
  });
  return turns.every((turn) => dot(turn, turn) > FLAT ** 2 && dot(turn, turns[0]) > 0);
}

/** Four corners are a tetrahedron if points have three coordinates and the cell has volume. */
function shapesBySize({ points, cells }: ListedMesh): Record<number, Shape | undefined> {
  if (points[0].length === 3 && cells[0].length === 8) return { 8: 'hexahedron' };
  const solid =
    cells.every(({ length }) => length === 4) &&
    cells.some((cell) => isSound(points, cell, 'tetrahedron'));
  return solid ? { 4: 'tetrahedron' } : { 3: 'triangle', 4: 'quad' };
}

export function listedMesh(domain: ListedMesh): Mesh {
  const { points, cells, boundaries = {} } = domain;
  const space = points[0].length as 2 | 3;
  const odd = points.findIndex(({ length }) => length !== space);
  if (odd >= 0)
    throw new ProblemError(
      `domain.points[${odd}]`,
      `has ${points[odd].length} coordinates, but the first point has ${space}.`,
    );
  const checkPoints = (cell: number[], field: string): void => {
    const stray = cell.find((v) => v >= points.length);
    if (stray !== undefined)
      throw new ProblemError(
        field,
        `there is no point ${stray}: the ${points.length} points count from 0.`,
      );
  };
  cells.forEach((cell, k) => checkPoints(cell, `domain.cells[${k}]`));

  const shapes = shapesBySize(domain);
  cells.forEach((cell, k) => {
    const shape = shapes[cell.length];
    const fail = (reason: string): never => {
      throw new ProblemError(`domain.cells[${k}]`, reason);
    };
    if (!shape)
      fail(
        `a cell of ${cell.length} points does not fit: a mesh has triangles and quadrilaterals, or tetrahedra, or hexahedra.`,
      );
    else if (!isSound(points, cell, shape))
      fail(
        `the ${shape} on the points ${cell.join(', ')} is degenerate: flat, folded or not convex.`,
      );
  });

  const used = new Set(cells.flat());
  const kept = [...points.keys()].filter((v) => used.has(v));
  const number = new Int32Array(points.length).fill(-1);
  kept.forEach((v, k) => (number[v] = k));
  const blocks = Object.entries(shapes)
    .map(([size, shape]) => {
      const own = cells.filter(({ length }) => length === Number(size)).flat();
      return block(
        shape!,
        own.map((v) => number[v]),
      );
    })
    .filter(({ nodes }) => nodes.length > 0);

  const { faces, table, sharing } = distinctFaces(blocks, 'facets');
  const corners = [...SHAPES[faces.shape].corners.keys()];
  const named = new Map<string, Block>();
  for (const [name, facets] of Object.entries(boundaries)) {
    const own = facets.flatMap((facet, k) => {
      const field = `domain.boundaries.${name}[${k}]`;
      checkPoints(facet, field);
      const renamed = facet.map((v) => number[v]);
      const face = facet.length === faces.size ? table.find(renamed, 0, corners) : -1;
      // The cell's own facet, whose corners are sure to go round.
      const nodes = face < 0 ? [] : [...cornersOf(faces, face)];
      if (face >= 0 && renamed.every((v) => nodes.includes(v))) return nodes;
      throw new ProblemError(field, `the points ${facet.join(', ')} are not a side of any cell.`);
    });
    named.set(name, block(faces.shape, own));
  }
  named.set(
    WHOLE_BOUNDARY,
    filterCells(faces, (face) => sharing[face] === 1),
  );

  // The blocks hold the cells by their number of corners.
  const listed = meshColumns(domain, points.length, cells.length);
  const inBlocks = listed
    ? [...cells.keys()].sort((a, b) => cells[a].length - cells[b].length)
    : [];
  const columns = mapColumns(
    listed,
    (values) => Float64Array.from(kept, (v) => values[v]),
    (values) => Float64Array.from(inBlocks, (cell) => values[cell]),
  );
  const unused = points.length - kept.length;
  return {
    points: Float64Array.from(kept.flatMap((v) => [points[v][0], points[v][1], points[v][2] ?? 0])),
    space,
    blocks,
    boundaries: named,
    ...(columns && { columns }),
    notes: unused > 0 ? [`Points that belong to no cell are left out: ${unused} of them.`] : [],
  };
}
