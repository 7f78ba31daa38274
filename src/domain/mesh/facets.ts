import { FaceTable } from './faceTable.ts';
import { block, filterCells, SHAPES, type Block, type Mesh } from './mesh.ts';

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
