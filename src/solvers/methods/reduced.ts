import type { Model } from '../../discretise/matrices.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { cg as conjugateGradients } from '../../linalg/krylov/cg.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import { steepestDescent } from '../../linalg/krylov/steepestDescent.ts';
import type { Traits } from '../../problem/traits.ts';
import {
  hasImpulseResponse,
  impulseResponse,
  impulseResponseBytes,
} from '../preconditioners/impulseResponse.ts';
import { planControlMass } from '../preconditioners/massBlocks.ts';
import type { Method, Plan, Settings } from './method.ts';
import { projectedSteps } from './projectedSteps.ts';
import { reducedBytes, reducedSolver, uncondensed } from './reducedSolver.ts';
import { denseSteps, iterativeSteps, rowSumScaling } from './reducedSteps.ts';

/** A column of the dense Hessian costs as much as a CG iteration, and serves every later step. */
const MOST_DENSE_CONTROLS = 100;

function singular({ floating }: Traits): string | undefined {
  return floating ? 'needs a reaction or a Dirichlet condition, to solve for the state' : undefined;
}

function firstOrder(traits: Traits): string | undefined {
  return traits.stateBounded ? 'is too slow for the penalty of state bounds' : singular(traits);
}

/** The fast path on graphs: edge interiors are condensed away exactly. */
export const condensed: Method = {
  id: 'condensed',
  label: 'Condensation',
  summary: 'Eliminates the edge interiors exactly and solves for the controls alone. The fastest.',
  norm: 'CG’s ‖r‖ in P⁻¹',
  adjustable: true,
  worthThreads: 1e6,
  leastBytesPerNode: 0,
  obstacle: (traits) =>
    !traits.onGraph || traits.control === 'distributed'
      ? 'is for controls at the vertices of a graph'
      : traits.unsteady || traits.stateBounded
        ? 'is for steady problems without state bounds'
        : singular(traits),
  plan(model, settings) {
    const count = model.controls.nodes.length;
    const dense = DenseMatrix.bytes(Math.min(count, MOST_DENSE_CONTROLS));
    return {
      bytes: model.bytes('condense') + reducedBytes(model.condensedCount, count) + dense,
      start(system) {
        const small = system.matrices.condense!(system.state, system.adjoint);
        return reducedSolver(system, small, (hessian) =>
          count <= MOST_DENSE_CONTROLS
            ? denseSteps(system, hessian)
            : iterativeSteps(
                system,
                hessian,
                conjugateGradients,
                rowSumScaling(system, hessian),
                settings,
              ),
        );
      },
    };
  },
};

function fullBytes(model: Model): number {
  return model.bytes('inverse') + reducedBytes(model.nodeCount, model.controls.nodes.length);
}

/** The control's mass matrix as preconditioner makes it the method in the L2 inner product. */
function inL2(krylov: KrylovMethod): (model: Model, settings: Settings) => Plan {
  return (model, settings) => {
    const riesz = planControlMass(model, 'exact');
    return {
      bytes: fullBytes(model) + riesz.bytes,
      start: (system) =>
        reducedSolver(system, uncondensed(system), (hessian) =>
          iterativeSteps(system, hessian, krylov, (free) => riesz.build(system, free), settings),
        ),
    };
  };
}

const IN_L2 = { norm: 'gradient in L²', adjustable: true, leastBytesPerNode: 0 };

export const cg: Method = {
  ...IN_L2,
  id: 'cg',
  label: 'Reduced CG',
  summary:
    'CG on the controls, with an exact state and adjoint solve, or time stepping, in each step. Slows as β shrinks.',
  obstacle: singular,
  plan(model, settings) {
    if (!hasImpulseResponse(model)) return inL2(conjugateGradients)(model, settings);
    return {
      bytes: fullBytes(model) + impulseResponseBytes(model),
      start: (system) =>
        reducedSolver(system, uncondensed(system), (hessian) =>
          iterativeSteps(system, hessian, conjugateGradients, impulseResponse(system), settings),
        ),
    };
  },
};

export const gradient: Method = {
  ...IN_L2,
  id: 'gradient',
  label: 'Gradient method',
  summary: 'Steepest descent with exact line search. For large β only.',
  obstacle: (traits) =>
    traits.bounded ? 'takes no bounds; the projected gradient method does' : firstOrder(traits),
  plan: inL2(steepestDescent),
};

export const projectedGradient: Method = {
  ...IN_L2,
  id: 'projected-gradient',
  label: 'Projected gradient',
  summary: 'Descends and cuts off at the bounds, without active sets. For moderate β.',
  holdsBounds: true,
  obstacle: firstOrder,
  plan: (model, settings) => ({
    bytes: fullBytes(model),
    start: (system) =>
      reducedSolver(system, uncondensed(system), (hessian) =>
        projectedSteps(system, hessian, settings),
      ),
  }),
};
