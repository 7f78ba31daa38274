// The inverses of the mass matrices, time step by time step.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Matrix } from '../../discretise/matrices.ts';
import { analyseControlMass } from '../../discretise/systemPattern.ts';
import { stepByStep } from '../../discretise/time/blockDiagonal.ts';
import { sharedBySteps, stepOf } from '../../discretise/time/steps.ts';
import { hasActiveSets, hasCheapMassInverse, isSmoothed } from '../../formulation/formulation.ts';
import { chebyshev, chebyshevSteps } from '../../linalg/chebyshev.ts';
import { maskOf, zeroAt, type Operator } from '../../linalg/operator.ts';
import { exactInverse, exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { diagonalOf } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { MassBlock } from './parts.ts';
import { acrossSteps, smoothedMass } from './smoothedControls.ts';
import { hasStiffening, stiffeningOf } from './stiffening.ts';

export const CHEBYSHEV_ERROR = 0.05;

/** Makes solvers by the diagonal alone, or by semi-iteration on it. Rows of weight zero stay zero. */
function iterated(
  { workspace, discrete }: OptimalitySystem,
  size: number,
  block: MassBlock,
  given?: number,
): (multiplyAdd: Matrix['multiplyAdd'], weights: Float64Array) => Operator {
  if (block === 'diagonal') return (_, weights) => (b, x) => workspace.multiply(x, weights, b);
  const interval = discrete.space.massSpectrum;
  const steps = given ?? chebyshevSteps(interval, CHEBYSHEV_ERROR);
  const r = workspace.vector(size);
  const d = workspace.vector(size);
  return (multiplyAdd, weights) => (b, x) => {
    workspace.assign(r, b);
    const subtract: Operator = (step, out) => multiplyAdd(step, out, -1);
    chebyshev(workspace, { subtract, weights, interval, steps }, workspace.zero(x), r, d);
  };
}

/** The inverse of M_FF with the stiffening, to be made anew for each set of penalised nodes. */
export function planStateMass(
  discrete: DiscreteProblem,
  chosen: MassBlock,
  chebyshevCount?: number,
): { bytes: number; build(system: OptimalitySystem): () => Operator } {
  const block = discrete.formulation.lumped ? 'diagonal' : chosen;
  const { space } = discrete;
  const size = space.nodeCount;
  const { count, perturbedWeights } = discrete.steps;
  const penalisedSteps = hasStiffening(discrete.formulation) ? count : 0;
  return {
    bytes:
      block === 'exact'
        ? space.footprint.massInverse() +
          (penalisedSteps && penalisedSteps * (space.footprint.shiftedInverse() + 2048))
        : (3 + penalisedSteps) * (8 * size + 64),
    build(system) {
      const { workspace } = system;
      const { mass } = system.space;
      /** The inverse of M + scale diag(extra). */
      let solverWith: (extra?: Float64Array, scale?: number) => Operator = (extra, scale = 0) =>
        mass.inverse(
          'exact',
          extra && ((visit) => extra.forEach((value, i) => value && visit(i, i, scale * value))),
        ).solve;
      if (block !== 'exact') {
        const iterate = iterated(system, size, block, chebyshevCount);
        const diagonal = new Float64Array(size);
        const dirichlet = system.dirichlet.filter((node) => node < size);
        mass.diagonal(diagonal);
        solverWith = (extra, scale = 0) => {
          const weights = workspace.vector(size);
          for (let i = 0; i < size; i++)
            weights[i] = 1 / (diagonal[i] + (extra ? scale * extra[i] : 0));
          zeroAt(weights, dirichlet);
          return iterate((x, out, factor = 1) => {
            mass.multiplyAdd(x, out, factor);
            if (extra) workspace.multiplyAdd(out, factor * scale, extra, x);
          }, weights);
        };
      }
      const plain = solverWith();
      return () => {
        const stiffening = stiffeningOf(system);
        const solvers = Array.from(perturbedWeights, (weight, k) => {
          const extra = stiffening && stepOf(stiffening, size, k);
          return extra?.some((value) => value > 0) ? solverWith(extra, 1 / weight) : plain;
        });
        return stepByStep(workspace, solvers, perturbedWeights, size);
      };
    },
  };
}

/** The inverse of N, with any smoothness over beta, on the free controls. */
export function planControlMass(
  discrete: DiscreteProblem,
  chosen: MassBlock,
  chebyshevCount?: number,
): { bytes: number; build(system: OptimalitySystem, free: Int32Array): Operator } {
  const { space, formulation, steps } = discrete;
  const { nodes, ids, cells, actuators } = space.controls;
  const { smoothness } = formulation.control;
  const size = nodes.length;
  const block = smoothness.space
    ? 'exact'
    : formulation.lumped || ids || cells || actuators
      ? 'diagonal'
      : chosen;
  const isWholeMass =
    formulation.control.everyNode && !hasActiveSets(formulation) && !isSmoothed(formulation);
  if (
    block === 'exact' &&
    isWholeMass &&
    formulation.domain.kind !== 'graph' &&
    hasCheapMassInverse(formulation)
  ) {
    return {
      bytes: space.footprint.massInverse(),
      build(system) {
        const solvers = Array(steps.count).fill(system.space.controlMassInverse!());
        return stepByStep(system.workspace, solvers, steps.controlWeights, size);
      },
    };
  }
  const analysis = block === 'exact' ? analyseControlMass(space) : undefined;
  let diagonal: Float64Array;
  return {
    bytes:
      (hasActiveSets(formulation) ? steps.count : 1) *
        (512 + (analysis ? exactInverseBytes(analysis) : 8 * size)) +
      (smoothness.time ? 8 * steps.count * size : 0) +
      16 * size,
    build(system, free) {
      const { workspace } = system;
      const { controlMass } = system.space;
      const isFree = maskOf(steps.count * size, free);
      const iterate = analysis ? undefined : iterated(system, size, block, chebyshevCount);
      diagonal ??= diagonalOf(controlMass.data);
      const matrix = smoothness.space ? smoothedMass(system) : controlMass.data;
      const solverFor = (mask: Uint8Array): Operator => {
        if (!iterate) {
          const active = mask.map((own) => 1 - own);
          return exactInverse(workspace, matrix, analysis!, active).solve;
        }
        const weights = workspace.vector(size);
        for (let i = 0; i < size; i++) weights[i] = mask[i] / diagonal[i];
        return iterate(controlMass.multiplyAdd.bind(controlMass), weights);
      };
      const solvers = sharedBySteps(
        steps.count,
        (k) => (stepOf(isFree, size, k).includes(0) ? undefined : 'all free'),
        (k) => solverFor(stepOf(isFree, size, k)),
      );
      if (smoothness.time) return acrossSteps(system, solvers, isFree);
      return stepByStep(workspace, solvers, steps.controlWeights, size);
    },
  };
}
