import { identity } from '../../linalg/unionFind.ts';
import { FaceTable, writeLowestThree } from './faceTable.ts';
import { block, cellCount, SHAPES, type Block, type Mesh, type Shape } from './mesh.ts';

export const WHOLE_BOUNDARY = 'all';
/** A node's further facets go into a hash table. */
const LONGEST_CHAIN = 48;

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

/** Visits every cell's faces of one dimension. `first` is where the cell's nodes start. Cells with none of the points `near` are passed over. */
function forEachFace(
  blocks: Block[],
  dimension: number,
  visit: (nodes: Int32Array, first: number, corners: number[], cell: number) => void,
  near?: Uint8Array,
): void {
  let cell = 0;
  for (const { shape, size, nodes } of blocks) {
    const faces = facesOf(shape, dimension);
    for (let first = 0; first < nodes.length; first += size, cell++) {
      let isNear = near ? 0 : 1;
      for (let k = first; k < first + size && !isNear; k++) isNear = near![nodes[k]];
      for (let f = 0; isNear && f < faces.length; f++) visit(nodes, first, faces[f], cell);
    }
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
  const isShared = sharedFacets(blocks);
  const outer: number[] = [];
  let before = 0;
  for (const cells of blocks) {
    const { facets } = SHAPES[cells.shape];
    const own = isShared.subarray(before, (before += cellCount([cells]) * facets.length));
    for (let facet = own.indexOf(0); facet >= 0; facet = own.indexOf(0, facet + 1)) {
      const first = cells.size * Math.floor(facet / facets.length);
      for (const corner of facets[facet % facets.length]) outer.push(cells.nodes[first + corner]);
    }
  }
  return block(shape, outer);
}

/**
 * Marks each cell's facets that another cell has too. A facet's three lowest nodes name it. Each is looked for in a chain of
 * the earlier ones with its lowest node, which are few and lie close in memory.
 */
function sharedFacets(blocks: Block[]): Uint8Array {
  const count = blocks.reduce(
    (sum, cells) => sum + cellCount([cells]) * SHAPES[cells.shape].facets.length,
    0,
  );
  const isShared = new Uint8Array(count);
  // Four integers for each distinct facet: its two other nodes, its number, and where the one before it starts.
  const links = new Int32Array(4 * count + 4);
  const latest = new Int32Array(Math.max(...blocks.map(({ nodes }) => highestOf(nodes))) + 1);
  const name = new Int32Array(3);
  const crowded = new FaceTable();
  const crowdedFacets: number[] = [];
  let facet = 0;
  let filled = 4;
  for (const { shape, size, nodes } of blocks) {
    const { facets } = SHAPES[shape];
    for (let first = 0; first < nodes.length; first += size) {
      for (let f = 0; f < facets.length; f++, facet++) {
        writeLowestThree(nodes, first, facets[f], name, 0);
        let at = latest[name[0]];
        let passed = 0;
        for (; at && (links[at] !== name[1] || links[at + 1] !== name[2]); at = links[at + 3])
          passed++;
        if (at) isShared[facet] = isShared[links[at + 2]] = 1;
        else if (passed >= LONGEST_CHAIN) {
          const earlier = (crowdedFacets[crowded.add(nodes, first, facets[f])] ??= facet);
          if (earlier < facet) isShared[facet] = isShared[earlier] = 1;
        } else {
          links[filled] = name[1];
          links[filled + 1] = name[2];
          links[filled + 2] = facet;
          links[filled + 3] = latest[name[0]];
          latest[name[0]] = filled;
          filled += 4;
        }
      }
    }
  }
  return isShared;
}

function highestOf(nodes: Int32Array): number {
  let highest = 0;
  for (let k = 0; k < nodes.length; k++) highest = Math.max(highest, nodes[k]);
  return highest;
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
  const isWanted = new Uint8Array(
    Math.max(...[wanted, ...blocks].map(({ nodes }) => highestOf(nodes))) + 1,
  );
  for (const node of wanted.nodes) isWanted[node] = 1;

  const cellOf = new Int32Array(table.count).fill(-1);
  const cornersOf = new Int32Array(table.count * corners.length);
  if (table.count > 0)
    forEachFace(
      blocks,
      dimension,
      (nodes, first, own, cell) => {
        for (let k = 0; k < own.length; k++) if (!isWanted[nodes[first + own[k]]]) return;
        const face = table.find(nodes, first, own);
        if (face < 0 || cellOf[face] >= 0) return;
        cellOf[face] = cell;
        own.forEach((corner, k) => (cornersOf[face * own.length + k] = nodes[first + corner]));
      },
      isWanted,
    );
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
