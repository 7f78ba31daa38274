// The fast path. Edge interiors are condensed away exactly, and the state is eliminated too, which
// leaves (Z'MZ + beta I) u = -g(0) for the controls alone.
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { scatter, type Operator } from '../../linalg/operator.ts';
import { boundValue, freeControls } from '../activeSet.ts';
import { ControlToState } from '../controlToState.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { HeldSolver, Method, Settings } from './method.ts';
import { denseSteps, ITERATIVE_VECTORS, iterativeSteps } from './reducedSteps.ts';

/** A column of the dense Hessian costs as much as a CG iteration, and serves every later step. */
const MOST_DENSE_CONTROLS = 100;

export const condensed: Method = {
  id: 'condensed',
  label: 'Condensation',
  summary: 'Eliminates the edge interiors exactly and solves for the controls alone. The fastest.',
  norm: 'CG’s ‖r‖ in P⁻¹',
  adjustable: true,
  leastBytesPerNode: 0,
  plan(model, settings) {
    const count = model.controls.nodes.length;
    const vectors =
      (ControlToState.VECTORS + 3) * model.condensedCount + (ITERATIVE_VECTORS + 4) * count;
    const dense = DenseMatrix.bytes(Math.min(count, MOST_DENSE_CONTROLS));
    return {
      bytes: model.bytes('condense') + 8 * vectors + dense,
      start: (system) => start(system, settings),
    };
  },
};

function start(system: OptimalitySystem, settings: Settings): HeldSolver {
  const { workspace } = system;
  const { nodes } = system.controls;
  const { fixed } = system.model;
  const small = system.matrices.condense(system.state, system.adjoint);
  const Z = new ControlToState(workspace, small, nodes, small.stiffness.inverse());
  const [y, p, misfit] = [0, 1, 2].map(() => workspace.vector(small.nodeCount));
  const [u, descent, descentAtZero, unused] = [0, 1, 2, 3].map(() =>
    workspace.vector(nodes.length),
  );

  const findState = (): void => {
    scatter(fixed.values, fixed.nodes, y.fill(0));
    scatter(u, nodes, y);
    Z.complete(y, small.load);
  };
  const findAdjoint = (misfitDescent: Float64Array): void => {
    misfit.set(small.targetLoad);
    small.mass.multiplyAdd(y, misfit, -1);
    Z.applyTransposed(misfit, misfitDescent, p);
  };
  const updateState = (): void => {
    findState();
    small.expandState(y, system.state);
  };
  findState();
  findAdjoint(descentAtZero);

  const hessian: Operator = Z.hessian((x, out) => small.mass.multiply(x, out));
  const steps =
    nodes.length <= MOST_DENSE_CONTROLS
      ? denseSteps(system, hessian)
      : iterativeSteps(system, hessian, small, settings);
  const findDescent = (): void => {
    steps.hessian(u, descent);
    workspace.combine(descent, 1, descentAtZero, -1, descent, -system.beta, u);
  };

  return {
    solve(active, onIteration) {
      active.forEach((side, k) => {
        if (side) u[k] = boundValue(system.controls, side, k);
      });
      findDescent();
      const report = (residual: number): void => onIteration(residual, updateState);
      const failure = workspace.scoped(() =>
        steps.minimise(u, descent, freeControls(active), report),
      );
      findDescent();
      return { u: u.slice(), gradient: descent.map((value) => -value), failure };
    },
    updateState,
    updateAdjoint() {
      findAdjoint(unused);
      small.expandAdjoint(p, system.state, system.adjoint);
    },
  };
}
