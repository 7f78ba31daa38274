// B inv(A) B' for Dirichlet control and any A, exactly and without forming it. The columns of Z span
// B's null space, so the inverse is inv(K') (A - A Z inv(Z'AZ) Z'A) inv(K), with one dense matrix the
// size of u.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { zeroAt, type Operator } from '../../linalg/operator.ts';
import { ControlToState } from '../controlToState.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { controlDiagonal } from './controlDiagonal.ts';
import type { PlannedBlock } from './preconditioner.ts';

export function exactSchur(
  discrete: DiscreteProblem,
  costOf: (system: OptimalitySystem) => Operator,
): PlannedBlock {
  const { nodeCount } = discrete;
  const count = discrete.controls.nodes.length;
  return {
    bytes:
      discrete.footprint.inverse() +
      DenseMatrix.bytes(count) +
      8 * (ControlToState.VECTORS + 3) * nodeCount,
    build(system) {
      const { workspace } = system;
      const A = costOf(system);
      const stateInverse = system.stiffnessInverse();
      const Z = new ControlToState(system, system.matrices, stateInverse);
      const reduced = new DenseMatrix(workspace, count, Z.hessian(A));
      const v = workspace.vector(nodeCount);
      const correction = workspace.vector(nodeCount);
      const u = new Float64Array(count);
      return () => {
        const solveReduced = reduced.inverse(system.free);
        const apply: Operator = (r, out) => {
          stateInverse.solve(r, v);
          A(v, out);
          Z.applyTransposed(out, u);
          solveReduced(u, u);
          Z.apply(u, correction);
          workspace.axpy(-1, correction, v);
          A(v, out);
          stateInverse.solveTransposed(out, out);
        };
        return { apply, stateInverse };
      };
    },
  };
}

/** blkdiag(M_FF, D), the A of P1. */
export function splitWeight(system: OptimalitySystem): Operator {
  const onFree = system.workspace.vector(system.nodeCount);
  const D = controlDiagonal(system);
  return (y, out) => {
    onFree.set(y);
    zeroAt(onFree, system.dirichlet);
    system.matrices.mass.multiply(onFree, out);
    system.places.forEach((node, k) => (out[node] = D[k] * y[node]));
  };
}
