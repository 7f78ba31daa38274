// Flexible GMRES on the whole optimality system, with one multigrid cycle for state and adjoint together.
import { flexibleGmres, flexibleGmresVectors } from '../../linalg/krylov/gmres.ts';
import { CoupledMultigrid } from '../../linalg/multigrid/coupled.ts';
import type { Operator } from '../../linalg/operator.ts';
import { freeControls } from '../activeSet.ts';
import { residualProduct } from '../naturalUnits.ts';
import { systemBytes } from '../optimalitySystem.ts';
import { planControlMass } from '../preconditioners/massBlocks.ts';
import { firstOf, unless } from '../refusals.ts';
import { affordableRestart } from './allAtOnce.ts';
import { multigridFor } from './complexMultigrid.ts';
import { ControlElimination } from './controlElimination.ts';
import type { Method } from './method.ts';
import { inRounds, type Round } from './rounds.ts';

const RESTART = 40;

const refusal = firstOf(
  unless(({ domain, time }) => domain.kind === 'graph' || time, 'is for steady problems on meshes'),
  unless(({ control }) => control.kind === 'dirichlet', 'is for distributed or Neumann control'),
  unless(({ physics }) => physics.components > 1, 'is for scalar equations'),
);

export const coupledMultigrid: Method = {
  id: 'coupled-mg',
  label: 'Coupled multigrid',
  summary:
    'GMRES with one multigrid cycle for state and adjoint together. The fastest on large meshes with bounds or Neumann control.',
  norm: '‖r‖₂ in natural units',
  refusal,
  knows: ({ form }) => form.symmetric,
  takes: ['observations', 'prices', 'sparsity'],
  adjustable: true,
  leastBytesPerNode: 0,
  plan(discrete, settings) {
    const inner = multigridFor(discrete.formulation);
    const hierarchy = discrete.footprint.inverse(inner);
    const controlMass = planControlMass(discrete, 'chebyshev');
    // Half of the usual room for a basis, since the levels take much.
    const restart = affordableRestart(discrete, settings, RESTART, 4);
    return {
      bytes:
        hierarchy +
        CoupledMultigrid.bytes(discrete.nodeCount, hierarchy) +
        controlMass.bytes +
        (flexibleGmresVectors(restart) + 1 + ControlElimination.VECTORS) * systemBytes(discrete),
      start(system) {
        const { workspace, apply, x } = system;
        const r = workspace.vector(x.length);
        const preconditionerFor = new ControlElimination(system, inner, controlMass.build).forSets;
        let precondition: Operator;
        const round: Round = (monitor) => {
          system.residual(r);
          flexibleGmres(restart)({
            workspace,
            apply,
            precondition,
            x,
            r,
            monitor,
            product: residualProduct(system),
          });
        };
        const solve = inRounds(system, settings, 'multigrid', round, () => system.targetNorm);
        return {
          solve(active, onIteration, setsChange) {
            precondition = preconditionerFor(freeControls(active));
            return solve(active, onIteration, setsChange);
          },
        };
      },
    };
  },
};
