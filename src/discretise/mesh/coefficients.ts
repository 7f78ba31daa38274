// From a term's formulas to the values that its cells interpolate.
import { ownersOf } from '../../domain/mesh/facets.ts';
import { isQuadratic, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { isWithin, type Form, type Term } from '../../physics/term.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Formula } from '../../problem/formula.ts';
import { outOfRange } from '../checks.ts';
import { oneSidedLimit } from '../oneSided.ts';
import { probedPlaces, type Probe } from '../scales.ts';
import { atPoints, differsByCell, inCells, placeOf, variesWithinCells } from './data.ts';
import { KERNELS } from './forms.ts';
import { placedTerms } from './meshRoles.ts';
import { keepWithinRange } from './quadraticRange.ts';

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
  const quadratic = isQuadratic(cells);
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
