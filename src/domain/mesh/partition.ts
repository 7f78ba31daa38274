// Divides a mesh's cells into parts, each of which hangs together through facets.
import { groupByLabel, membersOf } from '../../linalg/groups.ts';
import { componentsOf, patternOfPairs, type Pattern } from '../../linalg/pattern.ts';
import { FaceTable } from './faceTable.ts';
import { cellCount, SHAPES, type Mesh } from './mesh.ts';
import { Bisector } from './partitionBisector.ts';

export interface Partition {
  count: number;
  /** Each cell's part. Cells are numbered block after block. */
  partOf: Int32Array;
}

/** Cuts the unit square or cube, of `cells` along its axes, into `counts` along them. */
export function partitionBox(mesh: Mesh, cells: number[], counts: number[]): Partition {
  const centres = cellCentres(mesh);
  const partOf = new Int32Array(centres.length / 3);
  let stride = 1;
  counts.forEach((count, axis) => {
    for (let cell = 0; cell < partOf.length; cell++) {
      const layer = Math.floor(centres[3 * cell + axis] * cells[axis]);
      partOf[cell] += stride * Math.floor(((layer + 0.5) * count) / cells[axis]);
    }
    stride *= count;
  });
  return { count: stride, partOf };
}

/** Parts of nearly equal size: `wanted` of them, or one for each separate piece if that is more. */
export function partitionMesh(mesh: Mesh, wanted: number): Partition {
  const graph = facetGraph(mesh);
  const roots = componentsOf(graph);
  const byRoot = groupByLabel(roots, graph.size);
  const pieces = Array.from(
    roots.filter((root, cell) => root === cell),
    (root) => membersOf(byRoot, root),
  );
  const shares = apportion(
    pieces.map(({ length }) => length),
    wanted,
  );
  const bisector = new Bisector(graph, cellCentres(mesh));
  const partOf = new Int32Array(graph.size);
  let count = 0;
  const divide = (cells: Int32Array, parts: number): void => {
    if (parts > 1) return bisector.halve(cells, parts).forEach((half) => divide(...half));
    for (const cell of cells) partOf[cell] = count;
    count++;
  };
  pieces.forEach((cells, k) => divide(cells, shares[k]));
  return { count, partOf };
}

/** One part for each piece, and every further one for the piece whose parts are largest. */
function apportion(sizes: number[], total: number): number[] {
  const shares = sizes.map(() => 1);
  for (let given = sizes.length; given < total; given++) {
    let neediest = 0;
    sizes.forEach((size, k) => {
      if (size * shares[neediest] > sizes[neediest] * shares[k]) neediest = k;
    });
    shares[neediest]++;
  }
  return shares;
}

/** Cells are neighbours if they share a facet. */
function facetGraph({ blocks }: Mesh): Pattern {
  const table = new FaceTable();
  const [firstCell, from, to]: number[][] = [[], [], []];
  let cell = 0;
  for (const { shape, size, nodes } of blocks) {
    for (let first = 0; first < nodes.length; first += size, cell++) {
      for (const corners of SHAPES[shape].facets) {
        const facet = table.add(nodes, first, corners);
        if (facet === firstCell.length) firstCell.push(cell);
        else {
          from.push(firstCell[facet]);
          to.push(cell);
        }
      }
    }
  }
  return patternOfPairs(cell, new Int32Array(from), new Int32Array(to));
}

function cellCentres({ blocks, points }: Mesh): Float64Array {
  const centres = new Float64Array(3 * cellCount(blocks));
  let at = 0;
  for (const { size, nodes } of blocks) {
    for (let first = 0; first < nodes.length; first += size, at += 3) {
      for (let k = first; k < first + size; k++)
        for (let axis = 0; axis < 3; axis++)
          centres[at + axis] += points[3 * nodes[k] + axis] / size;
    }
  }
  return centres;
}
