// The complex form of the optimality system, on which multigrid works as well as on K, whatever beta is.
import type { InnerSolver } from '../../discretise/matrices.ts';
import type { MeshMatrix } from '../../discretise/mesh/meshMatrix.ts';
import { termOf, type Formulation } from '../../formulation/formulation.ts';
import { cocg, COCG_VECTORS } from '../../linalg/krylov/cocg.ts';
import { FORMS } from '../../physics/term.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { judgeStep } from '../verdict.ts';
import { ComplexForm, complexRefusal } from './complexForm.ts';
import type { ActiveSetSolver, Method, Settings } from './method.ts';

/** Each round starts from the true residual. */
const MOST_ROUNDS = 5;
/** A later round aims at this share of the tolerance. */
const SAFETY = 0.1;

function refusal(formulation: Formulation): string | undefined {
  return (
    complexRefusal(formulation) ??
    (termOf(formulation, FORMS.strain) && formulation.domain.kind !== 'box'
      ? 'takes elasticity only on a box'
      : undefined)
  );
}

export const complexMultigrid: Method = {
  id: 'complex-mg',
  label: 'Complex multigrid',
  summary:
    'State and adjoint as one complex field, by COCG with a multigrid cycle. The fastest on large meshes.',
  norm: '‖r‖₂',
  refusal,
  knows: ({ form }) => form.symmetric,
  leastBytesPerNode: 0,
  plan(discrete, settings) {
    const { formulation } = discrete;
    const inner =
      termOf(formulation, FORMS.strain) ||
      (formulation.domain.hasCoarser && !termOf(formulation, FORMS.tensor))
        ? 'gmg'
        : 'amg';
    return {
      bytes:
        2 * discrete.footprint.inverse(inner) +
        (16 * COCG_VECTORS + ComplexForm.BYTES_PER_NODE) * discrete.nodeCount,
      start: (system) => start(system, settings, inner),
    };
  },
};

function start(
  system: OptimalitySystem,
  { tolerance, ownTolerance = tolerance, maxIterations }: Settings,
  inner: InnerSolver,
): ActiveSetSolver {
  const { workspace, space } = system;
  const form = new ComplexForm(system);
  const { s, x, r, takeCorrection } = form;
  const { apply, cycle } = (space.stiffness as MeshMatrix).plusImaginary(
    space.mass as MeshMatrix,
    s,
    inner,
  );

  return {
    solve(active, onIteration) {
      system.activate(active);
      let iterations = 0;
      let first = 0;
      let met = false;
      let gain = ownTolerance;
      for (let round = 0; round < MOST_ROUNDS && !met && iterations < maxIterations; round++) {
        form.findResidual();
        const size = workspace.norm(r);
        first ||= size;
        const goal = gain * size;
        const monitor = (step: number, residual: number): boolean => {
          if (step > 0) {
            iterations++;
            onIteration(residual / first, takeCorrection);
          }
          return !(residual > goal) || iterations >= maxIterations;
        };
        workspace.scoped(() => cocg({ workspace, apply, precondition: cycle, x, r, monitor }));
        takeCorrection();
        const verdict = judgeStep(system, tolerance);
        met = verdict.met;
        gain = Math.max(ownTolerance, (SAFETY * tolerance) / verdict.residual);
      }
      const failure =
        iterations < maxIterations
          ? `multigrid stalled after ${iterations} iterations`
          : `multigrid reached its limit of ${maxIterations} iterations`;
      return { ...system.controlsAsJudged(), failure: met ? undefined : failure };
    },
  };
}
