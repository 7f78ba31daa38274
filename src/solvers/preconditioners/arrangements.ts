import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { splitCost } from './costBlocks.ts';
import type { PlannedBlock, Preconditioner } from './preconditioner.ts';

/** blkdiag(A, S), or [[A, 0], [B, -S]] if `triangular`. */
export function arrange(
  discrete: DiscreteProblem,
  cost: PlannedBlock,
  schur: PlannedBlock,
  triangular = false,
): PlannedBlock {
  return {
    bytes: cost.bytes + schur.bytes + 8 * discrete.nodeCount,
    build(system) {
      const { workspace } = system;
      const costFor = cost.build(system);
      const schurFor = schur.build(system);
      const coupled = workspace.vector(triangular ? discrete.nodeCount : 0);
      return () => {
        const A = costFor();
        const S = schurFor();
        return {
          ...S,
          apply(r, out) {
            const [rZ, rP] = system.split(r);
            const [outZ, outP] = system.split(out);
            A.apply(rZ, outZ);
            if (triangular) {
              system.applyConstraint(outZ, coupled);
              workspace.axpy(-1, rP, coupled);
            }
            S.apply(triangular ? coupled : rP, outP);
          },
        };
      };
    },
  };
}

/** A block diagonal preconditioner whose parts can be chosen. */
export function withSchur(
  schur: NonNullable<Preconditioner['schur']>,
): Pick<Preconditioner, 'symmetric' | 'hasParts' | 'schur' | 'plan'> {
  return {
    symmetric: true,
    hasParts: true,
    schur,
    plan: (discrete, { mass, inner }) =>
      arrange(discrete, splitCost(discrete, mass), schur(discrete, inner)),
  };
}
