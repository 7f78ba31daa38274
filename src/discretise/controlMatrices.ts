import type { Workspace } from '../kernels/workspace.ts';
import { placesWhere } from '../linalg/operator.ts';
import { SparseMatrix } from '../linalg/sparse/sparseMatrix.ts';
import { collectRows, diagonalRows, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import type { ControlKind } from '../problem/problem.ts';
import type { ControlPlaces, Discretiser } from './discretiser.ts';
import type { ControlMatrices } from './matrices.ts';

/** Calls `visit` with the nodes and the mass matrix, row after row, of each cell that the control acts on. Both arrays may be reused. */
export type ControlledCells = (
  visit: (nodes: ArrayLike<number>, mass: ArrayLike<number>) => void,
) => void;

/** `entries` bounds those of a nodal control's mass matrix. */
export function controlMatrixBytes(
  { nodes, cells, actuators }: ControlPlaces,
  entries: number,
): number {
  if (actuators)
    return (
      SparseMatrix.bytes(nodes.length, nodes.length) +
      SparseMatrix.bytes(nodes.length, actuators.first.index.length)
    );
  return 2 * SparseMatrix.bytes(nodes.length, cells ? cells.nodes.length : entries);
}

/** Without `controlled` cells the controls are at vertices, and their norm is Euclidean. */
export function controlMatrices(
  workspace: Workspace,
  nodeCount: number,
  kind: ControlKind,
  { nodes, cells, actuators }: ControlPlaces,
  controlled?: ControlledCells,
): ControlMatrices {
  const count = nodes.length;
  if (cells && controlled) {
    const shares = new Float64Array(cells.nodes.length);
    const measures = new Float64Array(count);
    let k = 0;
    controlled(({ length: size }, mass) => {
      for (let entry = 0; entry < size * size; entry++) {
        shares[cells.start[k] + (entry % size)] += mass[entry];
        measures[k] += mass[entry];
      }
      k++;
    });
    const coupling = {
      rows: count,
      columns: nodeCount,
      start: cells.start,
      index: cells.nodes,
      values: shares,
    };
    return {
      controlMass: SparseMatrix.copyOf(workspace, diagonalRows(measures)),
      coupling: SparseMatrix.copyOf(workspace, coupling),
    };
  }

  const rows =
    controlled && !actuators
      ? nodalMass(nodeCount, nodes, controlled)
      : diagonalRows(new Float64Array(count).fill(1));
  const controlMass = SparseMatrix.copyOf(workspace, rows);
  if (kind === 'dirichlet') return { controlMass };
  if (actuators) return { controlMass, coupling: SparseMatrix.copyOf(workspace, actuators.first) };
  const index = workspace.copyOfIntegers(rows.index.map((k) => nodes[k]));
  return {
    controlMass,
    coupling: new SparseMatrix(workspace, { ...controlMass.data, columns: nodeCount, index }),
  };
}

function nodalMass(nodeCount: number, nodes: Int32Array, controlled: ControlledCells): SparseRows {
  const number = new Int32Array(nodeCount).fill(-1);
  nodes.forEach((node, k) => (number[node] = k));
  return collectRows(nodes.length, nodes.length, (visit) =>
    controlled((cell, mass) => {
      for (let a = 0, entry = 0; a < cell.length; a++) {
        for (let b = 0; b < cell.length; b++, entry++) {
          if (number[cell[a]] >= 0 && number[cell[b]] >= 0 && mass[entry])
            visit(number[cell[a]], number[cell[b]], mass[entry]);
        }
      }
    }),
  );
}

/** The controls of distributed or boundary control on some cells, but for `excluded` nodes. */
export function controlsOnCells(
  nodeCount: number,
  forEachCell: (visit: (nodes: ArrayLike<number>) => void) => void,
  cellwise: boolean,
  excluded?: Int32Array,
): ControlPlaces {
  if (cellwise) {
    let count = 0;
    let total = 0;
    forEachCell(({ length }) => {
      count++;
      total += length;
    });
    const start = new Int32Array(count + 1);
    const all = new Int32Array(total);
    let cell = 0;
    forEachCell((nodes) => {
      for (let k = 0; k < nodes.length; k++) all[start[cell] + k] = nodes[k];
      start[cell + 1] = start[cell] + nodes.length;
      cell++;
    });
    const nodes = new Int32Array(count);
    for (let k = 0; k < count; k++) nodes[k] = all[start[k]];
    return { nodes, cells: { start, nodes: all } };
  }
  const used = new Uint8Array(nodeCount);
  forEachCell((nodes) => {
    for (let k = 0; k < nodes.length; k++) used[nodes[k]] = 1;
  });
  for (const node of excluded ?? []) used[node] = 0;
  return { nodes: placesWhere(nodeCount, (node) => used[node]) };
}

/** A value for each control as a nodal field: NaN where none acts, and the mean of cellwise ones. Not for actuators. */
export function atNodes(
  { nodeCount, controls: { nodes, cells } }: Discretiser,
  values: ArrayLike<number>,
): Float64Array {
  const sum = new Float64Array(nodeCount);
  const count = new Float64Array(nodeCount);
  for (let k = 0; k < nodes.length; k++) {
    for (let at = cells ? cells.start[k] : k; at < (cells ? cells.start[k + 1] : k + 1); at++) {
      const node = (cells?.nodes ?? nodes)[at];
      sum[node] += values[k];
      count[node]++;
    }
  }
  for (let node = 0; node < nodeCount; node++) sum[node] /= count[node];
  return sum;
}
