// The complex form of the optimality system, on which multigrid works as well as on K, whatever beta is.
import type { InnerSolver } from '../../discretise/matrices.ts';
import type { MeshMatrix } from '../../discretise/mesh/meshMatrix.ts';
import { termOf, type Formulation } from '../../formulation/formulation.ts';
import { cocg, COCG_VECTORS } from '../../linalg/krylov/cocg.ts';
import { FORMS } from '../../physics/term.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { ComplexForm, complexRefusal } from './complexForm.ts';
import { remadeForEachBeta } from './keptWhileSetsStay.ts';
import type { ActiveSetSolver, Method, Settings } from './method.ts';
import { inRounds, type Round } from './rounds.ts';

function refusal(formulation: Formulation): string | undefined {
  return (
    complexRefusal(formulation) ??
    (termOf(formulation, FORMS.strain) && formulation.domain.kind !== 'box'
      ? 'takes elasticity only on a box'
      : undefined)
  );
}

/** Aggregates follow the strong direction of an anisotropy; a coarser mesh cannot. */
export function multigridFor(formulation: Formulation): InnerSolver {
  const takesMeshes = formulation.domain.hasCoarser && !termOf(formulation, FORMS.tensor);
  return takesMeshes || termOf(formulation, FORMS.strain) ? 'gmg' : 'amg';
}

export const complexMultigrid: Method = {
  id: 'complex-mg',
  label: 'Complex multigrid',
  summary:
    'State and adjoint as one complex field, by COCG with a multigrid cycle. The fastest on large meshes.',
  norm: '‖r‖₂',
  refusal,
  knows: ({ form }) => form.symmetric,
  adjustable: true,
  leastBytesPerNode: 0,
  plan(discrete, settings) {
    const inner = multigridFor(discrete.formulation);
    return {
      bytes:
        2 * discrete.footprint.inverse(inner) +
        (16 * COCG_VECTORS + ComplexForm.BYTES_PER_NODE) * discrete.nodeCount,
      start: (system) => remadeForEachBeta(system, () => start(system, settings, inner)),
    };
  },
};

function start(system: OptimalitySystem, settings: Settings, inner: InnerSolver): ActiveSetSolver {
  const { workspace, space } = system;
  const form = new ComplexForm(system);
  const { s, x, r, takeCorrection } = form;
  const { apply, cycle } = (space.stiffness as MeshMatrix).plusImaginary(
    space.mass as MeshMatrix,
    s,
    inner,
  );

  const round: Round = (monitor) => {
    form.findResidual();
    cocg({
      workspace,
      apply,
      precondition: cycle,
      x,
      r,
      monitor: (step, residual) => monitor(step, residual, takeCorrection),
    });
    takeCorrection();
  };
  return {
    solve: inRounds(system, settings, 'multigrid', round, () =>
      Math.hypot(system.loadNorm, s * system.targetNorm),
    ),
  };
}
