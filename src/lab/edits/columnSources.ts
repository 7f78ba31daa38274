// Where a new column's values come from: a formula, or a table that is joined to the domain.
import type { Graph } from '../../domain/graph.ts';
import { cellCount, centreOf, cornersOf } from '../../domain/mesh/mesh.ts';
import type { Carrier, Join } from '../../formats/columnJoin.ts';
import type { JoinTarget } from '../../formats/joinKeys.ts';
import { scopeOf } from '../../formulation/scope.ts';
import { compileFormula, formulaError } from '../../problem/formula.ts';
import { isMesh, type Geometry } from '../../problem/geometry.ts';
import type { BoxMesh, Datum, Domain, ListedMesh, Problem } from '../../problem/problem.ts';
import {
  columnsOf,
  isSameColumn,
  itemCount,
  nameOf,
  setValues,
  valuesOf,
  type Column,
} from './columns.ts';
import { checkName } from './names.ts';

export function joinTarget(domain: Domain, geometry: Geometry, on: Carrier): JoinTarget {
  if (on !== 'vertex' && on !== 'edge')
    return { on, count: itemCount(domain as BoxMesh | ListedMesh, on) };
  const { ids, from, to } = geometry as Graph;
  return on === 'vertex'
    ? { on, ids }
    : { on, ends: Array.from(from, (v, e) => ({ from: ids[v], to: ids[to[e]] })) };
}

/** What joining does to one column. */
export interface JoinEffect {
  name: string;
  isNew: boolean;
  given: number;
  /** Values that were there, and change or are blanked. */
  replaced: number;
  /** Items that have no value afterwards. */
  missing: number;
}

/** Throws if a column's name means something else already. */
export function joinEffects(problem: Problem, target: JoinTarget, { columns }: Join): JoinEffect[] {
  const count =
    target.on === 'vertex'
      ? target.ids.length
      : target.on === 'edge'
        ? target.ends.length
        : target.count;
  return columns.map(({ name, values }) => {
    const column = { on: target.on, name };
    const isNew = !columnsOf(problem.domain).some((other) => isSameColumn(column, other));
    if (isNew) checkName(problem, nameOf(column));
    const old = isNew ? [] : valuesOf(problem.domain, column);
    const effect = { name, isNew, given: 0, replaced: 0, missing: 0 };
    for (let item = 0; item < count; item++) {
      const before = old[item] ?? null;
      const after = values.has(item) ? values.get(item)! : before;
      if (values.has(item) && after !== null) effect.given++;
      if (before !== null && after !== before) effect.replaced++;
      if (after === null && target.on !== 'region') effect.missing++;
    }
    return effect;
  });
}

/** Items without a row keep their values. */
export function applyJoin(problem: Problem, on: Carrier, { columns }: Join): Problem {
  return columns.reduce(
    (joined, { name, values }) => setValues(joined, { on, name }, values),
    problem,
  );
}

/** The place of each vertex or point, or the centre of each edge or cell, as the problem lists them. */
function placesOf(domain: Domain, geometry: Geometry, on: Carrier): number[][] {
  if (!isMesh(geometry)) {
    const { x, y, from, to } = geometry;
    if (on === 'vertex') return Array.from(x, (_, v) => [x[v], y[v]]);
    return Array.from(from, (v, e) => [(x[v] + x[to[e]]) / 2, (y[v] + y[to[e]]) / 2]);
  }
  if (domain.kind === 'mesh') {
    const { points, cells } = domain;
    const centre = (cell: number[]): number[] =>
      points[0].map((_, axis) => cell.reduce((sum, v) => sum + points[v][axis], 0) / cell.length);
    return on === 'point' ? points : cells.map(centre);
  }
  const { points, blocks } = geometry;
  if (on === 'point')
    return Array.from({ length: points.length / 3 }, (_, v) => [
      ...points.subarray(3 * v, 3 * v + 3),
    ]);
  return Array.from({ length: cellCount(blocks) }, (_, cell) =>
    centreOf(points, cornersOf(blocks[0], cell)),
  );
}

/** The datum may use the coordinates and the parameters, and is evaluated once. */
export function addColumn(
  problem: Problem,
  geometry: Geometry,
  column: Column,
  datum: Datum,
): Problem {
  checkName(problem, nameOf(column));
  const formula = compileFormula(datum, '', scopeOf(problem).resolve);
  if (formula.columns.length > 0 || formula.variables.has('t') || formula.variables.has('s'))
    throw formulaError(formula, 'may use only the coordinates and the parameters here');
  const values = placesOf(problem.domain, geometry, column.on).map(
    ([x, y, z = 0], item): [number, number] => {
      const value = formula.evaluate({ x, y, z, t: 0, s: 0 });
      if (!Number.isFinite(value))
        throw formulaError(
          formula,
          `has no finite value at ${column.on === 'region' ? 'cell' : column.on} number ${item}`,
        );
      return [item, value];
    },
  );
  return setValues(problem, column, new Map(values));
}
