import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { EVERY_FEATURE } from '../../formulation/features.ts';
import { isWhollyObserved } from '../../formulation/formulation.ts';
import { BRAMBLE_PASCIAK_VECTORS, bramblePasciak } from '../../linalg/krylov/bramblePasciak.ts';
import { gmres as gmresCycle, gmresVectors } from '../../linalg/krylov/gmres.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import { minres as minresRun, MINRES_VECTORS } from '../../linalg/krylov/minres.ts';
import { PROJECTED_CG_VECTORS, projectedCg } from '../../linalg/krylov/projectedCg.ts';
import { primalLength, systemBytes } from '../optimalitySystem.ts';
import { arrange } from '../preconditioners/arrangements.ts';
import { costBelow } from '../preconditioners/costBlocks.ts';
import { none } from '../preconditioners/index.ts';
import { EXACT_PARTS } from '../preconditioners/parts.ts';
import type { PlannedBlock } from '../preconditioners/preconditioner.ts';
import { blockOfPreset } from '../preconditioners/written.ts';
import { anyTerm } from '../refusals.ts';
import { CheckedIteration } from './checkedIteration.ts';
import { keptWhileSetsStay } from './keptWhileSetsStay.ts';
import type { Method, Plan, Settings } from './method.ts';

const GMRES_BASIS_BYTES = 1.5 * 2 ** 30;

/** The restart that is asked for, or else at most `most` iterations, each of which keeps so many `vectors`. */
export function affordableRestart(
  discrete: DiscreteProblem,
  { restart }: Settings,
  most: number,
  vectors: number,
): number {
  const affordable = Math.floor(GMRES_BASIS_BYTES / (vectors * systemBytes(discrete)));
  return restart ?? Math.min(Math.max(affordable, 5), most);
}

export const minres: Method = {
  id: 'minres',
  label: 'MINRES',
  summary:
    'Short recurrences on the whole symmetric system; needs a positive definite preconditioner.',
  norm: '‖r‖ in P⁻¹',
  preconditioners: 'symmetric',
  knows: anyTerm,
  takes: EVERY_FEATURE,
  leastBytesPerNode: 0,
  plan: (discrete, settings) => plan(discrete, settings, minresRun, MINRES_VECTORS),
};

export const gmres: Method = {
  id: 'gmres',
  label: 'GMRES',
  summary:
    'Takes any preconditioner, from the left, and keeps a vector for each iteration until it restarts.',
  norm: '‖P⁻¹r‖₂',
  preconditioners: 'any',
  knows: anyTerm,
  takes: EVERY_FEATURE,
  leastBytesPerNode: 0,
  plan(discrete, settings) {
    const restart = affordableRestart(discrete, settings, 300, 1);
    return plan(discrete, settings, gmresCycle(restart), gmresVectors(restart));
  },
};

export const bpcg: Method = {
  id: 'bpcg',
  label: 'Bramble–Pasciak CG',
  summary:
    'CG in the inner product of a block triangular preconditioner, whose mass blocks are scaled to lie below the cost’s.',
  norm: '‖P⁻¹r‖₂',
  preconditioners: 'blocks',
  knows: anyTerm,
  // Its mass blocks are proven to lie below the cost's only while that is made of M and N.
  takes: ['actuators', 'prices', 'sparsity', 'supg'],
  leastBytesPerNode: 0,
  refusal: (formulation) =>
    !isWhollyObserved(formulation)
      ? 'needs the whole domain observed, at every time step'
      : undefined,
  plan(discrete, settings) {
    const parts = settings.parts!;
    const source = settings.preconditioner!.expression!(discrete.formulation, parts);
    const block = arrange(
      discrete,
      costBelow(discrete, parts.mass),
      blockOfPreset(source, 2, discrete),
      'lower',
    );
    return plan(
      discrete,
      settings,
      bramblePasciak(primalLength(discrete)),
      BRAMBLE_PASCIAK_VECTORS,
      block,
    );
  },
};

export const ppcg: Method = {
  id: 'ppcg',
  label: 'Projected CG',
  summary: 'CG among the vectors that meet the state equation, with a constraint preconditioner.',
  norm: '‖r‖ in the projection',
  preconditioners: 'constraint',
  knows: anyTerm,
  takes: EVERY_FEATURE,
  leastBytesPerNode: 0,
  plan: (discrete, settings) =>
    plan(discrete, settings, projectedCg(primalLength(discrete)), PROJECTED_CG_VECTORS),
};

function plan(
  discrete: DiscreteProblem,
  settings: Settings,
  krylov: KrylovMethod,
  vectors: number,
  block: PlannedBlock = (settings.preconditioner ?? none).plan!(
    discrete,
    settings.parts ?? EXACT_PARTS,
  ),
): Plan {
  return {
    bytes: systemBytes(discrete) * (vectors + CheckedIteration.VECTORS) + block.bytes,
    start(system) {
      const forActiveSet = block.build(system);
      const iteration = new CheckedIteration(system, settings, krylov);
      const preconditionerFor = keptWhileSetsStay(system, forActiveSet);
      return {
        get corrections() {
          return iteration.corrections;
        },
        takeNewData: () => iteration.forgetReference(),
        solve(active, onIteration, setsChange) {
          system.activate(active);
          const check = settings.takesShortcuts ? setsChange : undefined;
          const failure = iteration.run(preconditionerFor(active), onIteration, check);
          return { ...system.controlsAndGradient(), failure };
        },
      };
    },
  };
}
