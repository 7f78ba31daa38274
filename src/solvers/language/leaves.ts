// The named matrices as the system stands: their entries at each time step, or their diagonals over all steps.
import type { Matrix, NodeMatrix } from '../../discretise/matrices.ts';
import { SteppingMatrix } from '../../discretise/time/steppingMatrix.ts';
import { stepOf, weightedBySteps } from '../../discretise/time/steps.ts';
import { maskOf, type EntryVisitor } from '../../linalg/operator.ts';
import { diagonalOf, forEachEntry } from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { controlDiagonal } from '../preconditioners/controlDiagonal.ts';
import { smoothedMass } from '../preconditioners/smoothedControls.ts';
import { stiffeningOf } from '../preconditioners/stiffening.ts';
import type { MatrixName } from './symbols.ts';

/** A matrix whose blocks for the time steps stand alone. Steps with equal keys have equal blocks. */
export interface StepEntries {
  list(step: number, visit: EntryVisitor): void;
  key(step: number): string;
}

/** The same for equal values, and all but surely not for others. */
export function fingerprint(values: ArrayLike<number>): string {
  let sum = 0;
  for (let i = 0; i < values.length; i++)
    if (values[i] !== 0) sum += values[i] * (1 + ((i * Math.SQRT2) % 1) ** 2);
  return String(sum);
}

export function diagonalEntries(values: Float64Array, size: number): StepEntries {
  return {
    list(step, visit) {
      for (let i = 0; i < size; i++)
        if (values[step * size + i] !== 0) visit(i, i, values[step * size + i]);
    },
    key: (step) => fingerprint(stepOf(values, size, step)),
  };
}

export function weighted(
  matrixAt: (step: number) => Pick<Matrix, 'entries'>,
  weightAt: (step: number) => number,
): StepEntries {
  return {
    list(step, visit) {
      const weight = weightAt(step);
      matrixAt(step).entries(weight === 1 ? visit : (i, j, value) => visit(i, j, weight * value));
    },
    key: (step) => String(weightAt(step)),
  };
}

export function sumOfEntries(parts: StepEntries[]): StepEntries {
  return {
    list: (step, visit) => parts.forEach((part) => part.list(step, visit)),
    key: (step) => parts.map((part) => part.key(step)).join(),
  };
}

export function blockOfK({ matrices: { stiffness } }: OptimalitySystem, step: number): NodeMatrix {
  return stiffness instanceof SteppingMatrix ? stiffness.blocks[step] : stiffness;
}

/** Of K, those within each step. Of D, those without smoothness in time. */
export function namedEntries(system: OptimalitySystem, name: MatrixName): StepEntries | undefined {
  const { space, discrete, beta, controlCost } = system;
  const { tau, perturbedWeights, controlWeights } = discrete.steps;
  const mass = weighted(
    () => space.mass,
    (step) => perturbedWeights[step],
  );
  switch (name) {
    case 'K':
      return weighted(
        (step) => blockOfK(system, step),
        () => 1,
      );
    case 'M':
      return mass;
    case 'M0':
      return weighted(
        () => space.mass,
        () => tau,
      );
    case 'W': {
      const stiffening = stiffeningOf(system);
      return stiffening ? sumOfEntries([mass, diagonalEntries(stiffening, space.nodeCount)]) : mass;
    }
    case 'N':
      return weighted(
        () => space.controlMass,
        (step) => controlWeights[step],
      );
    case 'D': {
      if (!space.coupling) return undefined;
      const matrices = controlCost.smoothing?.inSpace
        ? smoothedMass(system)
        : space.controlMass.data;
      return weighted(
        () => ({ entries: (visit) => forEachEntry(matrices, visit) }),
        (step) => beta * controlWeights[step],
      );
    }
    case 'A':
      return weighted(
        () => space.viscous!,
        () => 1,
      );
    case 'Mp':
    case 'Kp': {
      const rows = discrete.space.flow!.pressureMatrix(name === 'Mp' ? 'mass' : 'laplacian');
      return weighted(
        () => ({ entries: (visit) => forEachEntry(rows, visit) }),
        () => 1,
      );
    }
    case 'Gamma':
      return matchingMass(system);
    default:
      return undefined;
  }
}

