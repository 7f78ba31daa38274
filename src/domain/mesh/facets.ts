import { identity } from '../../linalg/unionFind.ts';
import { FaceTable } from './faceTable.ts';
import { block, cellCount, filterCells, SHAPES, type Block, type Mesh } from './mesh.ts';

export const WHOLE_BOUNDARY = 'all';

/** The boundaries that a user picks from: the whole one only if it has no parts. */
export function namedBoundaries({ boundaries }: Mesh): [name: string, facets: Block][] {
  return [...boundaries].filter(([name]) => name !== WHOLE_BOUNDARY || boundaries.size === 1);
}

/** The cells' facets or edges, each once, with the number of cells that share it. */
export function distinctFaces(
  blocks: Block[],
  which: 'facets' | 'edges',
): { faces: Block; table: FaceTable; sharing: number[] } {
  const table = new FaceTable();
  const [found, sharing]: number[][] = [[], []];
  for (const { shape, size, nodes } of blocks) {
    for (let first = 0; first < nodes.length; first += size) {
      for (const corners of SHAPES[shape][which]) {
        const face = table.add(nodes, first, corners);
        if (face < sharing.length) sharing[face]++;
        else {
          sharing.push(1);
          for (const corner of corners) found.push(nodes[first + corner]);
        }
      }
    }
  }
  return {
    faces: block(which === 'edges' ? 'line' : SHAPES[blocks[0].shape].facet!, found),
    table,
    sharing,
  };
}

export function outerFacets(blocks: Block[]): Block {
  const { faces, sharing } = distinctFaces(blocks, 'facets');
  return filterCells(faces, (face) => sharing[face] === 1);
}

/** The facets of several boundaries, each once, and without those that `taken` already holds. */
export function joinFacets(mesh: Mesh, names: string[], taken = new FaceTable()): Block {
  const like = mesh.boundaries.get(WHOLE_BOUNDARY)!;
  const corners = [...SHAPES[like.shape].corners.keys()];
  const joined: number[] = [];
  for (const name of names) {
    const { size, nodes } = mesh.boundaries.get(name)!;
    for (let first = 0; first < nodes.length; first += size) {
      const before = taken.count;
      if (taken.add(nodes, first, corners) === before)
        joined.push(...nodes.subarray(first, first + size));
    }
  }
  return { ...like, nodes: Int32Array.from(joined) };
}

const cellsOfFacets = new WeakMap<Mesh, { table: FaceTable; cells: number[] }>();

/** The number in the mesh of each of some cells. A facet has that of the first cell that it is a side of. */
export function ownersOf(mesh: Mesh, part: Block): Int32Array {
  if (part.owners) return part.owners;
  const count = cellCount([part]);
  const place = mesh.blocks.indexOf(part);
  if (place >= 0) return identity(count, cellCount(mesh.blocks.slice(0, place)));
  if (!cellsOfFacets.has(mesh)) {
    const table = new FaceTable();
    const cells: number[] = [];
    let cell = 0;
    for (const { shape, size, nodes } of mesh.blocks) {
      for (let first = 0; first < nodes.length; first += size, cell++)
        for (const corners of SHAPES[shape].facets)
          cells[table.add(nodes, first, corners)] ??= cell;
    }
    cellsOfFacets.set(mesh, { table, cells });
  }
  const { table, cells } = cellsOfFacets.get(mesh)!;
  const corners = [...SHAPES[part.shape].corners.keys()];
  return identity(count).map((facet) => cells[table.find(part.nodes, facet * part.size, corners)]);
}
