import { centreOf, cornersOf, filterCells, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { componentOf } from '../../problem/data.ts';
import { describePlace, ProblemError } from '../../problem/errors.ts';
import { compileFormula, newPoints, type Datum, type Formula } from '../../problem/formula.ts';
import { BATCH } from '../../problem/formulaLoops.ts';
import type { Data } from '../../problem/problem.ts';
import { emptyRegion, notFinite } from '../checks.ts';

export function placeOf({ points, space }: Mesh, node: number): string {
  return describePlace(points.subarray(3 * node, 3 * node + space));
}

const batch = newPoints();

function meshFormula(datum: Datum, field: string): Formula {
  const formula = compileFormula(datum, field);
  if (formula.variables.has('s'))
    throw new ProblemError(field, 's runs along the edges of a graph; a mesh has x, y and z.');
  return formula;
}

/** A datum as a function of the point whose coordinates start at `at` in a list. */
export function pointData(
  mesh: Mesh,
  datum: Datum,
  field: string,
  t = 0,
): (coordinates: ArrayLike<number>, at: number) => number {
  const formula = meshFormula(datum, field);
  const point = { x: 0, y: 0, z: 0, t, s: 0 };
  return (coordinates, at) => {
    point.x = coordinates[at];
    point.y = coordinates[at + 1];
    point.z = coordinates[at + 2];
    const value = formula.evaluate(point);
    if (Number.isFinite(value)) return value;
    throw notFinite(
      formula,
      `at ${describePlace([point.x, point.y, point.z].slice(0, mesh.space))}`,
    );
  };
}

/** A mesh on which the state has so many components. Component c of point v is node v × components + c. */
export interface Field {
  mesh: Mesh;
  components: number;
}

/** Data as a function of the node, at its own point or at another place. */
export function nodeData(
  { mesh, components }: Field,
  data: Data,
  field: string,
  t: number,
): (node: number, place?: number[]) => number {
  const parts = Array.from({ length: components }, (_, c) =>
    pointData(mesh, ...componentOf(data, field, c), t),
  );
  return (node, place) =>
    parts[node % components](place ?? mesh.points, place ? 0 : 3 * Math.floor(node / components));
}

export function nodalData(
  on: Field,
  data: Data,
  field: string,
  t: number,
  out: Float64Array = new Float64Array((on.components * on.mesh.points.length) / 3),
): Float64Array {
  if (typeof data === 'number') return out.fill(data);
  const { mesh, components } = on;
  const pointCount = out.length / components;
  batch.t.fill(t);
  for (let c = 0; c < components; c++) {
    const formula = meshFormula(...componentOf(data, field, c));
    for (let first = 0; first < pointCount; first += BATCH) {
      const count = Math.min(BATCH, pointCount - first);
      for (let i = 0, at = 3 * first; i < count; i++) {
        batch.x[i] = mesh.points[at++];
        batch.y[i] = mesh.points[at++];
        batch.z[i] = mesh.points[at++];
      }
      const values = formula.evaluateBatch(batch, count);
      for (let i = 0; i < count; i++) {
        if (!Number.isFinite(values[i])) throw notFinite(formula, `at ${placeOf(mesh, first + i)}`);
        out[components * (first + i) + c] = values[i];
      }
    }
  }
  return out;
}

/** The cells at whose centre a formula is not 0; all of them without one. */
export function cellsInRegion(mesh: Mesh, region: Datum | undefined, field: string): Block[] {
  if (region === undefined) return mesh.blocks;
  const valueAt = pointData(mesh, region, field);
  const blocks = mesh.blocks.map((cells) =>
    filterCells(cells, (cell) => valueAt(centreOf(mesh.points, cornersOf(cells, cell)), 0) !== 0),
  );
  if (blocks.every(({ nodes }) => nodes.length === 0)) throw emptyRegion(field);
  return blocks;
}
