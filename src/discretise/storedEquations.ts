import type { Workspace } from '../kernels/workspace.ts';
import type { Equations, SpaceMatrices } from './matrices.ts';

/** The steady equations, with their two loads kept as vectors. */
export function storedEquations(
  workspace: Workspace,
  { nodeCount, stiffness, observed, newTarget, writeLoad }: SpaceMatrices,
): Equations {
  const [load, targetLoad] = [0, 1].map(() => workspace.vector(nodeCount));
  const target = newTarget();
  return {
    setData({ loads, observation }) {
      target.set(observation.target, 0);
      target.load(targetLoad);
      writeLoad(loads, 0, load);
    },
    misfit: target.misfit,
    stateResidual(state, out) {
      out.set(load);
      if (state) stiffness.multiplyAdd(state, out, -1);
      return 0;
    },
    adjointResidual(state, adjoint, out) {
      out.set(targetLoad);
      if (state) observed.multiplyAdd(state, out, -1);
      if (adjoint) stiffness.transposedAdd(adjoint, out, -1);
      return 0;
    },
  };
}
