// A formula's values on a mesh: at its points, or cell by cell.
import { ownersOf } from '../../domain/mesh/facets.ts';
import { filterCells, SHAPES, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { BATCH, batchKernels } from '../../kernels/batches.ts';
import type { Coefficient } from '../../physics/term.ts';
import { describePlace, ProblemError, quote } from '../../problem/errors.ts';
import { columnOf, formulaError, newPoints, type Formula } from '../../problem/formula.ts';
import { emptyRegion, notFinite } from '../checks.ts';
import { stepInwards } from '../oneSided.ts';

/** A mesh on which the state has so many components. Component c of point v is node v × components + c. */
export interface Field {
  mesh: Mesh;
  components: number;
}

/** Places in a cell, each as whole weights of the cell's nodes. */
type InCell = number[][];

export interface Where {
  /** By default the nodes themselves. */
  places?: InCell;
  /** So many short steps from there towards the centre; see `stepInwards`. */
  steps?: number;
  /** A value that is not finite is handed on, rather than refused. */
  lenient?: boolean;
}

const batch = newPoints();

export function placeOf({ points, space }: Mesh, point: number): string {
  return describePlace(points.subarray(3 * point, 3 * point + space));
}

/** It may then have several values at one point. */
export function differsByCell({ columns }: Formula): boolean {
  return columns.some(({ on }) => on === 'cells');
}

export function variesWithinCells({ variables, columns }: Formula): boolean {
  return (
    ['x', 'y', 'z'].some((name) => variables.has(name)) || columns.some(({ on }) => on === 'points')
  );
}

/** The arrays that a formula's variables come from, each with its array in the batch. */
interface Input {
  values: Float64Array;
  stride: number;
  byCell: boolean;
  into: Float64Array;
}

function inputsOf(mesh: Mesh, formula: Formula, t: number): Input[] {
  if (formula.variables.has('s'))
    throw new ProblemError(
      formula.field,
      's runs along the edges of a graph; a mesh has x, y and z.',
    );
  batch.t.fill(t);
  const coordinates = [batch.x, batch.y, batch.z].map((into, axis) => ({
    values: mesh.points.subarray(axis),
    stride: 3,
    byCell: false,
    into,
  }));
  const columns = formula.columns.map(({ name, on }, k) => {
    const values = mesh.columns?.[on as 'points' | 'cells'].get(name);
    if (!values) throw formulaError(formula, `uses ${quote(name)}, which this mesh does not have`);
    return { values, stride: 1, byCell: on === 'cells', into: columnOf(batch, k) };
  });
  return [...coordinates, ...columns];
}

/** Evaluates the batch, whose inputs are filled in. */
function evaluate(mesh: Mesh, formula: Formula, count: number, lenient = false): Float64Array {
  const values = formula.evaluateBatch(batch, count);
  if (lenient || batchKernels.isBelow(values.byteOffset, count, Infinity)) return values;
  for (let i = 0; i < count; i++) {
    if (Number.isFinite(values[i])) continue;
    const place = describePlace([batch.x[i], batch.y[i], batch.z[i]].slice(0, mesh.space));
    throw notFinite(
      formula,
      `at ${place}`,
      batch.columns.map((column) => column[i]),
    );
  }
  return values;
}

/** Writes to every `stride`-th entry. Where a formula differs by cell, a point gets the mean of its cells. */
export function atPoints(
  mesh: Mesh,
  formula: Formula,
  t: number,
  out: Float64Array = new Float64Array(mesh.points.length / 3),
  stride = 1,
): Float64Array {
  const pointCount = mesh.points.length / 3;
  if (formula.constant !== undefined && stride === 1) return out.fill(formula.constant);
  if (differsByCell(formula)) {
    meanOverCells(mesh, formula, t).forEach((value, point) => (out[stride * point] = value));
    return out;
  }
  const inputs = inputsOf(mesh, formula, t);
  for (let first = 0; first < pointCount; first += BATCH) {
    const count = Math.min(BATCH, pointCount - first);
    for (const { values, stride: step, into } of inputs)
      for (let i = 0; i < count; i++) into[i] = values[step * (first + i)];
    const values = evaluate(mesh, formula, count);
    for (let i = 0; i < count; i++) out[stride * (first + i)] = values[i];
  }
  return out;
}

function meanOverCells(mesh: Mesh, formula: Formula, t: number): Float64Array {
  const sums = new Float64Array(mesh.points.length / 3);
  const counts = new Float64Array(sums.length);
  for (const cells of mesh.blocks) {
    inCells(mesh, formula, cells, t, { lenient: true }).forEach((value, k) => {
      if (!Number.isFinite(value)) return;
      sums[cells.nodes[k]] += value;
      counts[cells.nodes[k]]++;
    });
  }
  return sums.map((sum, point) => sum / counts[point]);
}

/** A field's value at each node, from a coefficient for each component. */
export function nodalData(
  { mesh, components }: Field,
  coefficients: Coefficient[],
  t: number,
  out: Float64Array = new Float64Array((components * mesh.points.length) / 3),
): Float64Array {
  coefficients.forEach(({ formula }, c) => atPoints(mesh, formula, t, out.subarray(c), components));
  return out;
}

/** The values at some places in each of some cells or facets, cell after cell. */
export function inCells(
  mesh: Mesh,
  formula: Formula,
  cells: Block,
  t: number,
  { places, steps = 0, lenient }: Where = {},
): Float64Array {
  const { size, nodes } = cells;
  const count = nodes.length / size;
  const each = places?.length ?? size;
  const out = new Float64Array(count * each);
  if (formula.constant !== undefined) return out.fill(formula.constant);
  const inputs = inputsOf(mesh, formula, t);
  const owners = differsByCell(formula) ? ownersOf(mesh, cells) : undefined;
  const cellsAtOnce = Math.floor(BATCH / each);
  const own = new Float64Array(size);

  for (let firstCell = 0; firstCell < count; firstCell += cellsAtOnce) {
    const endCell = Math.min(count, firstCell + cellsAtOnce);
    for (let cell = firstCell, at = 0; cell < endCell; cell++, at += each) {
      const share = steps && steps * stepOfCell(mesh.points, nodes, size * cell, size);
      for (const { values, stride, byCell, into } of inputs) {
        if (byCell) {
          into.fill(values[owners![cell]], at, at + each);
          continue;
        }
        let centre = 0;
        for (let i = 0; i < size; i++) {
          own[i] = values[stride * nodes[size * cell + i]];
          centre += own[i] / size;
        }
        for (let k = 0; k < each; k++) {
          const value = places ? weightedMean(own, places[k]) : own[k];
          into[at + k] = share ? value + share * (centre - value) : value;
        }
      }
    }
    const filled = (endCell - firstCell) * each;
    out.set(evaluate(mesh, formula, filled, lenient).subarray(0, filled), firstCell * each);
  }
  return out;
}

function weightedMean(values: Float64Array, weights: number[]): number {
  let sum = 0;
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i] * values[i];
    total += weights[i];
  }
  return sum / total;
}

