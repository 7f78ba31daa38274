// With a nodal control on all of the domain, u is p / beta up to the time steps' weights, and the adjoint solves
//   S p = K inv(W) M target − f,   S = K inv(W) K' + D,
// where W and D are multiples of M at each step. This is CG on that, with the matching preconditioner L inv(W) L' of Pearson
// and Wathen, L = K + Γ and Γ = sqrt(W D). The eigenvalues lie in [½, 1]. No mass matrix is inverted: if t = inv(L) r and
// z = inv(L') W t, then the state that goes with z is E z − t, with E = inv(W) Γ. That is the solve with PRESB.
import { shiftedInverse } from '../../discretise/time/steppingMatrix.ts';
import { stepOf } from '../../discretise/time/steps.ts';
import { isWhollyObserved } from '../../formulation/formulation.ts';
import { zeroAt } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { anyTerm, firstOf, unless } from '../refusals.ts';
import { remadeForEachBeta } from './keptWhileSetsStay.ts';
import type { ActiveSetSolver, Method, Settings } from './method.ts';
import { inRounds, type Round } from './rounds.ts';

const VECTORS = 6;

export const schurCg: Method = {
  id: 'schur-cg',
  label: 'Schur complement CG',
  summary:
    'CG on the adjoint with the matching preconditioner, in about 17 iterations for every β. The fastest in time and for elasticity.',
  norm: '‖r‖ in P⁻¹',
  refusal: firstOf(
    unless(
      ({ domain, control }) => domain.kind === 'graph' || !control.everyNode,
      'is for a nodal distributed control on the whole of a mesh',
    ),
    unless(({ control, stateBounds }) => control.bounds ?? stateBounds, 'takes no bounds'),
    unless(
      (formulation) => !isWhollyObserved(formulation),
      'needs the whole domain observed, at every time step',
    ),
  ),
  knows: anyTerm,
  takes: ['flow'],
  adjustable: true,
  leastBytesPerNode: 0,
  plan: (discrete, settings) => ({
    bytes: discrete.footprint.shiftedInverse() + VECTORS * (8 * discrete.nodeCount + 64),
    start: (system) => remadeForEachBeta(system, () => start(system, settings)),
  }),
};

function start(system: OptimalitySystem, settings: Settings): ActiveSetSolver {
  const { workspace, matrices, space, state, adjoint, beta } = system;
  const { tau, stateWeights, controlWeights } = system.discrete.steps;
  const control = system.controlsOf(system.x);
  const gains = stateWeights.map((weight, k) => Math.sqrt(weight / (beta * controlWeights[k])));
  const E = gains.map((gain, k) => (tau * gain) / stateWeights[k]);
  const ofAdjoint = controlWeights.map((weight) => tau / (beta * weight));
  const L = shiftedInverse(matrices.stiffness, 'exact', {
    key: (k) => gains[k],
    at: (k) => (visit) => space.mass.entries((i, j, value) => visit(i, j, tau * gains[k] * value)),
  });
  const [r, t, z, dy, dp, q] = Array.from({ length: VECTORS }, () =>
    workspace.vector(system.nodeCount),
  );

  const du = t.subarray(0, control.length);

  /** out = x times its step's factor, plus b y and c w. */
  const bySteps = (
    out: Float64Array,
    factors: Float64Array,
    x: Float64Array,
    b = 0,
    y = x,
    c = 0,
    w = x,
  ): void =>
    factors.forEach((factor, k) => {
      const [outNow, xNow, yNow, wNow] = [out, x, y, w].map((vector) =>
        stepOf(vector, vector.length / factors.length, k),
      );
      workspace.combine(outNow, factor, xNow, b, yNow, c, wNow);
    });
  const updateControl = (): void => bySteps(control, ofAdjoint, adjoint);

  /** Meets the adjoint equation, which every later step then keeps. */
  const meetAdjointEquation = (): void => {
    updateControl();
    system.costResidual(z);
    system.stateResidual(r);
    bySteps(t, E, z, 1, r);
    L.solve(t, t);
    matrices.mass.multiplyAdd(t, z, -1);
    L.solveTransposed(z, z);
    bySteps(state, E, z, 1, t, 1, state);
    workspace.axpy(1, z, adjoint);
    updateControl();
  };

  // Here r is the state equation's residual, which is minus that of S.
  const round: Round = (monitor) => {
    meetAdjointEquation();
    system.stateResidual(r);
    for (let step = 0, before = Infinity; ; step++) {
      L.solve(r, t);
      matrices.mass.multiply(t, z);
      const rho = workspace.dot(t, z);
      if (monitor(step, Math.sqrt(rho), updateControl) || !(rho > 0)) break;
      L.solveTransposed(z, z);
      bySteps(dy, E, z, -1, t, rho / before, dy);
      workspace.combine(dp, 1, z, rho / before, dp);
      before = rho;

      bySteps(du, ofAdjoint, dp);
      matrices.stiffness.multiply(dy, q, -1);
      matrices.coupling!.transposedAdd(du, q);
      zeroAt(q, system.dirichlet);
      const alpha = rho / workspace.dot(dp, q);
      if (!(alpha > 0)) break;
      workspace.axpy(-alpha, dy, state);
      workspace.axpy(-alpha, dp, adjoint);
      workspace.axpy(-alpha, q, r);
    }
    // CG's norm does not see a flow's pressure, which one more solve puts right.
    if (system.discrete.space.flow) meetAdjointEquation();
    else updateControl();
  };
  // The norm is that of a change in the state.
  const reference = (): number => {
    matrices.mass.multiply(state, z);
    return Math.sqrt(workspace.dot(state, z));
  };
  return { solve: inRounds(system, settings, 'CG', round, reference) };
}
