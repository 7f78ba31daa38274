// How the answers on two meshes, or with two time steps, differ.

import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Discretiser } from '../../discretise/discretiser.ts';
import type { Matrix } from '../../discretise/matrices.ts';
import { stepOf } from '../../discretise/time/steps.ts';
import { parentCells, prolong } from '../../discretise/twoMeshes.ts';
import { concatenate } from '../../linalg/groups.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { prolongControls } from '../nesting.ts';

/** A fine control has a coarse value if its neighbours on the coarse mesh that have one weigh this much. */
const COVERED = 0.9;

/** The finer answer minus the other, over all steps, as vectors of the system `on`. */
export interface Differences {
  on: OptimalitySystem;
  state: Float64Array;
  control: Float64Array;
}

function squaredNorm(mass: Matrix, values: Float64Array, weights: Float64Array): number {
  const size = values.length / weights.length;
  let sum = 0;
  mass.entries((i, j, entry) => {
    for (let k = 0; k < weights.length; k++)
      sum += weights[k] * entry * values[k * size + i] * values[k * size + j];
  });
  return Math.max(0, sum);
}

export function stateNorm({ space, discrete }: OptimalitySystem, values: Float64Array): number {
  return Math.sqrt(squaredNorm(space.mass, values, discrete.steps.penaltyWeights));
}

export function controlNorm({ space, discrete }: OptimalitySystem, values: Float64Array): number {
  return Math.sqrt(squaredNorm(space.controlMass, values, discrete.steps.controlWeights));
}

/** The gap between two vectors, taken step by step. */
function gapsOf(
  count: number,
  coarse: Float64Array,
  fine: Float64Array,
  gap: (coarse: Float64Array, fine: Float64Array) => Float64Array,
): Float64Array {
  const steps = Array.from({ length: count }, (_, k) =>
    gap(stepOf(coarse, coarse.length / count, k), stepOf(fine, fine.length / count, k)),
  );
  return concatenate(Float64Array, steps);
}

export function fieldGap(
  coarse: OptimalitySystem,
  fine: OptimalitySystem,
  field: 'state' | 'adjoint',
): Float64Array {
  const [from, to] = [coarse, fine].map(({ discrete }) => discrete.space);
  const minus = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((value, i) => value - b[i]);
  // Exact elements are not linear between their nodes, so they are compared at the nodes that both meshes have.
  return gapsOf(fine.discrete.steps.count, coarse[field], fine[field], (rough, better) =>
    from.isExact
      ? prolong(from, to, minus(prolong(to, from, better), rough))
      : minus(better, prolong(from, to, rough)),
  );
}

/** The coarse controls' values at the fine ones. They are NaN where a region has grown with the mesh. */
function controlTransfer(
  from: Discretiser,
  to: Discretiser,
  { formulation }: DiscreteProblem,
): (u: Float64Array) => Float64Array {
  const { nodes, cells, ids, actuators } = to.controls;
  const { components } = to;
  if (ids || actuators) return (u) => u;
  if (cells) {
    const [coarse, fine] = [from, to].map((space) =>
      concatenate(
        Int32Array,
        space.cells(formulation.control.region).map((patch) => patch.numbers()),
      ),
    );
    const parents = parentCells(from, to);
    const controlOf = new Int32Array(parents.length).fill(-1);
    coarse.forEach((cell, k) => (controlOf[cell] = k));
    return (u) =>
      new Float64Array(nodes.length).map(
        (_, k) =>
          u[components * controlOf[parents[fine[Math.floor(k / components)]]] + (k % components)] ??
          NaN,
      );
  }
  const cover = prolongControls(from, to, new Float64Array(from.controls.nodes.length).fill(1));
  return (u) => {
    const field = prolongControls(from, to, u);
    return Float64Array.from(nodes, (node) =>
      Math.abs(cover[node] - 1) < 1 - COVERED ? field[node] / cover[node] : NaN,
    );
  };
}

export function differencesInSpace(coarse: OptimalitySystem, fine: OptimalitySystem): Differences {
  const carry = controlTransfer(coarse.discrete.space, fine.discrete.space, fine.discrete);
  return {
    on: fine,
    state: fieldGap(coarse, fine, 'state'),
    control: gapsOf(
      fine.discrete.steps.count,
      coarse.controlValues(),
      fine.controlValues(),
      (rough, better) => carry(rough).map((value, k) => better[k] - value || 0),
    ),
  };
}

/** The fine steps' values are interpolated at the coarse steps' times. */
function gapInTime(
  coarse: Float64Array,
  wanted: Float64Array,
  fine: Float64Array,
  times: Float64Array,
): Float64Array {
  const count = times.length;
  const size = fine.length / count;
  const gap = new Float64Array(coarse.length);
  let after = 1;
  wanted.forEach((t, k) => {
    while (after < count - 1 && times[after] < t) after++;
    const share = (t - times[after - 1]) / (times[after] - times[after - 1]);
    for (let i = 0; i < size; i++)
      gap[k * size + i] =
        (1 - share) * fine[(after - 1) * size + i] +
        share * fine[after * size + i] -
        coarse[k * size + i];
  });
  return gap;
}

export function differencesInTime(coarse: OptimalitySystem, fine: OptimalitySystem): Differences {
  const [from, to] = [coarse, fine].map(({ discrete }) => discrete.steps);
  return {
    on: coarse,
    state: gapInTime(coarse.state, from.times, fine.state, to.times),
    control: gapInTime(
      coarse.controlValues(),
      from.controlTimes,
      fine.controlValues(),
      to.controlTimes,
    ),
  };
}
