import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { GraphDiscretiser } from '../../discretise/graph/graphDiscretiser.ts';
import { EVERY_FEATURE, type Feature } from '../../formulation/features.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import { cg as conjugateGradients } from '../../linalg/krylov/cg.ts';
import type { KrylovMethod } from '../../linalg/krylov/krylov.ts';
import { steepestDescent } from '../../linalg/krylov/steepestDescent.ts';
import { actsOnBoundary } from '../../problem/problem.ts';
import {
  hasImpulseResponse,
  impulseResponse,
  impulseResponseBytes,
} from '../preconditioners/impulseResponse.ts';
import { planControlMass } from '../preconditioners/massBlocks.ts';
import { anyTerm } from '../refusals.ts';
import type { Method, Plan, Settings } from './method.ts';
import { projectedSteps } from './projectedSteps.ts';
import { reducedBytes, reducedSolver, uncondensed } from './reducedSolver.ts';
import { denseSteps, iterativeSteps, rowSumScaling } from './reducedSteps.ts';

/** A column of the dense Hessian costs as much as a CG iteration, and serves every later step. */
const MOST_DENSE_CONTROLS = 100;

function singular(formulation: Formulation): string | undefined {
  return !formulation.singular
    ? undefined
    : `needs ${formulation.physics.hasPressure ? 'an outflow' : 'a reaction or a Dirichlet condition'}, to solve for the state`;
}

function firstOrder(formulation: Formulation): string | undefined {
  return formulation.stateBounds
    ? 'is too slow for the penalty of state bounds'
    : singular(formulation);
}

/** The fast path on graphs: edge interiors are condensed away exactly. */
export const condensed: Method = {
  id: 'condensed',
  label: 'Condensation',
  summary: 'Eliminates the edge interiors exactly and solves for the controls alone. The fastest.',
  norm: 'CG’s ‖r‖ in P⁻¹',
  knows: anyTerm,
  takes: ['prices', 'sparsity'],
  adjustable: true,
  worthThreads: 1e6,
  leastBytesPerNode: 0,
  refusal: (formulation) =>
    formulation.domain.kind !== 'graph' || !actsOnBoundary(formulation.control)
      ? 'is for controls at the vertices of a graph'
      : formulation.time || formulation.stateBounds
        ? 'is for steady problems without state bounds'
        : singular(formulation),
  plan(discrete, settings) {
    const count = discrete.controls.nodes.length;
    const { footprint, mesh } = discrete.space as GraphDiscretiser;
    const dense = DenseMatrix.bytes(Math.min(count, MOST_DENSE_CONTROLS));
    return {
      bytes: footprint.condensation() + reducedBytes(mesh.graph.ids.length, count) + dense,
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

function fullBytes(discrete: DiscreteProblem): number {
  return (
    discrete.footprint.inverse() + reducedBytes(discrete.nodeCount, discrete.controls.nodes.length)
  );
}

/** The control's mass matrix as preconditioner makes it the method in the L2 inner product. */
function inL2(krylov: KrylovMethod): (discrete: DiscreteProblem, settings: Settings) => Plan {
  return (discrete, settings) => {
    const riesz = planControlMass(discrete, settings.takesShortcuts ? 'chebyshev' : 'exact');
    return {
      bytes: fullBytes(discrete) + riesz.bytes,
      start: (system) =>
        reducedSolver(system, uncondensed(system), (hessian) =>
          iterativeSteps(system, hessian, krylov, (free) => riesz.build(system, free), settings),
        ),
    };
  };
}

const IN_L2 = { norm: 'gradient in L²', knows: anyTerm, adjustable: true, leastBytesPerNode: 0 };

const FIRST_ORDER_FEATURES: Feature[] = [
  'actuators',
  'observations',
  'prices',
  'smoothness',
  'flow',
  'supg',
];

export const cg: Method = {
  ...IN_L2,
  id: 'cg',
  takes: EVERY_FEATURE,
  label: 'Reduced CG',
  summary:
    'CG on the controls, with an exact state and adjoint solve, or time stepping, in each step. Slows as β shrinks.',
  refusal: singular,
  plan(discrete, settings) {
    if (!hasImpulseResponse(discrete)) return inL2(conjugateGradients)(discrete, settings);
    return {
      bytes: fullBytes(discrete) + impulseResponseBytes(discrete),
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
  takes: FIRST_ORDER_FEATURES,
  label: 'Gradient method',
  summary: 'Steepest descent with exact line search. For large β only.',
  refusal: (formulation) =>
    formulation.control.bounds
      ? 'takes no bounds; the projected gradient method does'
      : firstOrder(formulation),
  plan: inL2(steepestDescent),
};

export const projectedGradient: Method = {
  ...IN_L2,
  id: 'projected-gradient',
  takes: FIRST_ORDER_FEATURES,
  label: 'Projected gradient',
  summary: 'Descends and cuts off at the bounds, without active sets. For moderate β.',
  keepsToBounds: true,
  refusal: firstOrder,
  plan: (discrete, settings) => ({
    bytes: fullBytes(discrete),
    start: (system) =>
      reducedSolver(system, uncondensed(system), (hessian) =>
        projectedSteps(system, hessian, settings),
      ),
  }),
};
