// From the points of a mesh to the nodes of a field with several components.
import type { Block } from '../../domain/mesh/mesh.ts';
import { collectRows, kronecker, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { ControlledCells } from '../controlMatrices.ts';
import { CellIntegrator } from './cellIntegrator.ts';
import type { Field } from './data.ts';

/** Each point's nodes in turn. */
export function nodesOfPoints(points: Int32Array, components: number): Int32Array {
  if (components === 1) return points;
  const nodes = new Int32Array(components * points.length);
  for (let k = 0, at = 0; k < points.length; k++)
    for (let c = 0; c < components; c++) nodes[at++] = components * points[k] + c;
  return nodes;
}

/** Visits each cell once for each component, with that component's nodes in an array that is reused. */
export function forEachCellComponent(
  { size, nodes }: Block,
  components: number,
  visit: (nodes: Int32Array, first: number) => void,
): void {
  const own = new Int32Array(size);
  for (let first = 0; first < nodes.length; first += size) {
    for (let c = 0; c < components; c++) {
      for (let k = 0; k < size; k++) own[k] = components * nodes[first + k] + c;
      visit(own, first);
    }
  }
}

export function cellMasses(
  { mesh, components }: Field,
  blocks: Block[],
  lumped: boolean,
): ControlledCells {
  return (visit) => {
    for (const cells of blocks) {
      const local = new CellIntegrator(mesh.points, cells, lumped);
      forEachCellComponent(cells, components, (nodes, first) => {
        if (nodes[0] % components === 0) local.integrate(first);
        visit(nodes, local.mass);
      });
    }
  };
}

/** The same map on each component. */
export function onEachComponent(matrix: SparseRows, components: number): SparseRows {
  if (components === 1) return matrix;
  return kronecker(
    matrix,
    collectRows(components, components, (visit) =>
      identity(components).forEach((c) => visit(c, c, 1)),
    ),
  );
}
