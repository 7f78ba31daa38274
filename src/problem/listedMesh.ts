// Checks a listed mesh, and sorts its cells into blocks.
import { gather, mapColumns } from '../domain/columns.ts';
import { findFaces, outerFacets, WHOLE_BOUNDARY } from '../domain/mesh/facets.ts';
import { block, SHAPES, type Block, type Mesh, type Shape } from '../domain/mesh/mesh.ts';
import { isSound } from '../domain/mesh/soundness.ts';
import { concatenate, groupCount, indicesWhere, membersOf, type Groups } from '../linalg/groups.ts';
import { maskOf } from '../linalg/operator.ts';
import { ProblemError } from './errors.ts';
import { meshColumns } from './listedColumns.ts';
import type { MeshArrays } from './meshArrays.ts';

function sizeOf({ start }: Groups, k: number): number {
  return start[k + 1] - start[k];
}

function checkPoints(lists: Groups, pointCount: number, field: string): void {
  let at = 0;
  while (at < lists.members.length && lists.members[at] < pointCount) at++;
  if (at === lists.members.length) return;
  throw new ProblemError(
    `${field}[${lists.start.findIndex((first) => first > at) - 1}]`,
    `there is no point ${lists.members[at]}: the ${pointCount} points count from 0.`,
  );
}

/** Four corners are a tetrahedron if points have three coordinates and the cell has volume. */
function shapesBySize({ points, space, cells }: MeshArrays): Record<number, Shape | undefined> {
  if (space === 3 && sizeOf(cells, 0) === 8) return { 8: 'hexahedron' };
  const firsts = cells.start.subarray(0, -1);
  const solid =
    space === 3 &&
    firsts.every((_, k) => sizeOf(cells, k) === 4) &&
    firsts.some((first) => isSound(points, cells.members, first, 'tetrahedron'));
  return solid ? { 4: 'tetrahedron' } : { 3: 'triangle', 4: 'quad' };
}

/** Each shape that there is, with its cells. */
function cellsByShape(arrays: MeshArrays): [shape: Shape, cells: Int32Array][] {
  const { points, cells } = arrays;
  const shapes = shapesBySize(arrays);
  for (let k = 0; k < groupCount(cells); k++) {
    const shape = shapes[sizeOf(cells, k)];
    if (shape && isSound(points, cells.members, cells.start[k], shape)) continue;
    const reason = shape
      ? `the ${shape} on the points ${membersOf(cells, k).join(', ')} is degenerate: flat, folded or not convex.`
      : `a cell of ${sizeOf(cells, k)} points does not fit: a mesh has triangles and quadrilaterals, or tetrahedra, or hexahedra.`;
    throw new ProblemError(`domain.cells[${k}]`, reason);
  }
  return Object.entries(shapes)
    .map(([size, shape]): [Shape, Int32Array] => [
      shape!,
      indicesWhere(groupCount(cells), (k) => sizeOf(cells, k) === Number(size)),
    ])
    .filter(([, own]) => own.length > 0);
}

/** `number` is each listed point's number in the mesh, or -1. All boundaries of one shape are looked for at once. */
function namedFaces(
  boundaries: Map<string, Groups>,
  blocks: Block[],
  number: Int32Array,
): Map<string, Block> {
  const facet = SHAPES[blocks[0].shape].facet!;
  const notASide = (name: string, k: number): ProblemError => {
    const corners = membersOf(boundaries.get(name)!, k);
    const reason =
      corners.length === 1
        ? `the point ${corners[0]} is no corner of a cell, or stands among sides.`
        : `the points ${corners.join(', ')} are not a side of any cell.`;
    return new ProblemError(`domain.boundaries.${name}[${k}]`, reason);
  };
  const named = new Map<string, Block>();
  for (const [name, faces] of boundaries) {
    checkPoints(faces, number.length, `domain.boundaries.${name}`);
    const shape = ([facet, 'point', 'line'] as const)[sizeOf(faces, 0)] ?? facet;
    const size = SHAPES[shape].corners.length;
    const odd = faces.start.findIndex((first, k) => first !== k * size);
    if (odd >= 0) throw notASide(name, odd - 1);
    named.set(
      name,
      block(
        shape,
        faces.members.map((v) => number[v]),
      ),
    );
  }
  for (const shape of new Set([...named.values()].map((part) => part.shape))) {
    const alike = [...named].filter(([, part]) => part.shape === shape);
    const wanted = block(
      shape,
      concatenate(
        Int32Array,
        alike.map(([, { nodes }]) => nodes),
      ),
    );
    const { cells, faces } = findFaces(blocks, wanted);
    let first = 0;
    for (const [name, { size, nodes }] of alike) {
      const stray = cells.subarray(first / size, (first + nodes.length) / size).indexOf(-1);
      if (stray >= 0) throw notASide(name, stray);
      nodes.set(faces.nodes.subarray(first, first + nodes.length));
      first += nodes.length;
    }
  }
  return named;
}

export function listedMesh(arrays: MeshArrays): Mesh {
  const { space, cells } = arrays;
  const pointCount = arrays.points.length / 3;
  checkPoints(cells, pointCount, 'domain.cells');
  const byShape = cellsByShape(arrays);

  const used = maskOf(pointCount, cells.members);
  const kept = indicesWhere(pointCount, (v) => used[v] === 1);
  const number = new Int32Array(pointCount).fill(-1);
  const unused = pointCount - kept.length;
  const points = unused > 0 ? new Float64Array(3 * kept.length) : arrays.points;
  kept.forEach((v, k) => {
    number[v] = k;
    for (let axis = 0; axis < 3; axis++) points[3 * k + axis] = arrays.points[3 * v + axis];
  });
  const blocks = byShape.map(([shape, own]) => {
    if (unused === 0 && byShape.length === 1) return block(shape, cells.members);
    const size = SHAPES[shape].corners.length;
    const nodes = new Int32Array(size * own.length);
    for (let k = 0; k < own.length; k++)
      for (let c = 0; c < size; c++)
        nodes[size * k + c] = number[cells.members[cells.start[own[k]] + c]];
    return block(shape, nodes);
  });
  const boundaries = namedFaces(arrays.boundaries, blocks, number);
  boundaries.set(WHOLE_BOUNDARY, arrays.outer ?? outerFacets(blocks));

  const inBlocks = concatenate(
    Int32Array,
    byShape.map(([, own]) => own),
  );
  const columns = mapColumns(
    meshColumns(arrays, pointCount, groupCount(cells)),
    (values) => (unused > 0 ? gather(values, kept) : values),
    (values) => (blocks.length > 1 ? gather(values, inBlocks) : values),
  );
  return {
    points,
    space,
    blocks,
    boundaries,
    ...(columns && { columns }),
    notes: unused > 0 ? [`Points that belong to no cell are left out: ${unused} of them.`] : [],
  };
}
