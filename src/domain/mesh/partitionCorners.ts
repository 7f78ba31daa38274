// Where the parts of a mesh meet, and which of those points are corners.
import { groupByLabel, membersOf, type Groups } from '../../linalg/groups.ts';
import { WHOLE_BOUNDARY } from './facets.ts';
import type { Block, Mesh } from './mesh.ts';
import type { Partition } from './partition.ts';

/** A point lies in one part, or between exactly two, or is a corner. */
export const INNER = 0;
export const SHARED = 1;
export const CORNER = 2;

export interface Skeleton {
  /** Each part's cells, and its points in the order in which those cells name them. */
  cells: Groups;
  points: Groups;
  kinds: Uint8Array;
}

/** Calls `visit` for cells given in rising order, with each one's block and where its nodes start. */
export function forCells(
  blocks: Block[],
  cells: Int32Array,
  visit: (block: number, first: number, cell: number) => void,
): void {
  let [at, firstCell] = [0, 0];
  blocks.forEach(({ size, nodes }, block) => {
    const end = firstCell + nodes.length / size;
    for (; at < cells.length && cells[at] < end; at++)
      visit(block, (cells[at] - firstCell) * size, cells[at]);
    firstCell = end;
  });
}

/**
 * A corner is where three or more parts meet, or two on the mesh's boundary; in a solid these are
 * whole lines. More are added until any two parts that share a facet share two corners well apart.
 * Then parts that are joined only at their corners cannot move against each other.
 */
export function findSkeleton(mesh: Mesh, { count, partOf }: Partition): Skeleton {
  const { blocks } = mesh;
  const cells = groupByLabel(partOf, count);
  const kinds = new Uint8Array(mesh.points.length / 3);
  const latestPart = new Int32Array(kinds.length).fill(-1);
  const earlierPart = new Int32Array(kinds.length);
  const [start, members] = [new Int32Array(count + 1), [] as number[]];
  for (let part = 0; part < count; start[++part] = members.length) {
    forCells(blocks, membersOf(cells, part), (block, first) => {
      const { size, nodes } = blocks[block];
      for (let k = first; k < first + size; k++) {
        const point = nodes[k];
        if (latestPart[point] === part) continue;
        if (latestPart[point] >= 0) kinds[point] = kinds[point] === INNER ? SHARED : CORNER;
        earlierPart[point] = latestPart[point];
        latestPart[point] = part;
        members.push(point);
      }
    });
  }
  const points = { start, members: new Int32Array(members) };
  for (const point of mesh.boundaries.get(WHOLE_BOUNDARY)!.nodes)
    if (kinds[point] === SHARED) kinds[point] = CORNER;

  const cornerOf = new Int32Array(kinds.length).fill(-1);
  for (let part = 0; part < count; part++) {
    const seams = new Map<number, number[]>();
    for (const point of membersOf(points, part)) {
      if (kinds[point] === CORNER) cornerOf[point] = part;
      if (kinds[point] !== SHARED || latestPart[point] !== part) continue;
      if (!seams.has(earlierPart[point])) seams.set(earlierPart[point], []);
      seams.get(earlierPart[point])!.push(point);
    }
    for (const [neighbour, seam] of seams) {
      const corners: number[] = [];
      for (const point of membersOf(points, neighbour))
        if (cornerOf[point] === part) corners.push(point);
      for (const point of missingCorners(mesh.points, seam, corners)) kinds[point] = CORNER;
    }
  }
  return { cells, points, kinds };
}

/** A seam that closes on itself, or nearly, has no ends to hold it. Its farthest points do. */
function missingCorners(points: Float64Array, seam: number[], corners: number[]): number[] {
  const distance = (a: number, b: number): number =>
    Math.hypot(...[0, 1, 2].map((axis) => points[3 * a + axis] - points[3 * b + axis]));
  const farthest = (list: number[], from: number): number =>
    list.reduce((a, b) => (distance(b, from) > distance(a, from) ? b : a));
  const added = corners.length === 0 ? [farthest(seam, seam[0])] : [];
  const anchor = corners[0] ?? added[0];
  const span = corners.length > 0 ? distance(farthest(corners, anchor), anchor) : 0;
  const remote = farthest(seam, anchor);
  return distance(remote, anchor) > 2 * span ? [...added, remote] : added;
}
