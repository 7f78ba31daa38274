import { controlNames } from '../discretise/actuators.ts';
import type { Discretiser } from '../discretise/discretiser.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { snapshotsOf } from './snapshot.ts';

const MOST_TIMES = 1000;
const MOST_SINGLE_CONTROLS = 40;

export interface Curve {
  name: string;
  values: number[];
}

/** The controls over time. Bounds are infinite where there are none, and equal ones come once. */
export interface ControlHistory {
  times: number[];
  /** A few actuators or controls at vertices are told one by one; of any others, the largest and the smallest. */
  single: boolean;
  controls: Curve[];
  lower: number[][];
  upper: number[][];
}

type Reading = (values: Float64Array) => number;

const largest: Reading = (values) => values.reduce((a, b) => Math.max(a, b));
const smallest: Reading = (values) => values.reduce((a, b) => Math.min(a, b));

export function controlHistory(space: Discretiser, system: OptimalitySystem): ControlHistory {
  const snapshots = snapshotsOf(space, system, MOST_TIMES);
  const names = controlNames(space.controls);
  const ids = (space.controls.actuators ? names?.map((name) => `u${name}`) : names) ?? [];
  const single = names !== undefined && ids.length <= MOST_SINGLE_CONTROLS;
  const readings: Reading[] = single
    ? ids.map((_, k) => (values) => values[k])
    : [largest, smallest];
  const follow = (vector: Float64Array, read: Reading): number[] =>
    snapshots.map((snapshot) => read(snapshot.ofControls(vector)));
  const limits = (bounds: Float64Array, loosest: Reading): number[][] => {
    const curves = (single ? readings : [loosest]).map((read) => follow(bounds, read));
    const distinct = new Map(curves.map((curve) => [curve.join(), curve]));
    return [...distinct.values()].filter((curve) => curve.some(Number.isFinite));
  };
  const u = system.controlValues();
  return {
    times: snapshots.map(({ time }) => time),
    single,
    controls: (single ? ids : ['Largest', 'Smallest']).map((name, k) => ({
      name,
      values: follow(u, readings[k]),
    })),
    lower: limits(system.controls.lower, smallest),
    upper: limits(system.controls.upper, largest),
  };
}
