import type { Model } from '../../fem/model.ts';
import { gmres as gmresCycle, gmresVectors } from '../../linalg/krylov/gmres.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import { minres as minresRun, MINRES_VECTORS } from '../../linalg/krylov/minres.ts';
import { systemBytes } from '../optimalitySystem.ts';
import { EXACT_PARTS } from '../preconditioners/parts.ts';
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
  leastBytesPerNode: 0,
  plan(model, settings) {
    const affordable = Math.floor(GMRES_BASIS_BYTES / systemBytes(model));
    const restart = settings.restart ?? Math.min(Math.max(affordable, 5), 300);
    return plan(model, settings, gmresCycle(restart), gmresVectors(restart));
  },
};

function plan(model: Model, settings: Settings, krylov: KrylovMethod, vectors: number): Plan {
  const { preconditioner = none, parts = EXACT_PARTS } = settings;
  const block = preconditioner.plan(model, parts);
  return {
    bytes: systemBytes(model) * (vectors + CheckedIteration.VECTORS) + block.bytes,
    start(system) {
      const { workspace } = system;
      const forActiveSet = block.build(system);
      const iteration = new CheckedIteration(system, settings, krylov);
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
