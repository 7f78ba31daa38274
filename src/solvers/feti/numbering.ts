// The free nodes of every subdomain, in three kinds. A vector of one kind holds the state and the
// adjoint of each such node, subdomain after subdomain, so a node on an interface occurs repeatedly.
import { CORNER, INNER, SHARED, type Skeleton } from '../../domain/mesh/partitionCorners.ts';
import type { Groups } from '../../linalg/groups.ts';

export type Kind = 'interior' | 'dual' | 'primal';
export type Numbering = Record<Kind, Groups>;

export function numberNodes(
  { points, kinds }: Skeleton,
  components: number,
  isFixed: Uint8Array,
): Numbering {
  const ofKind = (kind: number): Groups => {
    const start = new Int32Array(points.start.length);
    const members = new Int32Array(components * points.members.length);
    let filled = 0;
    for (let part = 0; part + 1 < start.length; start[++part] = filled) {
      for (let k = points.start[part]; k < points.start[part + 1]; k++) {
        const point = points.members[k];
        if (kinds[point] !== kind) continue;
        for (let node = components * point; node < components * (point + 1); node++)
          if (!isFixed[node]) members[filled++] = node;
      }
    }
    return { start, members: members.slice(0, filled) };
  };
  return { interior: ofKind(INNER), dual: ofKind(SHARED), primal: ofKind(CORNER) };
}

/** Where a subdomain's values start in a vector of one kind. */
export function offsetOf({ start }: Groups, subdomain: number): number {
  return 2 * start[subdomain];
}

/** The distinct nodes of a list in the order in which they first occur, and each entry's place among them. */
export function distinctNodes(
  list: Int32Array,
  nodeCount: number,
): { nodes: Int32Array; placeOf: Int32Array } {
  const places = new Int32Array(nodeCount).fill(-1);
  const nodes = new Int32Array(list.length);
  let count = 0;
  const placeOf = list.map((node) => {
    if (places[node] < 0) {
      nodes[count] = node;
      places[node] = count++;
    }
    return places[node];
  });
  return { nodes: nodes.slice(0, count), placeOf };
}
