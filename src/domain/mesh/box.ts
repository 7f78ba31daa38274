import { concatenate } from '../../linalg/groups.ts';
import { collectRows, kronecker, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { WHOLE_BOUNDARY } from './facets.ts';
import { block, SHAPES, type Block, type Mesh, type Shape } from './mesh.ts';

export const BOX_SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
];
const TENSOR: Shape[] = ['line', 'quad', 'hexahedron'];
const SIMPLEX: Shape[] = ['line', 'triangle', 'tetrahedron'];

/** The step in a point's number along each axis, and last the number of points. */
export function boxStrides(cells: number[]): number[] {
  return cells.reduce((strides, count, axis) => [...strides, strides[axis] * (count + 1)], [1]);
}

/** Equal pieces come one after another, so that assembly can reuse their matrix. */
function gridBlock(counts: number[], strides: number[], origin: number, simplices: boolean): Block {
  const { corners, simplices: cut } = SHAPES[TENSOR[counts.length - 1]];
  const offsets = corners.map((corner) =>
    corner.reduce((sum, step, axis) => sum + step * strides[axis], 0),
  );
  const pieces = (simplices ? cut : [[...offsets.keys()]]).map((piece) =>
    piece.map((corner) => offsets[corner]),
  );
  const [[nx, ny = 1, nz = 1], [sx, sy = 0, sz = 0]] = [counts, strides];
  const nodes = new Int32Array(nx * ny * nz * pieces.length * pieces[0].length);
  let filled = 0;
  for (const piece of pieces) {
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (const offset of piece) nodes[filled++] = origin + j * sy + k * sz + offset;
        for (const end = filled + (nx - 1) * piece.length; filled < end; filled++)
          nodes[filled] = nodes[filled - piece.length] + sx;
      }
    }
  }
  return block((simplices ? SIMPLEX : TENSOR)[counts.length - 1], nodes);
}

/** The unit square or cube. Simplices share the diagonal from a cell's lowest corner to its highest. */
export function boxMesh(cells: number[], simplices: boolean): Mesh {
  const strides = boxStrides(cells);
  const points = new Float64Array(3 * strides.pop()!);
  cells.forEach((count, axis) => {
    for (let at = axis; at < points.length;) {
      for (let i = 0; i <= count; i++)
        for (let k = 0; k < strides[axis]; k++, at += 3) points[at] = i / count;
    }
  });
  const sides = cells.flatMap((count, axis) =>
    BOX_SIDES[axis].map((name, end): [string, Block] => [
      name,
      gridBlock(
        cells.toSpliced(axis, 1),
        strides.toSpliced(axis, 1),
        end * count * strides[axis],
        simplices,
      ),
    ]),
  );
  const whole = block(
    sides[0][1].shape,
    concatenate(
      Int32Array,
      sides.map(([, { nodes }]) => nodes),
    ),
  );
  const boundaries = new Map([...sides, [WHOLE_BOUNDARY, whole]]);
  return {
    points,
    space: cells.length as 2 | 3,
    blocks: [gridBlock(cells, strides, 0, simplices)],
    boundaries,
    box: cells,
  };
}

/** Only the finest axes are halved at first. */
export function coarserBox(cells: number[]): number[] | undefined {
  const finest = Math.max(...cells);
  if (finest <= 2) return undefined;
  return cells.map((count) => (1.5 * count > finest ? Math.ceil(count / 2) : count));
}

/** From ever coarser boxes. */
export function boxProlongations(cells: number[]): SparseRows[] {
  const coarse = coarserBox(cells);
  return coarse ? [boxInterpolation(coarse, cells), ...boxProlongations(coarse)] : [];
}

/** Multilinear interpolation from one box to another. */
export function boxInterpolation(coarse: number[], cells: number[]): SparseRows {
  const alongAxes = cells.map((count, axis) =>
    collectRows(count + 1, coarse[axis] + 1, (visit) => {
      for (let i = 0; i <= count; i++) {
        const position = (i * coarse[axis]) / count;
        const below = Math.floor(position);
        visit(i, below, 1 + below - position);
        if (position > below) visit(i, below + 1, position - below);
      }
    }),
  );
  return alongAxes.reduce((faster, slower) => kronecker(slower, faster));
}
