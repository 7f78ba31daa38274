// The matrices of a linear equation with a target, extended by the other observations and by the nonlinear terms.
import type { Formulation } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { scatter } from '../linalg/operator.ts';
import type { DiscreteProblem } from './discreteProblem.ts';
import { sumOf, type Matrix, type NodeMatrix, type SystemMatrices } from './matrices.ts';
import { Linearisation, withJacobian } from './nonlinear/linearisation.ts';
import { ObservationMatrices } from './observationMatrices.ts';
import { SteppingMatrix } from './time/steppingMatrix.ts';
import { carriedShare } from './time/steps.ts';

export function extendedMatrices(
  plain: SystemMatrices,
  discrete: DiscreteProblem,
  workspace: Workspace,
): SystemMatrices {
  const { tracked } = discrete.formulation.observation;
  const observations = discrete.observed.map(
    (each) => new ObservationMatrices(workspace, discrete, each, plain.space),
  );
  const linearisation = discrete.nonlinear && new Linearisation(workspace, discrete);
  const multiplyAdd: Matrix['multiplyAdd'] = (x, out, scale = 1) => {
    if (tracked) plain.observed.multiplyAdd(x, out, scale);
    for (const observation of observations) observation.multiplyAdd(x, out, scale);
    linearisation?.addHessian(x, out, scale);
  };
  return {
    ...plain,
    plain,
    observations,
    linearisation,
    condense: undefined,
    stiffness: linearisation
      ? linearised(plain.stiffness, linearisation, discrete)
      : plain.stiffness,
    observed: {
      multiplyAdd,
      transposedAdd: multiplyAdd,
      multiply: (x, out, scale) =>
        multiplyAdd(x, workspace.zero(out.subarray(0, plain.nodeCount)), scale),
      entries(visit) {
        if (tracked) plain.observed.entries(visit);
        for (const observation of observations) observation.entries(visit);
        linearisation?.hessianEntries(visit);
      },
    },
    setData(current) {
      plain.setData(current);
      const lawAt =
        discrete.nonlinear &&
        ((step: number): Float64Array => lawAtFixedValues(discrete, current, step));
      observations.forEach((observation, k) =>
        observation.setData(current, current.observations[k], lawAt),
      );
    },
    misfit: (state) => (tracked ? plain.misfit(state) : 0),
    stateResidual(state, out) {
      plain.stateResidual(state, out);
      linearisation?.addStateResidual(state, out);
      return 0;
    },
    adjointResidual(state, adjoint, out) {
      plain.adjointResidual(tracked ? state : null, adjoint, out);
      for (const observation of observations) observation.addResidual(state, out);
      linearisation?.addAdjointResidual(state, adjoint, out);
      return 0;
    },
  };
}

function linearised(
  operator: NodeMatrix,
  { jacobians }: Linearisation,
  { steps, space }: DiscreteProblem,
): NodeMatrix {
  if (!(operator instanceof SteppingMatrix)) return withJacobian(operator, jacobians[0]);
  return operator.withBlocks(
    operator.blocks.map((block, k) => withJacobian(block, jacobians[k])),
    operator.below.map((matrix, k) => {
      const carried = k && carriedShare(steps, k - 1);
      return carried
        ? sumOf(space.nodeCount, [
            [matrix, 1],
            [jacobians[k - 1], -carried],
          ])
        : matrix;
    }),
  );
}

/** It is right at the fixed nodes, since the terms are lumped. The others take a fixed value too, at which the law is finite. */
function lawAtFixedValues(
  { space, steps, nonlinear }: DiscreteProblem,
  { fixed }: Formulation,
  step: number,
): Float64Array {
  const t = steps.times[step];
  const { nodes, values } = space.fixedNodes(fixed, t);
  const state = new Float64Array(space.nodeCount).fill(values[0]);
  scatter(values, nodes, state);
  const load = new Float64Array(space.nodeCount);
  nonlinear!.add(state, t, 1, { load });
  return load;
}
