// A few controls, each of which adds a fixed shape or a point source to the source.
import {
  firstTime,
  type Actuator,
  type Bound,
  type Formulation,
} from '../formulation/formulation.ts';
import { groupsFrom, membersOf, type Groups } from '../linalg/groups.ts';
import { collectRows, forEachEntry, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import { identity } from '../linalg/unionFind.ts';
import { usesTime, type Coefficient } from '../physics/term.ts';
import { formulaError } from '../problem/formula.ts';
import { makeLimits, notFinite } from './checks.ts';
import type { ControlPlaces, Discretiser, Limits } from './discretiser.ts';
import { loadOfTrace, traceOf, type Trace } from './trace.ts';
import { Upwinding } from './upwinding.ts';

export interface Actuators {
  /** C', a row for each actuator: at the first time step, and at any. */
  first: SparseRows;
  at(t: number): SparseRows;
  usesTime: boolean;
  /** The nodes that each one loads, at any time. */
  support: Groups;
  /** Their sources as one nodal field, to be shown: NaN where none acts. Point sources are not in it. */
  field(u: ArrayLike<number>, t: number): Float64Array;
}

export function actuatorPlaces(space: Discretiser, formulation: Formulation): ControlPlaces {
  const actuators = formulation.control.actuators!;
  const { components, nodeCount } = space;
  const shapes = actuators.flatMap((each) => ('shape' in each ? each.shape : []));
  const trace = shapes.length > 0 ? traceOf(space, {}, shapes) : undefined;
  const upwinding = trace && formulation.stabilised ? new Upwinding(space, formulation) : undefined;
  const sources = actuators.filter((each) => 'at' in each);
  const spots = new Map(space.locate(sources).map((spot, k) => [sources[k], spot]));

  const at = (t: number): SparseRows =>
    collectRows(actuators.length, nodeCount, (visit) =>
      actuators.forEach((actuator, k) => {
        const put = (value: number, node: number): unknown => value && visit(k, node, value);
        if ('shape' in actuator) {
          const load = loadOfTrace(trace!, trace!.valuesOf([actuator.shape], t));
          upwinding?.addLoad(actuator.shape[0], t, load);
          return load.forEach(put);
        }
        const { points, weights } = spots.get(actuator)!;
        points.forEach((point, i) =>
          actuator.direction.forEach((factor, c) =>
            put(factor * weights[i], components * point + c),
          ),
        );
      }),
    );
  const first = at(firstTime(formulation));
  const support = groupsFrom(
    actuators.map((actuator, k) => [
      ...('shape' in actuator && usesTime(actuator.shape)
        ? identity(space.fieldNodes)
        : first.index.subarray(first.start[k], first.start[k + 1])),
    ]),
  );
  const nodes = new Int32Array(actuators.length);
  const largest = new Float64Array(actuators.length);
  forEachEntry(first, (k, node, value) => {
    if (Math.abs(value) <= largest[k]) return;
    largest[k] = Math.abs(value);
    nodes[k] = node;
  });
  const field = (u: ArrayLike<number>, t: number): Float64Array =>
    trace ? sourceField(trace, actuators, u, t) : new Float64Array(nodeCount).fill(NaN);
  return { nodes, actuators: { first, at, usesTime: usesTime(shapes), support, field } };
}

/** Where a shape jumps, a node shows the mean of its cells. */
function sourceField(
  { map, valuesOf }: Trace,
  actuators: Actuator[],
  u: ArrayLike<number>,
  t: number,
): Float64Array {
  const sum = new Float64Array(map.columns);
  const count = new Float64Array(map.columns);
  for (const node of map.index) count[node]++;
  actuators.forEach((actuator, k) => {
    if ('shape' in actuator)
      valuesOf([actuator.shape], t).forEach((value, row) => (sum[map.index[row]] += u[k] * value));
  });
  return sum.map((value, node) => value / count[node]);
}

/** An actuator has no one place, so its data may use only the time and the parameters. */
export function actuatorValues(
  coefficients: Coefficient[],
  count: number,
  t: number,
): Float64Array {
  return new Float64Array(count).map((_, k) => {
    const { formula } = coefficients[k] ?? coefficients[0];
    if (formula.columns.length > 0 || [...formula.variables].some((name) => name !== 't'))
      throw formulaError(
        formula,
        'varies in space, but an actuator has one value. Give a list with an entry for each',
      );
    const value = formula.evaluate({ x: 0, y: 0, z: 0, s: 0, t });
    if (!Number.isFinite(value)) throw notFinite(formula, `for actuator ${k + 1}`);
    return value;
  });
}

export function actuatorLimits(bounds: Bound[], count: number, t: number): Limits {
  const write = (values: Float64Array, coefficients: Coefficient[]): void =>
    values.set(actuatorValues(coefficients, count, t));
  return makeLimits(count, bounds, write, (k) => `actuator ${k + 1}`);
}

/** The nodes that any control acts on. */
export function steeredNodes({ nodes, actuators }: ControlPlaces): Int32Array {
  return actuators?.support.members ?? nodes;
}

export function idleActuators({ actuators }: ControlPlaces, isFixed: Uint8Array): string[] {
  if (!actuators) return [];
  return [...identity(actuators.first.rows)]
    .filter((k) => membersOf(actuators.support, k).every((node) => isFixed[node]))
    .map(
      (k) => `Actuator ${k + 1} has no effect: it is zero at every node whose value is not fixed.`,
    );
}

/** Of the controls that are told one by one: those at vertices, and actuators, which count from 1. */
export function controlNames({ ids, actuators, nodes }: ControlPlaces): string[] | undefined {
  return actuators ? Array.from(nodes, (_, k) => String(k + 1)) : ids;
}
