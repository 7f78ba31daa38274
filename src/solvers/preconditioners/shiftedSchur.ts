// Schur complement approximations L inv(W) L', where W is the state's block of the cost and L is K
// with a shift, chosen so that shift inv(W) shift' matches the control's term.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { InnerSolver, Matrix, Shift } from '../../discretise/matrices.ts';
import { shiftedInverse } from '../../discretise/time/steppingMatrix.ts';
import { stepOf, weightedBySteps } from '../../discretise/time/steps.ts';
import { maskOf, type Inverse, type Operator } from '../../linalg/operator.ts';
import { diagonalOf } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { controlDiagonal } from './costBlocks.ts';
import type { Applied, PlannedBlock } from './preconditioner.ts';
import { matchingBeta } from './smoothedControls.ts';
import { stiffeningOf } from './stiffening.ts';

function sandwich(L: Inverse, weight: Operator, inner: Float64Array): Applied {
  return {
    stateInverse: L,
    apply(r, out) {
      L.solve(r, inner);
      weight(inner, out);
      L.solveTransposed(out, out);
    },
  };
}

function massOf(system: OptimalitySystem): Operator {
  const { workspace, matrices } = system;
  const stiffening = stiffeningOf(system);
  return (x, out) => {
    matrices.mass.multiply(x, out);
    if (stiffening) workspace.multiplyAdd(out, 1, stiffening, x);
  };
}

/** K inv(W) K' */
export function simpleSchur(discrete: DiscreteProblem, inner: InnerSolver): PlannedBlock {
  return {
    bytes: discrete.footprint.inverse(inner) + 8 * discrete.nodeCount,
    build(system) {
      const applied = sandwich(
        system.stiffnessInverse(inner),
        massOf(system),
        system.workspace.vector(discrete.nodeCount),
      );
      return () => applied;
    },
  };
}

/** L inv(W) L' with L = K + rate M, for a K that is singular. */
export function regularisedSchur(discrete: DiscreteProblem, inner: InnerSolver): PlannedBlock {
  const { scales, steps } = discrete;
  return {
    bytes: discrete.footprint.shiftedInverse(inner) + 8 * discrete.nodeCount,
    build(system) {
      const shift: Shift = (visit) =>
        system.space.mass.entries((i, j, value) => visit(i, j, steps.tau * scales.rate * value));
      const L = shiftedInverse(system.matrices.stiffness, inner, { key: () => 0, at: () => shift });
      const applied = sandwich(L, massOf(system), system.workspace.vector(discrete.nodeCount));
      return () => applied;
    },
  };
}

/** How much the stiffening outweighs M at each node: 1 / epsilon where a penalty acts, in a steady problem. */
function stiffeningRatios(system: OptimalitySystem): (node: number) => number {
  const { penalty, discrete, matrices, space } = system;
  const stiffening = stiffeningOf(system);
  if (!stiffening) return () => 0;
  const size = discrete.space.nodeCount;
  const measures = matrices.plain ? measuresOf(space.mass, size) : penalty!.measures;
  return (node) =>
    stiffening[node] &&
    stiffening[node] /
      (discrete.steps.perturbedWeights[Math.floor(node / size)] * measures[node % size]);
}

interface Matching {
  /** In a steady problem the shift is N / sqrt(beta), with each control's row and column times its entry of these. */
  scalesOf?(system: OptimalitySystem): Float64Array;
  /** By what factor it is larger at a node with this of the `stiffeningRatios`. */
  boost(ratio: number): number;
  weightOf(system: OptimalitySystem): Operator;
}

const FIRST: Matching = { boost: (ratio) => Math.sqrt(1 + ratio), weightOf: massOf };

