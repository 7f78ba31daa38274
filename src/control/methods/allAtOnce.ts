import type { Model } from '../../fem/model.ts';
import { gmres as gmresCycle, gmresVectors } from '../../linalg/krylov/gmres.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import { minres as minresRun, MINRES_VECTORS } from '../../linalg/krylov/minres.ts';
import { none } from '../preconditioners/index.ts';
import { CheckedIteration } from './checkedIteration.ts';
import type { Method, Plan, Settings } from './method.ts';

const GMRES_BASIS_BYTES = 1.5 * 2 ** 30;

export const minres: Method = {
  id: 'minres',
  label: 'MINRES',
  summary:
    'Short recurrences on the whole symmetric system; needs a positive definite preconditioner.',
  norm: '‖r‖ in P⁻¹',
  preconditioners: 'symmetric',
  leastBytesPerNode: 0,
  plan: (model, settings) => plan(model, settings, minresRun, MINRES_VECTORS),
};

export const gmres: Method = {
  id: 'gmres',
  label: 'GMRES',
  summary:
    'Takes any preconditioner, from the left, and keeps a vector for each iteration until it restarts.',
  norm: '‖P⁻¹r‖₂',
  preconditioners: 'any',
  restarts: true,
  leastBytesPerNode: 0,
  plan(model, settings) {
    const affordable = Math.floor(GMRES_BASIS_BYTES / (16 * model.nodeCount));
    const restart = settings.restart ?? Math.min(Math.max(affordable, 5), 300);
    return plan(model, settings, gmresCycle(restart), gmresVectors(restart));
  },
};

function plan(model: Model, settings: Settings, krylov: KrylovMethod, vectors: number): Plan {
  const { preconditioner = none } = settings;
  return {
    bytes:
      (16 * model.nodeCount + 64) * (vectors + CheckedIteration.VECTORS) +
      preconditioner.bytes(model),
    start(system) {
      const { workspace } = system;
      const forActiveSet = preconditioner.build(system);
      const solveStiffness = preconditioner === none ? undefined : system.stiffnessInverse();
      const iteration = new CheckedIteration(system, settings, krylov, solveStiffness);
      return {
        solve(active, onIteration) {
          system.activate(active);
          const failure = workspace.scoped(() => iteration.run(forActiveSet(), onIteration));
          return { ...system.controlsAndGradient(), failure };
        },
      };
    },
  };
}
