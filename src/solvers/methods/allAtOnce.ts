import type { Model } from '../../discretise/matrices.ts';
import { BRAMBLE_PASCIAK_VECTORS, bramblePasciak } from '../../linalg/krylov/bramblePasciak.ts';
import { gmres as gmresCycle, gmresVectors } from '../../linalg/krylov/gmres.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import { minres as minresRun, MINRES_VECTORS } from '../../linalg/krylov/minres.ts';
import { primalLength, systemBytes } from '../optimalitySystem.ts';
import { arrange } from '../preconditioners/arrangements.ts';
import { costBelow } from '../preconditioners/costBlocks.ts';
import { none } from '../preconditioners/index.ts';
import { EXACT_PARTS } from '../preconditioners/parts.ts';
import type { PlannedBlock } from '../preconditioners/preconditioner.ts';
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

export const bpcg: Method = {
  id: 'bpcg',
  label: 'Bramble–Pasciak CG',
  summary:
    'CG in the inner product of a block triangular preconditioner, whose mass blocks are scaled to lie below the cost’s.',
  norm: '‖P⁻¹r‖₂',
  preconditioners: 'blocks',
  leastBytesPerNode: 0,
  obstacle: ({ partlyObserved, skipsSteps }) =>
    partlyObserved || skipsSteps
      ? 'needs the whole domain observed, at every time step'
      : undefined,
  plan(model, settings) {
    const { mass, inner } = settings.parts!;
    const block = arrange(
      model,
      costBelow(model, mass),
      settings.preconditioner!.schur!(model, inner),
      true,
    );
    return plan(
      model,
      settings,
      bramblePasciak(primalLength(model)),
      BRAMBLE_PASCIAK_VECTORS,
      block,
    );
  },
};

function plan(
  model: Model,
  settings: Settings,
  krylov: KrylovMethod,
  vectors: number,
  block: PlannedBlock = (settings.preconditioner ?? none).plan!(
    model,
    settings.parts ?? EXACT_PARTS,
  ),
): Plan {
  return {
    bytes: systemBytes(model) * (vectors + CheckedIteration.VECTORS) + block.bytes,
    start(system) {
      const { workspace } = system;
      const forActiveSet = block.build(system);
      const iteration = new CheckedIteration(system, settings, krylov);
      return {
        get corrections() {
          return iteration.corrections;
        },
        solve(active, onIteration) {
          system.activate(active);
          const failure = workspace.scoped(() => iteration.run(forActiveSet(), onIteration));
          return { ...system.controlsAndGradient(), failure };
        },
      };
    },
  };
}
