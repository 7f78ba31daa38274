import { components } from '../../domain/graph.ts';
import { maskOf } from '../../linalg/operator.ts';
import { quoteSome } from '../../problem/errors.ts';
import { unanchored } from '../checks.ts';
import type { EdgeData } from './data.ts';
import { vertexNear, type GraphMesh } from './mesh.ts';

/**
 * For each vertex its component, if that has neither a reaction nor a Dirichlet vertex, and otherwise -1.
 * Such a component needs one of the controlled nodes. Undefined if there is none.
 */
export function findFloatingParts(
  mesh: GraphMesh,
  reaction: EdgeData,
  dirichlet: Int32Array,
  controlled: Int32Array,
): Int32Array | undefined {
  const { graph } = mesh;
  if (reaction.isNonzeroNumber) return undefined;
  const root = components(graph);
  const anchored = maskOf(
    root.length,
    dirichlet.map((v) => root[v]),
  );
  for (let e = 0; e < graph.from.length; e++) {
    const part = root[graph.from[e]];
    if (!anchored[part] && !reaction.vanishesOn(e)) anchored[part] = 1;
  }
  const parts = root.map((part) => (anchored[part] ? -1 : part));
  if (parts.every((part) => part < 0)) return undefined;
  const steered = maskOf(
    root.length,
    controlled.map((node) => root[vertexNear(mesh, node)]),
  );
  const loose = parts.find((part) => part >= 0 && !steered[part]);
  if (loose === undefined) return parts;
  throw unanchored(
    `the component with the vertices ${quoteSome(graph.ids.filter((_, v) => root[v] === loose))}`,
    'vertex',
  );
}
