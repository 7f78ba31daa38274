import { groupByLabel, membersOf, type Groups } from '../../linalg/groups.ts';
import { identity } from '../../linalg/unionFind.ts';
import { FaceTable, NO_NODE, writeLowestThree } from './faceTable.ts';
import { block, cellCount, SHAPES, type Block, type Mesh, type Shape } from './mesh.ts';

export const WHOLE_BOUNDARY = 'all';

/** Up to so many facets with the same lowest node are compared in pairs, and more are sorted. */
const FEW_FACETS = 48;

/** The boundaries that a user picks from: the whole one only if it has no parts. */
export function namedBoundaries({ boundaries }: Mesh): [name: string, facets: Block][] {
  const { shape } = boundaries.get(WHOLE_BOUNDARY)!;
  const hasParts = [...boundaries.values()].filter((part) => part.shape === shape).length > 1;
  return [...boundaries].filter(([name]) => name !== WHOLE_BOUNDARY || !hasParts);
}

/** A cell's corners, edges or facets, by their dimension. */
function facesOf(shape: Shape, dimension: number): number[][] {
  const { corners, edges, facets } = SHAPES[shape];
  return [corners.map((_, k) => [k]), edges, facets][dimension];
}

/** Visits every cell's faces of one dimension. `first` is where the cell's nodes start. */
function forEachFace(
  blocks: Block[],
  dimension: number,
  visit: (nodes: Int32Array, first: number, corners: number[], cell: number) => void,
): void {
  let cell = 0;
  for (const { shape, size, nodes } of blocks) {
    const faces = facesOf(shape, dimension);
    for (let first = 0; first < nodes.length; first += size, cell++)
      for (let f = 0; f < faces.length; f++) visit(nodes, first, faces[f], cell);
  }
}

/** The cells' edges, each once, as pairs of nodes. */
export function distinctEdges(blocks: Block[]): Int32Array {
  const table = new FaceTable();
  const ends: number[] = [];
  forEachFace(blocks, 1, (nodes, first, corners) => {
    if (2 * table.add(nodes, first, corners) === ends.length)
      ends.push(nodes[first + corners[0]], nodes[first + corners[1]]);
  });
  return Int32Array.from(ends);
}

/** The facets that belong to one cell only, in the cells' order. */
export function outerFacets(blocks: Block[]): Block {
  const shape = SHAPES[blocks[0].shape].facet!;
  const { dimension } = SHAPES[shape];
  const count = blocks.reduce(
    (sum, cells) => sum + cellCount([cells]) * SHAPES[cells.shape].facets.length,
    0,
  );
  // A facet's three lowest nodes name it. Those with the same lowest are few, and lie close in memory.
  const lowest = new Int32Array(count);
  const others = new Float64Array(count);
  const name = new Int32Array(3);
  let facet = 0;
  let nodeCount = 0;
  forEachFace(blocks, dimension, (nodes, first, corners) => {
    writeLowestThree(nodes, first, corners, name, 0);
    nodeCount = Math.max(nodeCount, name[0] + 1);
    lowest[facet] = name[0];
    others[facet++] = name[1] * NO_NODE + name[2];
  });
  const isShared = markRepeated(groupByLabel(lowest, nodeCount), others);
  const outer: number[] = [];
  facet = 0;
  forEachFace(blocks, dimension, (nodes, first, corners) => {
    if (!isShared[facet++]) for (const corner of corners) outer.push(nodes[first + corner]);
  });
  return block(shape, outer);
}

/** Marks the items whose key comes more than once in their group. */
function markRepeated(groups: Groups, keys: Float64Array): Uint8Array {
  const { start, members } = groups;
  const repeated = new Uint8Array(keys.length);
  for (let g = 0; g + 1 < start.length; g++) {
    const isSorted = start[g + 1] - start[g] > FEW_FACETS;
    if (isSorted) membersOf(groups, g).sort((a, b) => keys[a] - keys[b]);
    for (let i = start[g] + 1; i < start[g + 1]; i++) {
      for (let j = isSorted ? i - 1 : start[g]; j < i; j++)
        if (keys[members[i]] === keys[members[j]]) repeated[members[i]] = repeated[members[j]] = 1;
    }
  }
  return repeated;
}

/**
 * Looks for points, lines or facets among the faces of the cells. Gives each one's first cell, or -1, and
 * its corners in that cell's order, which is sure to go round.
 */
export function findFaces(blocks: Block[], wanted: Block): { cells: Int32Array; faces: Block } {
  const { dimension, corners } = SHAPES[wanted.shape];
  const inOrder = [...corners.keys()];
  const table = new FaceTable();
  const numbers = identity(cellCount([wanted])).map((k) =>
    table.add(wanted.nodes, k * wanted.size, inOrder),
  );
  const isWanted = new Uint8Array(wanted.nodes.reduce((most, node) => Math.max(most, node + 1), 0));
  for (const node of wanted.nodes) isWanted[node] = 1;

  const cellOf = new Int32Array(table.count).fill(-1);
  const cornersOf = new Int32Array(table.count * corners.length);
  if (table.count > 0)
    forEachFace(blocks, dimension, (nodes, first, own, cell) => {
      for (let k = 0; k < own.length; k++) if (!isWanted[nodes[first + own[k]]]) return;
      const face = table.find(nodes, first, own);
      if (face < 0 || cellOf[face] >= 0) return;
      cellOf[face] = cell;
      own.forEach((corner, k) => (cornersOf[face * own.length + k] = nodes[first + corner]));
    });
  const found = new Int32Array(numbers.length * corners.length);
  const cells = numbers.map((face, k) => {
    const own = cornersOf.subarray(face * corners.length, (face + 1) * corners.length);
    found.set(own, k * corners.length);
    // Two quadrilaterals may agree in their three lowest nodes alone.
    return inOrder.every((c) => own.includes(wanted.nodes[k * wanted.size + c]))
      ? cellOf[face]
      : -1;
  });
  return { cells, faces: block(wanted.shape, found) };
}

/** The faces of several boundaries, each once, without those that `taken` holds. There is a block for each shape. */
export function joinFacets(mesh: Mesh, names: string[], taken = new FaceTable()): Block[] {
  const parts = names.map((name) => mesh.boundaries.get(name)!);
  const joined = [...new Set(parts.map(({ shape }) => shape))].map((shape) => {
    const corners = [...SHAPES[shape].corners.keys()];
    const alike = parts.filter((part) => part.shape === shape);
    const kept: number[] = [];
    for (const { size, nodes } of alike) {
      for (let first = 0; first < nodes.length; first += size) {
        const before = taken.count;
        if (taken.add(nodes, first, corners) === before)
          kept.push(...nodes.subarray(first, first + size));
      }
    }
    return { ...alike[0], nodes: Int32Array.from(kept) };
  });
  return joined.filter(({ nodes }) => nodes.length > 0);
}

const knownOwners = new WeakMap<Block, Int32Array>();

/** The number in the mesh of each of some cells. A face has that of the first cell that it belongs to. */
export function ownersOf(mesh: Mesh, part: Block): Int32Array {
  if (part.owners) return part.owners;
  const place = mesh.blocks.indexOf(part);
  if (place >= 0) return identity(cellCount([part]), cellCount(mesh.blocks.slice(0, place)));
  if (!knownOwners.has(part)) knownOwners.set(part, findFaces(mesh.blocks, part).cells);
  return knownOwners.get(part)!;
}
