// FETI-DP's subdomains as the views draw them.
import type { Decomposition } from '../solvers/progress.ts';
import { cornersOf, SHAPES, type Mesh } from '../domain/mesh/mesh.ts';

export interface Interfaces {
  count: number;
  /** The ends of each segment between two subdomains, as x, y and z. */
  ends: Float32Array;
  /** Each end's place among the jumps, or -1 where the subdomains are joined or fixed. */
  jumpAt: Int32Array;
  corners: Float32Array;
}

/** The edges that cells of different subdomains share, in pairs of points. */
function borderEdges(
  { points, blocks }: Pick<Mesh, 'points' | 'blocks'>,
  partOfCell: Int32Array,
): number[] {
  const pointCount = points.length / 3;
  const forEachCell = (
    visit: (corners: Int32Array, edges: number[][], part: number) => void,
  ): void => {
    let cell = 0;
    for (const cells of blocks) {
      for (let k = 0; k < cells.nodes.length / cells.size; k++)
        visit(cornersOf(cells, k), SHAPES[cells.shape].edges, partOfCell[cell++]);
    }
  };
  const partOfPoint = new Int32Array(pointCount).fill(-1);
  const isShared = new Uint8Array(pointCount);
  forEachCell((corners, _, part) => {
    for (const v of corners) {
      if (partOfPoint[v] >= 0 && partOfPoint[v] !== part) isShared[v] = 1;
      partOfPoint[v] = part;
    }
  });
  const partOfEdge = new Map<number, number>();
  const borders = new Set<number>();
  forEachCell((corners, edges, part) => {
    for (const [i, j] of edges) {
      if (!isShared[corners[i]] || !isShared[corners[j]]) continue;
      const key = Math.min(corners[i], corners[j]) * pointCount + Math.max(corners[i], corners[j]);
      if ((partOfEdge.get(key) ?? part) !== part) borders.add(key);
      partOfEdge.set(key, part);
    }
  });
  return [...borders].flatMap((key) => [Math.floor(key / pointCount), key % pointCount]);
}

export function interfacesOf(
  mesh: Pick<Mesh, 'points' | 'blocks'>,
  decomposition: Decomposition,
): Interfaces {
  const { count, partOfCell, corners, interfacePoints } = decomposition;
  const ends = borderEdges(mesh, partOfCell);
  const placeOf = new Map(Array.from(interfacePoints, (point, k) => [point, k]));
  const positions = (list: number[]): Float32Array =>
    Float32Array.from(list.flatMap((v) => [...mesh.points.subarray(3 * v, 3 * v + 3)]));
  return {
    count,
    ends: positions(ends),
    jumpAt: Int32Array.from(ends, (point) => placeOf.get(point) ?? -1),
    corners: positions([...corners]),
  };
}
