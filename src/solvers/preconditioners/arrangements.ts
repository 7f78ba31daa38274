import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { gather, scatter, zeroAt, type Operator } from '../../linalg/operator.ts';
import { primalLength } from '../optimalitySystem.ts';
import type { PlannedBlock } from './preconditioner.ts';

/** blkdiag(A, S), or [A, 0; B, -S], or [A, B'; 0, -S]. */
export function arrange(
  discrete: DiscreteProblem,
  cost: PlannedBlock,
  schur: PlannedBlock,
  form: 'diag' | 'lower' | 'upper' = 'diag',
): PlannedBlock {
  const between =
    form === 'diag' ? 0 : form === 'lower' ? discrete.nodeCount : primalLength(discrete);
  return {
    bytes: cost.bytes + schur.bytes + 8 * between,
    build(system) {
      const { workspace } = system;
      const costFor = cost.build(system);
      const schurFor = schur.build(system);
      const coupled = workspace.vector(between);
      return () => {
        const A = costFor();
        const S = schurFor();
        return {
          ...S,
          apply(r, out) {
            const [rZ, rP] = system.split(r);
            const [outZ, outP] = system.split(out);
            if (form === 'upper') {
              S.apply(rP, outP);
              workspace.assign(coupled, rZ);
              system.addConstraintTransposed(outP, coupled);
              zeroAt(coupled, system.pinned);
              workspace.combine(outP, -1, outP);
              return A.apply(coupled, outZ);
            }
            A.apply(rZ, outZ);
            if (form === 'lower') {
              system.applyConstraint(outZ, coupled);
              workspace.axpy(-1, rP, coupled);
            }
            S.apply(form === 'lower' ? coupled : rP, outP);
          },
        };
      };
    },
  };
}

/** On (y, u). A Dirichlet control has its place among the state's. */
export function blockDiagonalCost(
  discrete: DiscreteProblem,
  ofState: PlannedBlock,
  ofControls: PlannedBlock,
): PlannedBlock {
  const { nodeCount, formulation, controls } = discrete;
  const count = formulation.control.kind === 'dirichlet' ? controls.nodes.length : 0;
  return {
    bytes: ofState.bytes + ofControls.bytes + 16 * count + 128,
    build(system) {
      const { workspace, places } = system;
      const stateFor = ofState.build(system);
      const controlsFor = ofControls.build(system);
      const [load, u] = [0, 1].map(() => workspace.vector(count));
      return () => {
        const solveState = stateFor().apply;
        const solveControls = controlsFor().apply;
        const apply: Operator = (r, out) => {
          const rY = r.subarray(0, nodeCount);
          if (count === 0) {
            solveState(rY, out.subarray(0, nodeCount));
            return solveControls(r.subarray(nodeCount), out.subarray(nodeCount));
          }
          // The controls' rows are put aside for the while.
          gather(r, places, load);
          zeroAt(r, places);
          solveState(rY, out.subarray(0, nodeCount));
          scatter(load, places, r);
          solveControls(load, u);
          scatter(u, places, out);
        };
        return { apply };
      };
    },
  };
}
