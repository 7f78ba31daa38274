import type { Model, NodeMatrix } from '../../fem/model.ts';
import { analyseControlMass } from '../../fem/systemPattern.ts';
import { chebyshev, chebyshevSteps } from '../../linalg/chebyshev.ts';
import { maskOf, zeroAt, type Operator } from '../../linalg/operator.ts';
import { exactInverse, exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { diagonalOf } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { MassBlock } from './parts.ts';

const CHEBYSHEV_ERROR = 0.05;

/** By the diagonal alone, or by semi-iteration on it. Rows of weight zero stay zero. */
function iterated(
  system: OptimalitySystem,
  matrix: Pick<NodeMatrix, 'multiplyAdd'>,
  weights: Float64Array,
  block: MassBlock,
): Operator {
  const { workspace, model } = system;
  if (block === 'diagonal') return (b, x) => workspace.multiply(x, weights, b);
  const interval = model.massSpectrum;
  const plan = {
    multiplyAdd: matrix.multiplyAdd.bind(matrix),
    weights,
    interval,
    steps: chebyshevSteps(interval, CHEBYSHEV_ERROR),
  };
  const [r, d] = [workspace.vector(weights.length), workspace.vector(weights.length)];
  return (b, x) => {
    r.set(b);
    chebyshev(workspace, plan, x.fill(0), r, d);
  };
}

/** The inverse of M_FF. */
export function planStateMass(
  model: Model,
  chosen: MassBlock,
): { bytes: number; build(system: OptimalitySystem): Operator } {
  const block = model.traits.lumped ? 'diagonal' : chosen;
  if (block === 'exact')
    return {
      bytes: model.bytes('massInverse'),
      build: ({ matrices }) => matrices.mass.inverse().solve,
    };
  return {
    bytes: 24 * model.nodeCount,
    build(system) {
      const weights = system.workspace.vector(model.nodeCount);
      system.matrices.mass.diagonal(weights);
      weights.forEach((value, i) => (weights[i] = 1 / value));
      zeroAt(weights, system.dirichlet);
      return iterated(system, system.matrices.mass, weights, block);
    },
  };
}

/** The inverse of N on the free controls. */
export function planControlMass(
  model: Model,
  chosen: MassBlock,
): { bytes: number; build(system: OptimalitySystem, free: Int32Array): Operator } {
  const { nodes, ids, cells } = model.controls;
  const block = model.traits.lumped || ids || cells ? 'diagonal' : chosen;
  const analysis = block === 'exact' ? analyseControlMass(model) : undefined;
  return {
    bytes: analysis ? exactInverseBytes(analysis) : 24 * nodes.length,
    build(system, free) {
      const {
        workspace,
        matrices: { controlMass },
      } = system;
      if (analysis)
        return exactInverse(
          workspace,
          controlMass.data,
          analysis,
          maskOf(nodes.length, free).map((isFree) => 1 - isFree),
        ).solve;
      const [weights, diagonal] = [workspace.vector(nodes.length), diagonalOf(controlMass.data)];
      for (const k of free) weights[k] = 1 / diagonal[k];
      return iterated(system, controlMass, weights, block);
    },
  };
}