function shifted(
  discrete: DiscreteProblem,
  inner: InnerSolver,
  { scalesOf, boost, weightOf }: Matching,
): PlannedBlock {
  const { tau, perturbedWeights, controlWeights } = discrete.steps;
  const { nodeCount, controls } = discrete.space;
  const count = controls.nodes.length;
  const shiftOf = controls.cells ? cellwiseShift : controlMassShift;
  return {
    bytes: discrete.footprint.shiftedInverse(inner) + 24 * discrete.nodeCount,
    build(system) {
      const scratch = system.workspace.vector(discrete.nodeCount);
      const scales = scalesOf?.(system) ?? new Float64Array(count).fill(1);
      return () => {
        const beta = matchingBeta(system);
        const stiffening = stiffeningOf(system);
        const ratioAt = stiffeningRatios(system);
        const gains = perturbedWeights.map((weight, k) =>
          Math.sqrt(weight / (beta * controlWeights[k])),
        );
        const isFree = maskOf(system.places.length, system.free);
        const freeAt = (k: number): Uint8Array => stepOf(isFree, count, k);
        const boostAt = (node: number): number => boost(ratioAt(node));
        const isPlain = (k: number): boolean =>
          !freeAt(k).includes(0) &&
          !(stiffening && stepOf(stiffening, nodeCount, k).some((value) => value > 0));
        const L = shiftedInverse(system.matrices.stiffness, inner, {
          key: (k) => (isPlain(k) ? gains[k] : undefined),
          at: (k) =>
            shiftOf(
              system,
              freeAt(k),
              tau * gains[k],
              (node) => boostAt(k * nodeCount + node),
              scales,
            ),
        });
        return {
          ...sandwich(L, weightOf(system), scratch),
          gainOf: (k) =>
            gains[Math.floor(k / count)] *
            scales[k % count] ** 2 *
            boostAt(discrete.controls.nodes[k]),
        };
      };
    },
  };
}

/** scale N between the nodes of the free controls of one step, with its row sums boosted. */
function controlMassShift(
  { discrete, space }: OptimalitySystem,
  isFree: Uint8Array,
  scale: number,
  boostAt: (node: number) => number,
  scales: Float64Array,
): Shift {
  const { nodes } = discrete.space.controls;
  return (visit) =>
    space.controlMass.entries((k, l, value) => {
      if (!isFree[k] || !isFree[l]) return;
      const entry = scale * scales[k] * scales[l] * value;
      visit(nodes[k], nodes[l], entry);
      const boost = boostAt(nodes[k]);
      if (boost > 1) visit(nodes[k], nodes[k], (boost - 1) * entry);
    });
}

/** Likewise with M, weighted at each node by the share of its cells whose control is free. */
function cellwiseShift(
  { space }: OptimalitySystem,
  isFree: Uint8Array,
  scale: number,
  boostAt: (node: number) => number,
): Shift {
  const share = new Float64Array(space.nodeCount);
  const whole = new Float64Array(space.nodeCount);
  space.coupling!.entries((k, node) => {
    share[node] += isFree[k];
    whole[node]++;
  });
  const root = share.map((count, node) => count && Math.sqrt(count / whole[node]));
  return (visit) =>
    space.mass.entries((i, j, value) => {
      visit(i, j, scale * root[i] * root[j] * value);
      const boost = boostAt(i);
      if (boost > 1) visit(i, i, (boost - 1) * scale * root[i] ** 2 * value);
    });
}

/** The shift is M / sqrt(beta), and sqrt(1 + 1 / epsilon) times that at penalised nodes. */
export function matchingSchur(discrete: DiscreteProblem, inner: InnerSolver): PlannedBlock {
  return shifted(discrete, inner, FIRST);
}

/** With D = I + G / sqrt(epsilon), the shift is M D / sqrt(beta) and W is taken as D M D. */
export function factoredPenaltySchur(discrete: DiscreteProblem, inner: InnerSolver): PlannedBlock {
  const boost = (ratio: number): number => 1 + Math.sqrt(ratio);
  const weightOf = (system: OptimalitySystem): Operator => {
    const { workspace, matrices, nodeCount } = system;
    const D = workspace.vector(nodeCount);
    const scaled = workspace.vector(nodeCount);
    const ratioAt = stiffeningRatios(system);
    for (let i = 0; i < nodeCount; i++) D[i] = boost(ratioAt(i));
    return (x, out) => {
      workspace.multiply(scaled, D, x);
      matrices.mass.multiply(scaled, out);
      workspace.multiply(out, D, out);
    };
  };
  return shifted(discrete, inner, { boost, weightOf });
}

