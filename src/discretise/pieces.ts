// A domain in several pieces is often a fault of its file, so the user is told.
import { components, type Graph } from '../domain/graph.ts';
import type { Mesh } from '../domain/mesh/mesh.ts';
import { indicesWhere } from '../linalg/groups.ts';
import { findRoot, identity, unite } from '../linalg/unionFind.ts';
import { grouped } from '../problem/errors.ts';
import { isMesh } from '../problem/geometry.ts';

export interface Pieces {
  /** For each vertex or point, the first one of its piece. */
  root: Int32Array;
  firsts: Int32Array;
}

function meshComponents({ points, blocks }: Mesh): Int32Array {
  const link = identity(points.length / 3);
  for (const { size, nodes } of blocks) {
    for (let first = 0; first < nodes.length; first += size)
      for (let k = first + 1; k < first + size; k++)
        if (link[nodes[k]] !== link[nodes[first]]) unite(link, nodes[k], nodes[first]);
  }
  for (let v = 0; v < link.length; v++) link[v] = findRoot(link, v);
  return link;
}

const known = new WeakMap<Graph | Mesh, Pieces>();

export function piecesOf(geometry: Graph | Mesh): Pieces {
  if (!known.has(geometry)) {
    const root = isMesh(geometry) ? meshComponents(geometry) : components(geometry);
    known.set(geometry, { root, firsts: indicesWhere(root.length, (v) => root[v] === v) });
  }
  return known.get(geometry)!;
}

/** `controlled` has a vertex or point of each control. */
export function pieceWarnings(
  { root, firsts }: Pieces,
  controlled: Int32Array,
  describe: (point: number) => string,
): string[] {
  if (firsts.length === 1) return [];
  const steered = new Set(controlled.map((point) => root[point]));
  const loose = firsts.filter((first) => !steered.has(first));
  const inPieces = `The domain is in ${grouped(firsts.length)} separate pieces.`;
  if (loose.length === 0 || controlled.length === 0) return [inPieces];
  const which =
    loose.length === 1
      ? `The one with ${describe(loose[0])} has no control`
      : `${grouped(loose.length)} of them, such as the one with ${describe(loose[0])}, have no control`;
  return [`${inPieces} ${which}, so nothing can be steered there.`];
}
