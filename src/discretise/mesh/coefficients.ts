// From a term's formulas to the values that its cells interpolate.
import { ownersOf } from '../../domain/mesh/facets.ts';
import { cellCount, SHAPES, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { placesWhere } from '../../linalg/operator.ts';
import { isWithin, type Form, type Term } from '../../physics/term.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Formula } from '../../problem/formula.ts';
import { outOfRange } from '../checks.ts';
import { oneSidedLimit } from '../oneSided.ts';
import { probedPlaces, type Probe } from '../scales.ts';
import { atPoints, differsByCell, inCells, placeOf } from './data.ts';
import { KERNELS } from './forms.ts';
import { placedTerms } from './meshRoles.ts';

/** A constant, or a value for each of a term's samples. */
export type Sampled = number | Float64Array;

/** A term on one block of cells or facets. It is plain data, so that it can be sent to a worker. */
export interface SampledTerm {
  form: Form['name'];
  cells: Block;
  /** As the form's kernel takes them. */
  coefficients: Sampled[];
  /** The samples are the mesh's points. Otherwise each cell has its own, laid out as its nodes are. */
  shared: boolean;
}

/** A quadratic does not resolve a formula if it misses it by this share of its range in the cell. */
const MISS = 0.05;
/** For a continuous formula the miss must also be this share of its size, as it is not near a flat zero. */
const NOTICEABLE = 1e-3;

export function sampleAt(values: Sampled, sample: number): number {
  return typeof values === 'number' ? values : values[sample];
}

/** A coefficient's value at entry k of the cells' nodes. */
export function valueAtNode(
  { cells, coefficients, shared }: SampledTerm,
  coefficient: number,
  k: number,
): number {
  return sampleAt(coefficients[coefficient], shared ? cells.nodes[k] : k);
}

export function varies({ coefficients }: SampledTerm): boolean {
  return coefficients.some((values) => typeof values !== 'number');
}

/** Adds to `probes`, if they are given. */
export function sampleTerms(mesh: Mesh, terms: Term[], t: number, probes?: Probe[]): SampledTerm[] {
  return placedTerms(mesh, terms).flatMap(({ term, blocks }) =>
    blocks.map((cells) => {
      const sampled = sampleTerm(mesh, term, cells, t);
      checkValues(mesh, term, sampled);
      const places = probedPlaces(varies(sampled) ? cells.nodes.length : 1);
      probes?.push({
        term,
        values: places.map((k) => term.coefficients.map((_, c) => valueAtNode(sampled, c, k))),
      });
      const { convert } = KERNELS[term.form.name];
      return convert ? { ...sampled, coefficients: convert(sampled.coefficients) } : sampled;
    }),
  );
}

function sampleTerm(
  mesh: Mesh,
  { form, boundary, coefficients }: Term,
  cells: Block,
  t: number,
): SampledTerm {
  const formulas = coefficients.map(({ formula }) => formula);
  const quadratic = cells.size > SHAPES[cells.shape].corners.length;
  const shared =
    !boundary &&
    !quadratic &&
    !formulas.some((formula) => formula.mayJump || differsByCell(formula));
  const values = formulas.map(
    (formula) =>
      formula.constant ??
      (shared ? atPoints(mesh, formula, t) : limitsInCells(mesh, formula, cells, t)),
  );
  if (quadratic) keepWithinRange(mesh, formulas, values, cells, t);
  return { form: form.name, cells, coefficients: values, shared };
}

function variesWithinCells({ variables, columns }: Formula): boolean {
  return (
    ['x', 'y', 'z'].some((name) => variables.has(name)) || columns.some(({ on }) => on === 'points')
  );
}

/** At each cell's nodes, from the cell's own side of any jump. */
function limitsInCells(mesh: Mesh, formula: Formula, cells: Block, t: number): Float64Array {
  const values = inCells(mesh, formula, cells, t);
  if (!formula.mayJump || !variesWithinCells(formula)) return values;
  const [near, further] = [1, 2].map((steps) =>
    inCells(mesh, formula, cells, t, { steps, lenient: true }),
  );
  for (let k = 0; k < values.length; k++) values[k] = oneSidedLimit(values[k], near[k], further[k]);
  return values;
}

/**
 * Where a quadratic would leave the range of its values and the formula does not, the values are taken as the
 * coefficients of Bernstein polynomials. It is then a weighted mean of them everywhere, and a linear function is
 * left as it is. All of a term's coefficients are treated alike, so that a matrix stays positive definite.
 */
function keepWithinRange(
  mesh: Mesh,
  formulas: Formula[],
  sampled: Sampled[],
  cells: Block,
  t: number,
): void {
  const { corners, edges } = SHAPES[cells.shape];
  const { size } = cells;
  // A quarter of the way along each edge, from either end.
  const halves = edges.flatMap(([a, b], edge) =>
    [
      [a, b],
      [b, a],
    ].map(([from, to]) => ({ from, to, middle: corners.length + edge })),
  );
  const places = halves.map(({ from, to }) =>
    corners.map((_, corner) => (corner === from ? 3 : Number(corner === to))),
  );
  const overshoots = new Uint8Array(cellCount([cells]));
  formulas.forEach((formula, c) => {
    if (!variesWithinCells(formula)) return;
    const exact = inCells(mesh, formula, cells, t, { places, steps: 1, lenient: true });
    for (let cell = 0; cell < overshoots.length; cell++) {
      const values = (sampled[c] as Float64Array).subarray(size * cell, size * (cell + 1));
      const least = Math.min(...values);
      const most = Math.max(...values);
      const allowed = Math.max(
        MISS * (most - least),
        formula.mayJump ? 0 : NOTICEABLE * Math.max(most, -least),
      );
      let leaves = false;
      let misses = false;
      halves.forEach(({ from, to, middle }, k) => {
        const bernstein = 2 * values[middle] - (values[from] + values[to]) / 2;
        const interpolated = (3 * values[from] + 6 * values[middle] - values[to]) / 8;
        leaves ||= bernstein < least || bernstein > most;
        misses ||= !(Math.abs(interpolated - exact[halves.length * cell + k]) <= allowed);
      });
      if (leaves && misses) overshoots[cell] = 1;
    }
  });
  for (const values of sampled.filter((each) => typeof each !== 'number')) {
    for (const cell of placesWhere(overshoots.length, (each) => overshoots[each])) {
      edges.forEach(([a, b], edge) => {
        const middle = size * cell + corners.length + edge;
        values[middle] =
          (values[size * cell + a] + values[size * cell + b]) / 4 + values[middle] / 2;
      });
    }
  }
}

function checkValues(mesh: Mesh, term: Term, sampled: SampledTerm): void {
  const { cells, coefficients, shared } = sampled;
  const placeOfSample = (sample: number): string => {
    if (!varies(sampled)) return '';
    const listed = shared
      ? undefined
      : mesh.columns?.listedCells?.[ownersOf(mesh, cells)[Math.floor(sample / cells.size)]];
    return ` at ${placeOf(mesh, shared ? sample : cells.nodes[sample])}${listed === undefined ? '' : ` in cell ${listed}`}`;
  };
  const count = !varies(sampled) ? 1 : shared ? mesh.points.length / 3 : cells.nodes.length;
  term.coefficients.forEach(({ formula, range }, c) => {
    for (let sample = 0; range && sample < count; sample++) {
      const value = sampleAt(coefficients[c], sample);
      if (!isWithin(range, value)) throw outOfRange(formula, range, value, placeOfSample(sample));
    }
  });
  const { fault } = KERNELS[sampled.form];
  for (let sample = 0; fault && sample < count; sample++) {
    const reason = fault(
      coefficients.map((values) => sampleAt(values, sample)),
      mesh.space,
    );
    const field = term.coefficients[0].formula.field;
    if (reason)
      throw new ProblemError(
        field.replace(/\[.*/, ''),
        `${reason}${reason.startsWith('must') ? '' : placeOfSample(sample)}.`,
      );
  }
}