/** Each row's share of a mass matrix's total, by its diagonal: quadratic elements have rows that sum to zero. */
function measuresOf(mass: Matrix, size: number): Float64Array {
  const diagonal = new Float64Array(size);
  let total = 0;
  mass.entries((i, j, value) => {
    total += value;
    if (i === j) diagonal[i] += value;
  });
  const trace = diagonal.reduce((a, b) => a + b, 0);
  return diagonal.map((value) => (value * total) / trace);
}

/** At each control, the h of the paper: the depth of the cells along the boundary there. */
function layerDepths({ discrete, space }: OptimalitySystem): Float64Array {
  const { nodeCount, controls } = discrete.space;
  const inside = measuresOf(space.mass, nodeCount);
  const onBoundary = measuresOf(space.controlMass, controls.nodes.length);
  return onBoundary.map((measure, k) => (2 * inside[controls.nodes[k]]) / measure);
}

const ON_BOUNDARY: Matching = {
  ...FIRST,
  scalesOf: (system) => layerDepths(system).map((h) => h ** 0.25),
};

/** The shift is sqrt(h / beta) N. */
export function boundarySchur(discrete: DiscreteProblem, inner: InnerSolver): PlannedBlock {
  return shifted(discrete, inner, ON_BOUNDARY);
}

/** `boundarySchur` with h (N + h^(d-1) I inside) in place of M. */
export function weightedBoundarySchur(discrete: DiscreteProblem, inner: InnerSolver): PlannedBlock {
  const { nodeCount, controls } = discrete.space;
  const weightOf = (system: OptimalitySystem): Operator => {
    const { workspace, space } = system;
    const stiffening = stiffeningOf(system);
    const ofStep = measuresOf(space.mass, nodeCount);
    const depths = layerDepths(system);
    diagonalOf(space.controlMass.data).forEach(
      (value, k) => (ofStep[controls.nodes[k]] = depths[k] * value),
    );
    const weights = workspace.vector(discrete.nodeCount);
    weightedBySteps(ofStep, discrete.steps.perturbedWeights, weights);
    if (stiffening) workspace.axpy(1, stiffening, weights);
    return (x, out) => workspace.multiply(out, weights, x);
  };
  return shifted(discrete, inner, { ...ON_BOUNDARY, weightOf });
}

/** (K + N) inv(D_M) (K + N)' for Dirichlet control, where N inv(D_M) N is the lumped K_FD inv(D) K_FD'. */
export function dirichletMatchingSchur(discrete: DiscreteProblem): PlannedBlock {
  const { nodeCount } = discrete;
  return {
    bytes: discrete.footprint.inverse() + discrete.footprint.shiftedInverse() + 24 * nodeCount,
    build(system) {
      const { workspace, places } = system;
      const { mass, stiffness } = system.matrices;
      const [massDiagonal, N, inner] = [0, 1, 2].map(() => workspace.vector(nodeCount));
      const D = controlDiagonal(system);
      const stateInverse = system.stiffnessInverse();
      mass.diagonal(massDiagonal);
      return () => {
        inner.fill(1);
        for (const node of system.dirichlet) inner[node] = 0;
        stiffness.transposedAdd(inner, N.fill(0));
        inner.fill(0);
        for (const k of system.free) inner[places[k]] = N[places[k]] / D[k];
        stiffness.multiply(inner, N);
        const L = stiffness.inverse('exact', (visit) =>
          N.forEach((value, i) => visit(i, i, Math.sqrt(Math.abs(value) * massDiagonal[i]))),
        );
        return {
          ...sandwich(L, (x, out) => workspace.multiply(out, massDiagonal, x), inner),
          stateInverse,
        };
      };
    },
  };
}