function stepOfCell(points: Float64Array, nodes: Int32Array, first: number, size: number): number {
  let reach = 0;
  let extent = 0;
  for (let k = first; k < first + size; k++) {
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = points[3 * nodes[k] + axis];
      reach = Math.max(reach, Math.abs(coordinate));
      extent = Math.max(extent, Math.abs(coordinate - points[3 * nodes[first] + axis]));
    }
  }
  return stepInwards(reach, extent / size);
}

export function atCentres(mesh: Mesh, formula: Formula, cells: Block, t: number): Float64Array {
  return inCells(mesh, formula, cells, t, { places: [SHAPES[cells.shape].corners.map(() => 1)] });
}

/** The cells at whose centre a formula is not 0; all of them without one. */
export function cellsInRegion(mesh: Mesh, region: Formula | undefined): Block[] {
  if (!region) return mesh.blocks;
  const blocks = mesh.blocks.map((cells) => {
    const inside = atCentres(mesh, region, cells, 0);
    const owners = ownersOf(mesh, cells).filter((_, cell) => inside[cell] !== 0);
    return { ...filterCells(cells, (cell) => inside[cell] !== 0), owners };
  });
  if (blocks.every(({ nodes }) => nodes.length === 0)) throw emptyRegion(region.field);
  return blocks;
}
