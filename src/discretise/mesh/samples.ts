// The values from which a mesh's coefficients are interpolated. Each point has one sample of every
// coefficient, which its cells share. A cell that needs another value there, because a coefficient jumps,
// gets a sample of its own.
import { SHAPES, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { concatenate } from '../../linalg/groups.ts';
import { compileFormula, type Datum, type Formula } from '../../problem/formula.ts';
import { CellProbe } from './cellProbe.ts';
import { nodalData } from './data.ts';

/** A constant, or a value for each sample. */
export type Sampled = number | Float64Array;

export interface Samples {
  /** Of each datum. The first samples are those of the mesh's points, in their order. */
  values: Sampled[];
  /** By the cells' number of nodes: each cell's samples, laid out as its nodes are. */
  ofCells: Record<number, Int32Array>;
  /** The point of each further sample. */
  furtherPoints: number[];
}

export function sampleAt(values: Sampled, sample: number): number {
  return typeof values === 'number' ? values : values[sample];
}

export function pointOfSample(
  { points }: Mesh,
  { furtherPoints }: Samples,
  sample: number,
): number {
  const pointCount = points.length / 3;
  return sample < pointCount ? sample : furtherPoints[sample - pointCount];
}

export function sampleCoefficients(mesh: Mesh, data: [Datum, field: string][], t: number): Samples {
  const samples: Samples = { values: [], ofCells: {}, furtherPoints: [] };
  const varying: Varying[] = [];
  for (const [datum, field] of data) {
    const values =
      typeof datum === 'number' ? datum : nodalData({ mesh, components: 1 }, datum, field, t);
    if (typeof values !== 'number') {
      const formula = compileFormula(datum, field);
      varying.push({ place: samples.values.length, formula, atPoints: values, further: [] });
    }
    samples.values.push(values);
  }
  for (const cells of mesh.blocks)
    samples.ofCells[cells.size] = sampleCells(mesh, cells, varying, t, samples.furtherPoints);
  for (const { place, atPoints, further } of varying)
    if (further.length > 0)
      samples.values[place] = concatenate(Float64Array, [atPoints, Float64Array.from(further)]);
  return samples;
}

interface Varying {
  /** Its place among the data. */
  place: number;
  formula: Formula;
  atPoints: Float64Array;
  further: number[];
}

function sampleCells(
  mesh: Mesh,
  cells: Block,
  varying: Varying[],
  t: number,
  furtherPoints: number[],
): Int32Array {
  const { size, nodes } = cells;
  const quadratic = size > SHAPES[cells.shape].corners.length;
  if (!varying.some(({ formula }) => quadratic || formula.mayJump)) return nodes;

  const ofCells = nodes.slice();
  const probe = new CellProbe(mesh, cells, t);
  const local = varying.map(() => new Float64Array(size));
  for (let first = 0; first < nodes.length; first += size) {
    probe.moveTo(first);
    let overshoots = false;
    varying.forEach(({ formula, atPoints }, k) => {
      for (let i = 0; i < size; i++) local[k][i] = atPoints[nodes[first + i]];
      if (formula.mayJump) probe.takeLimits(formula, local[k]);
      overshoots ||= quadratic && probe.overshoots(formula, local[k]);
    });
    // All are treated alike, so that a diffusion matrix stays positive definite.
    if (overshoots) local.forEach(keepWithinRange);
    for (let i = 0; i < size; i++) {
      const point = nodes[first + i];
      if (varying.every(({ atPoints }, k) => local[k][i] === atPoints[point])) continue;
      ofCells[first + i] = mesh.points.length / 3 + furtherPoints.length;
      furtherPoints.push(point);
      varying.forEach(({ further }, k) => further.push(local[k][i]));
    }
  }
  return ofCells;
}

/**
 * Takes a quadratic triangle's values as the coefficients of Bernstein polynomials. The quadratic is then
 * a weighted mean of them everywhere, and a linear function is left as it is.
 */
function keepWithinRange(values: Float64Array): void {
  SHAPES.triangle.edges.forEach(([a, b], edge) => {
    values[3 + edge] = (values[a] + values[b]) / 4 + values[3 + edge] / 2;
  });
}
