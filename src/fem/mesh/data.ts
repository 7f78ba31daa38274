import { centreOf, cornersOf, filterCells, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { describePlace, ProblemError } from '../../problem/errors.ts';
import { compileFormula, type Datum } from '../../problem/formula.ts';
import { emptyRegion, notFinite } from '../checks.ts';

export function placeOf({ points, space }: Mesh, node: number): string {
  return describePlace(points.subarray(3 * node, 3 * node + space));
}

/** A datum as a function of the point whose coordinates start at `at` in a list. */
export function pointData(
  mesh: Mesh,
  datum: Datum,
  field: string,
): (coordinates: ArrayLike<number>, at: number) => number {
  const formula = compileFormula(datum, field);
  if (formula.variables.has('s'))
    throw new ProblemError(field, 's runs along the edges of a graph; a mesh has x, y and z.');
  const point = { x: 0, y: 0, z: 0, t: 0, s: 0 };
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

export function nodalData(
  mesh: Mesh,
  datum: Datum,
  field: string,
  out: Float64Array = new Float64Array(mesh.points.length / 3),
): Float64Array {
  const valueAt = pointData(mesh, datum, field);
  for (let node = 0; node < out.length; node++) out[node] = valueAt(mesh.points, 3 * node);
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
