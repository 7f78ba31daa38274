// With constant coefficients, a box's matrices have at most 27 kinds of row: a point is first, last or
// between along each axis. They are assembled on a sample of two cells an axis, and copied from there.
import { boxMesh, boxStrides } from '../../domain/mesh/box.ts';
import type { Mesh } from '../../domain/mesh/mesh.ts';
import type { Pattern } from '../../linalg/pattern.ts';
import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';

const sampleCells = (box: number[]): number[] => box.map((count) => Math.min(count, 2));

/** The corner of a box at the origin, as a mesh like any other. */
export function sampleOf({ blocks }: Mesh, box: number[]): Mesh {
  const cells = sampleCells(box);
  const mesh = boxMesh(cells, blocks[0].size !== 2 ** box.length);
  const points = mesh.points.map((value, k) => value && (value * cells[k % 3]) / box[k % 3]);
  return { ...mesh, points, box: undefined };
}

/** Goes through a box's points in runs of the same kind, each with the sample's point of that kind. */
export function forEachRun(box: number[], visit: (like: number, count: number) => void): void {
  const [nx, ny, nz = 0] = box;
  const [, sy, sz] = boxStrides(sampleCells(box));
  const kindOf = (i: number, last: number): number => Math.min(i, i === last ? 2 : 1);
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      const first = kindOf(j, ny) * sy + kindOf(k, nz) * sz;
      visit(first, 1);
      if (nx > 1) visit(first + 1, nx - 1);
      visit(first + kindOf(nx, nx), 1);
    }
  }
}

/** Where the rows of a box's points start, from the pattern of its sample. */
export function repeatStarts(box: number[], sample: Pattern): Int32Array {
  const start = new Int32Array(boxStrides(box)[box.length] + 1);
  let row = 0;
  forEachRun(box, (like, count) => {
    const length = sample.start[like + 1] - sample.start[like];
    for (let i = row; i < row + count; i++) start[i + 1] = start[i] + length;
    row += count;
  });
  return start;
}

/** For each entry of the sample's pattern, how far from the diagonal it lies in the box. */
export function offsetsInBox(box: number[], sample: Pattern): Int32Array {
  const strides = boxStrides(box);
  const sampleStrides = boxStrides(sampleCells(box));
  const inBox = (point: number): number =>
    box.reduce(
      (sum, _, axis) =>
        sum + Math.floor((point % sampleStrides[axis + 1]) / sampleStrides[axis]) * strides[axis],
      0,
    );
  const offsets = sample.neighbours.map(inBox);
  for (let like = 0; like < sample.size; like++)
    for (let k = sample.start[like]; k < sample.start[like + 1]; k++) offsets[k] -= inBox(like);
  return offsets;
}

/** Writes the rows of a box's points. */
export function repeatNeighbours(box: number[], sample: Pattern, out: Int32Array): void {
  const offsets = offsetsInBox(box, sample);
  let row = 0;
  let filled = 0;
  forEachRun(box, (like, count) => {
    const from = sample.start[like];
    const length = sample.start[like + 1] - from;
    for (let k = 0; k < length; k++) {
      const first = row + offsets[from + k];
      for (let i = 0, at = filled + k; i < count; i++, at += length) out[at] = first + i;
    }
    row += count;
    filled += count * length;
  });
}

/** Writes the values of a box's matrix, from those of its sample. */
export function repeatValues(
  box: number[],
  components: number,
  { start, values }: Pick<SparseRows, 'start' | 'values'>,
  out: Float64Array,
): void {
  const firstRuns = new Map<number, number>();
  let filled = 0;
  forEachRun(box, (like, count) => {
    const from = start[components * like];
    const length = start[components * (like + 1)] - from;
    const earlier = firstRuns.get(like);
    if (earlier === undefined) {
      firstRuns.set(like, filled);
      for (let k = 0; k < count * length; k++) out[filled + k] = values[from + (k % length)];
    } else out.copyWithin(filled, earlier, earlier + count * length);
    filled += count * length;
  });
}
