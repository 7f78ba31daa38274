import { isUncontrolled } from '../formulation/formulation.ts';
import { Breakdown } from '../solvers/breakdown.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Report } from './report.ts';

export type Cost = Pick<Report, 'objective' | 'misfit' | 'controlNorm' | 'terms'>;

/** The cost of the system's state and controls as they stand. It need not be finite. */
export function uncheckedCost(system: OptimalitySystem): Cost {
  const { matrices, state, beta, penalty, controlCost } = system;
  const { formulation } = system.discrete;
  const terms: Cost['terms'] = {};
  const ofTarget = matrices.misfit(state);
  let squares = 0;
  if (formulation.observation.tracked) terms.target = ofTarget ** 2 / 2;
  matrices.observations?.forEach((observation, k) => {
    const { field, target, price } = formulation.observations[k];
    const own = observation.cost(state);
    squares += own.squares;
    if (target) terms[field] = own.squares / 2;
    if (price) terms[`${field}.price`] = own.price;
  });
  const controlNorm = system.controlNorm();
  if (!isUncontrolled(formulation))
    Object.assign(terms, controlCost.terms(system.controlsOf(system.x), controlNorm, beta));
  if (penalty) terms.stateBounds = penalty.cost();
  return {
    objective: Object.values(terms).reduce((a, b) => a + b, 0),
    misfit: squares === 0 ? ofTarget : Math.sqrt(ofTarget ** 2 + squares),
    controlNorm,
    terms,
  };
}

export function costOf(system: OptimalitySystem): Cost {
  const cost = uncheckedCost(system);
  if (Number.isFinite(cost.objective + system.loadNorm + system.targetNorm)) return cost;
  throw new Breakdown('', 'the cost overflows: rescale the data, the lengths or beta.');
}