/** For the names that `namedEntries` does not know, but for C. */
export function namedDiagonal(
  system: OptimalitySystem,
  name: MatrixName,
  length: number,
): Float64Array {
  const { penalty, discrete, space, controls } = system;
  const values = new Float64Array(length);
  switch (name) {
    case 'D':
      return controlDiagonal(system);
    case 'G':
      return penalty ? values.map((_, node) => Math.abs(penalty.sides[node])) : values;
    case 'Q':
      return stiffeningRatios(system) ?? values;
    case 'X':
      for (const k of system.free)
        for (const node of controls.cells
          ? controls.cells.nodes.subarray(controls.cells.start[k], controls.cells.start[k + 1])
          : [controls.nodes[k]])
          values[node] = 1;
      return values;
    case 'H': {
      const depths = layerDepths(system);
      controls.nodes.forEach((node, k) => (values[node] = depths[k % depths.length]));
      return values;
    }
    case 'Mh': {
      const ofStep = measuresOf(space.mass, space.nodeCount);
      const depths = layerDepths(system);
      diagonalOf(space.controlMass.data).forEach(
        (value, k) => (ofStep[controls.nodes[k]] = depths[k] * value),
      );
      weightedBySteps(ofStep, discrete.steps.perturbedWeights, values);
      stiffeningOf(system)?.forEach((value, node) => (values[node] += value));
      return values;
    }
    default:
      return values.fill(1);
  }
}

/** τ sqrt(a / c) N between the free controls' nodes, for a step whose state weighs a and whose control weighs c. */
function matchingMass(system: OptimalitySystem): StepEntries {
  const { space, discrete } = system;
  const { tau, perturbedWeights, controlWeights } = discrete.steps;
  const { nodes, cells } = discrete.space.controls;
  const isFree = maskOf(system.places.length, system.free);
  const gainAt = (step: number): number =>
    tau * Math.sqrt(perturbedWeights[step] / controlWeights[step]);
  return {
    list(step, visit) {
      const gain = gainAt(step);
      const own = stepOf(isFree, nodes.length, step);
      if (!cells)
        return space.controlMass.entries(
          (k, l, value) => own[k] && own[l] && visit(nodes[k], nodes[l], gain * value),
        );
      // A cellwise control has M instead, weighted at each node by the share of its cells that are free.
      const share = new Float64Array(space.nodeCount);
      const whole = new Float64Array(space.nodeCount);
      space.coupling!.entries((k, node) => {
        share[node] += own[k];
        whole[node]++;
      });
      const root = share.map((count, node) => count && Math.sqrt(count / whole[node]));
      space.mass.entries((i, j, value) => visit(i, j, gain * root[i] * root[j] * value));
    },
    key: (step) => `${gainAt(step)} ${fingerprint(stepOf(isFree, nodes.length, step))}`,
  };
}

/** How much the stiffening outweighs M at each node: 1 / epsilon where a penalty acts, in a steady problem. */
function stiffeningRatios(system: OptimalitySystem): Float64Array | undefined {
  const { penalty, discrete, matrices, space } = system;
  const size = space.nodeCount;
  const measures = matrices.plain ? measuresOf(space.mass, size) : penalty?.measures;
  return stiffeningOf(system)?.map(
    (value, node) =>
      value &&
      value / (discrete.steps.perturbedWeights[Math.floor(node / size)] * measures![node % size]),
  );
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

/** At each control, the h of Pearson, Stoll and Wathen: the depth of the cells along the boundary there. */
function layerDepths({ discrete, space }: OptimalitySystem): Float64Array {
  const { nodeCount, controls } = discrete.space;
  const inside = measuresOf(space.mass, nodeCount);
  const onBoundary = measuresOf(space.controlMass, controls.nodes.length);
  return onBoundary.map((measure, k) => (2 * inside[controls.nodes[k]]) / measure);
}
