// The (1,1) block [[M_FF, M_FD], [M_DF, M_DD + beta I]], by way of its own Schur complement
// S_M = M_DD + beta I - M_DF inv(M_FF) M_FD.
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { gather, scatter } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { ForActiveSet } from './preconditioner.ts';

/** The diagonal of S_M with diag(M_FF) in place of M_FF, a value for each control. */
export function controlDiagonal(system: OptimalitySystem): Float64Array {
  const { nodes } = system.controls;
  const FREE = -1;
  const role = new Int32Array(system.nodeCount).fill(FREE);
  system.dirichlet.forEach((node, k) => (role[node] = k));
  const diagonal = new Float64Array(system.nodeCount);
  // Parallel edges and loops give one entry in parts, which must be summed before it is squared.
  const columns = Array.from(nodes, () => new Map<number, number>());
  const collect = (control: number, node: number, value: number): void => {
    if (control === FREE || control >= nodes.length || role[node] !== FREE) return;
    columns[control].set(node, (columns[control].get(node) ?? 0) + value);
  };
  system.matrices.mass.entries((i, j, value) => {
    if (i === j) diagonal[i] += value;
    else {
      collect(role[i], j, value);
      collect(role[j], i, value);
    }
  });
  return Float64Array.from(columns, (column, k) => {
    let value = diagonal[nodes[k]] + system.beta;
    for (const [node, entry] of column) value -= (entry * entry) / diagonal[node];
    return value;
  });
}

/** The inverse of blkdiag(M_FF, D). */
export function splitCost(system: OptimalitySystem, D: Float64Array): ForActiveSet {
  const solveMass = system.matrices.mass.inverse();
  const { nodes } = system.controls;
  return () => (r, out) => {
    solveMass(r, out);
    for (const k of system.free) out[nodes[k]] = r[nodes[k]] / D[k];
  };
}

export const EXACT_COST_VECTORS = 2;

/** The exact inverse, by block elimination with a dense S_M. */
export function exactCost(system: OptimalitySystem): ForActiveSet {
  const { workspace, nodeCount } = system;
  const { mass } = system.matrices;
  const { nodes } = system.controls;
  const solveMass = mass.inverse();
  const [lifted, product] = [workspace.vector(nodeCount), workspace.vector(nodeCount)];
  const u = new Float64Array(nodes.length);

  /** lifted = (-inv(M_FF) M_FD u, u) */
  const lift = (controls: Float64Array): void => {
    scatter(controls, nodes, lifted.fill(0));
    mass.multiply(lifted, product, -1);
    solveMass(product, lifted);
    scatter(controls, nodes, lifted);
  };
  const schur = new DenseMatrix(workspace, nodes.length, (controls, out) => {
    lift(controls);
    system.applyCost(lifted, product);
    gather(product, nodes, out);
  });

  return () => {
    const solveSchur = schur.inverse(system.free);
    return (r, out) => {
      solveMass(r, out);
      mass.multiply(out, product);
      nodes.forEach((node, k) => (u[k] = r[node] - product[node]));
      solveSchur(u, u);
      lift(u);
      workspace.axpy(1, lifted, out);
    };
  };
}
