// Inverses of the Schur complement S = B inv(A) B', with B = [K_FF, K_FD], and of its approximations.
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { zeroAt, type Operator } from '../../linalg/operator.ts';
import { ControlToState } from '../controlToState.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { ForActiveSet } from './preconditioner.ts';

/** S2 = K inv(M) K */
export function simpleSchur(system: OptimalitySystem): ForActiveSet {
  const { workspace, matrices, nodeCount } = system;
  const solveStiffness = system.stiffnessInverse();
  const inner = workspace.vector(nodeCount);
  return () => (r, out) => {
    solveStiffness(r, inner);
    matrices.mass.multiply(inner, out);
    solveStiffness(out, out);
  };
}

export const EXACT_SCHUR_VECTORS = ControlToState.VECTORS + 2;

/**
 * B inv(A) B' for any A, exactly and without forming it. The columns of Z span B's null space, so
 * the inverse is inv(K) (A - A Z inv(Z'AZ) Z'A) inv(K), with one dense matrix the size of u.
 */
export function exactSchur(system: OptimalitySystem, A: Operator): ForActiveSet {
  const { workspace, nodeCount } = system;
  const { nodes } = system.controls;
  const Z = new ControlToState(workspace, system.matrices, nodes, system.stiffnessInverse());
  const reduced = new DenseMatrix(workspace, nodes.length, Z.hessian(A));
  const [v, correction] = [workspace.vector(nodeCount), workspace.vector(nodeCount)];
  const u = new Float64Array(nodes.length);
  return () => {
    const solveReduced = reduced.inverse(system.free);
    return (r, out) => {
      Z.solveStiffness(r, v);
      A(v, out);
      Z.applyTransposed(out, u);
      solveReduced(u, u);
      Z.apply(u, correction);
      workspace.axpy(-1, correction, v);
      A(v, out);
      Z.solveStiffness(out, out);
    };
  };
}

/** The A of S1: blkdiag(M_FF, D). */
export function splitWeight(system: OptimalitySystem, D: Float64Array): Operator {
  const onFree = system.workspace.vector(system.nodeCount);
  return (y, out) => {
    onFree.set(y);
    zeroAt(onFree, system.dirichlet);
    system.matrices.mass.multiply(onFree, out);
    system.controls.nodes.forEach((node, k) => (out[node] = D[k] * y[node]));
  };
}

export const MATCHING_VECTORS = 3;

/** S3 = (K + N) inv(D_M) (K + N), where N inv(D_M) N is the lumped K_FD inv(D) K_DF. */
export function matchingSchur(system: OptimalitySystem, D: Float64Array): ForActiveSet {
  const { workspace, nodeCount } = system;
  const { mass, stiffness } = system.matrices;
  const { nodes } = system.controls;
  const [massDiagonal, N, inner] = [0, 1, 2].map(() => workspace.vector(nodeCount));
  mass.diagonal(massDiagonal);
  return () => {
    zeroAt(inner.fill(1), system.dirichlet);
    stiffness.multiply(inner, N);
    inner.fill(0);
    for (const k of system.free) inner[nodes[k]] = N[nodes[k]] / D[k];
    stiffness.multiply(inner, N);
    for (let i = 0; i < nodeCount; i++) N[i] = Math.sqrt(Math.abs(N[i]) * massDiagonal[i]);
    const solveShifted = stiffness.inverse(N);
    return (r, out) => {
      solveShifted(r, out);
      workspace.multiply(out, massDiagonal, out);
      solveShifted(out, out);
    };
  };
}
