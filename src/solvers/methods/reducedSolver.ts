// With the state eliminated, (Z'MZ + beta N) u = -g(0) is left, for the controls alone.
import type { Condensation } from '../../discretise/matrices.ts';
import { scatter, type Operator } from '../../linalg/operator.ts';
import { boundValue, freeControls, type StepSolution } from '../activeSet.ts';
import { ControlToState } from '../controlToState.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { ActiveSetSolver } from './method.ts';
import type { ReducedSteps } from './reducedSteps.ts';

/** What a reduced solver and its steps take, for so many nodes and controls. */
export function reducedBytes(nodes: number, controls: number): number {
  return 8 * ((ControlToState.VECTORS + 5) * nodes + 15 * controls);
}

/** The problem on all its nodes, in the form that a condensed one has. */
export function uncondensed({ matrices, workspace, nodeCount }: OptimalitySystem): Condensation {
  const load = workspace.vector(nodeCount);
  const targetLoad = workspace.vector(nodeCount);
  return {
    ...matrices,
    load,
    targetLoad,
    writeLoads() {
      matrices.stateResidual(null, load);
      matrices.adjointResidual(null, null, targetLoad);
    },
    expandState: (y, state) => workspace.assign(state, y),
    expandAdjoint: (p, _, adjoint) => workspace.assign(adjoint, p),
  };
}

export function reducedSolver(
  system: OptimalitySystem,
  small: Condensation,
  makeSteps: (hessian: Operator) => ReducedSteps,
): ActiveSetSolver {
  const { workspace, places, penalty } = system;
  const Z = new ControlToState(system, small, small.stiffness.inverse());
  const [y, p, misfit] = [0, 1, 2].map(() => workspace.vector(small.nodeCount));
  const [u, descent, descentAtZero, unused] = [0, 1, 2, 3].map(() =>
    workspace.vector(places.length),
  );

  const findAdjoint = (misfitDescent: Float64Array): void => {
    workspace.assign(misfit, small.targetLoad);
    small.observed.multiplyAdd(y, misfit, -1);
    penalty?.addResidual(y, misfit);
    Z.applyTransposed(misfit, misfitDescent, p);
  };
  const updateState = (): void => {
    Z.apply(u, y, small.load);
    small.expandState(y, system.state);
    scatter(u, places, system.x);
  };
  const takeNewData = (): void => {
    small.writeLoads();
    Z.apply(u.fill(0), y, small.load);
    findAdjoint(descentAtZero);
  };
  takeNewData();

  const steps = makeSteps(
    Z.hessian(penalty ? system.applyStateCost : (x, out) => small.observed.multiply(x, out)),
  );
  const findDescent = (): void => {
    if (penalty) {
      // The penalty's set changes, and its terms at u = 0 are so large that they would cancel.
      Z.apply(u, y, small.load);
      findAdjoint(descent);
    } else {
      if (u.some((value) => value !== 0)) steps.hessian(u, descent);
      else descent.fill(0);
      workspace.combine(descent, 1, descentAtZero, -1, descent);
    }
    system.controlCost.addDescent(u, descent, system.beta);
  };

  return {
    solve(active, onIteration, setsChange) {
      for (let k = 0; k < active.length; k++)
        if (active[k]) u[k] = boundValue(system.controls, active[k], k);
      findDescent();
      const report = (residual: number): void => onIteration(residual, updateState);
      const free = freeControls(active);
      const solution = (): StepSolution => {
        const gradient = descent.slice();
        for (let k = 0; k < gradient.length; k++) gradient[k] = -gradient[k];
        return { u: u.slice(), gradient };
      };
      const check = setsChange && !penalty ? (): boolean => setsChange(solution()) : undefined;
      const failure = workspace.scoped(() => steps.minimise(u, descent, free, report, check));
      if (!steps.keepsDescent || penalty) findDescent();
      return { ...solution(), failure };
    },
    takeNewData,
    updateState,
    updateAdjoint() {
      findAdjoint(unused);
      small.expandAdjoint(p, system.state, system.adjoint);
    },
  };
}
