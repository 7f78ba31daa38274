// Every new point is the mean of some corners of a cell. Old points keep their numbers.
import {
  collectRows,
  forEachEntry,
  multiplied,
  type SparseRows,
} from '../../linalg/sparse/sparseRows.ts';
import { gather, mapColumns, mapValues } from '../columns.ts';
import { FaceTable } from './faceTable.ts';
import { cellCount, digits, SHAPES, type Block, type Mesh, type Shape } from './mesh.ts';

/** For each new cell and each of its nodes, the old corners that the node is the mean of. */
type Recipe = number[][][];

/** The child at corner c has, for its corner k, the middle of the face that c and k span. */
function halved(shape: Shape): Recipe {
  const { corners } = SHAPES[shape];
  const spanned = (c: number[], k: number[]): number[] =>
    [...corners.keys()].filter((other) =>
      corners[other].every((value, axis) => value === c[axis] || value === k[axis]),
    );
  return corners.map((c) => corners.map((k) => spanned(c, k)));
}

const CHILDREN: Record<Shape, Recipe> = {
  point: [digits('0')],
  line: halved('line'),
  quad: halved('quad'),
  hexahedron: halved('hexahedron'),
  triangle: ['0 01 02', '01 1 12', '02 12 2', '12 02 01'].map(digits),
  // In Bey's order, which keeps the shapes from degenerating.
  tetrahedron: [
    ...['0 01 02 03', '01 1 12 13', '02 12 2 23', '03 13 23 3'],
    ...['01 02 03 13', '01 02 12 13', '02 03 13 23', '02 12 13 23'],
  ].map(digits),
};

const WITH_MIDPOINTS: Partial<Record<Shape, Recipe>> = {
  point: [digits('0')],
  line: ['0 1 01'].map(digits),
  triangle: ['0 1 2 01 12 20'].map(digits),
};

export interface Refinement {
  mesh: Mesh;
  /** Interpolation from the old points to the new. */
  prolongation: SparseRows;
  /** For each new cell, the old one that it lies in. */
  parents: Int32Array;
}

/** Halves every edge. The children of a cell follow one another. */
export function refine(mesh: Mesh): Refinement {
  return rebuild(mesh, CHILDREN);
}

/** The nodes of quadratic elements, on a mesh of triangles. */
export function addMidpoints(mesh: Mesh): Refinement {
  return rebuild(mesh, WITH_MIDPOINTS);
}

function rebuild(mesh: Mesh, recipes: Partial<Record<Shape, Recipe>>): Refinement {
  const oldCount = mesh.points.length / 3;
  const table = new FaceTable();
  const [sources, sourceStart]: number[][] = [[], [0]];
  const centres: number[] = [];

  const rebuildBlock = ({ shape, size, nodes }: Block): Block => {
    const recipe = recipes[shape]!.flat();
    const built = new Int32Array((nodes.length / size) * recipe.length);
    for (let first = 0, filled = 0; first < nodes.length; first += size) {
      for (const corners of recipe) {
        if (corners.length === 1) {
          built[filled++] = nodes[first + corners[0]];
          continue;
        }
        // A hexahedron's three lowest nodes may be a face's, so its centre goes by the cell instead.
        if (corners.length === 8) [centres[0], centres[1]] = [-1, first];
        const point =
          corners.length === 8 ? table.add(centres, 0, [0, 1]) : table.add(nodes, first, corners);
        if (point === sourceStart.length - 1)
          sourceStart.push(sources.push(...corners.map((corner) => nodes[first + corner])));
        built[filled++] = oldCount + point;
      }
    }
    return { shape, size: recipes[shape]![0].length, nodes: built };
  };
  const blocks = mesh.blocks.map(rebuildBlock);
  const prolongation = collectRows(oldCount + table.count, oldCount, (visit) => {
    for (let v = 0; v < oldCount; v++) visit(v, v, 1);
    for (let point = 0; point < table.count; point++) {
      const [from, to] = [sourceStart[point], sourceStart[point + 1]];
      for (let k = from; k < to; k++) visit(oldCount + point, sources[k], 1 / (to - from));
    }
  });
  // Every shape of one mesh has as many children.
  const children = cellCount(blocks) / cellCount(mesh.blocks);
  const parents = new Int32Array(cellCount(blocks)).map((_, cell) => Math.floor(cell / children));
  return refinementOf(mesh, blocks, { prolongation, parents }, rebuildBlock);
}

/** The mesh of some new cells. Its points, columns and boundaries follow from the old mesh's. */
export function refinementOf(
  mesh: Mesh,
  blocks: Block[],
  { prolongation, parents }: Omit<Refinement, 'mesh'>,
  divide: (faces: Block) => Block,
): Refinement {
  const points = new Float64Array(3 * prolongation.rows);
  forEachEntry(prolongation, (v, source, weight) => {
    for (let axis = 0; axis < 3; axis++)
      points[3 * v + axis] += weight * mesh.points[3 * source + axis];
  });
  const refined = {
    points,
    space: mesh.space,
    projectsJumps: mesh.projectsJumps,
    blocks,
    boundaries: mapValues(mesh.boundaries, divide),
    circles: mesh.circles?.map((circle) => ({ ...circle, lines: divide(circle.lines) })),
    columns: mapColumns(
      mesh.columns,
      (values) => multiplied(prolongation, values),
      (values) => gather(values, parents),
    ),
  };
  return { mesh: refined, prolongation, parents };
}
