import { zeroAt } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { ForActiveSet } from './preconditioner.ts';

/** blkdiag(A, S) */
export function blockDiagonal(
  system: OptimalitySystem,
  cost: ForActiveSet,
  schur: ForActiveSet,
): ForActiveSet {
  return () => {
    const [solveCost, solveSchur] = [cost(), schur()];
    return (r, out) => {
      const [[rY, rP], [outY, outP]] = [system.split(r), system.split(out)];
      solveCost(rY, outY);
      solveSchur(rP, outP);
    };
  };
}

/** [[A, 0], [B, -S]]; takes one nodal vector. */
export function blockTriangular(
  system: OptimalitySystem,
  cost: ForActiveSet,
  schur: ForActiveSet,
): ForActiveSet {
  const { workspace } = system;
  const coupled = workspace.vector(system.nodeCount);
  return () => {
    const [solveCost, solveSchur] = [cost(), schur()];
    return (r, out) => {
      const [[rY, rP], [outY, outP]] = [system.split(r), system.split(out)];
      solveCost(rY, outY);
      system.matrices.stiffness.multiply(outY, coupled);
      zeroAt(coupled, system.dirichlet);
      workspace.axpy(-1, rP, coupled);
      solveSchur(coupled, outP);
    };
  };
}
