// The control and the observations. Each is compiled in two goes: first what shapes the matrices, and later its data.
import { constantOf, type Coefficient } from '../physics/term.ts';
import { ProblemError } from '../problem/errors.ts';
import {
  isPointSource,
  type Bounds,
  type Control,
  type Data,
  type Datum,
} from '../problem/problem.ts';
import type { RecordingCompiler } from './compiler.ts';
import type { Actuator, Bound, Formulation, ObservedTerm, PlaceData, Site } from './formulation.ts';

export function boundOf(
  { components }: RecordingCompiler,
  { lower, upper }: Bounds,
  field: string,
): Bound {
  return {
    lower: lower === undefined ? undefined : components(lower, `${field}.lower`),
    upper: upper === undefined ? undefined : components(upper, `${field}.upper`),
  };
}

function smoothnessOf(
  { coefficient, faults }: RecordingCompiler,
  datum: Datum = 0,
  field: string,
): number {
  const { constant = NaN } = coefficient(datum, field).formula;
  if (!(constant >= 0))
    faults.push(
      new ProblemError(field, 'must be a number or a formula of parameters, and not negative.'),
    );
  return constant;
}

export function compileControl(compiler: RecordingCompiler): () => Formulation['control'] {
  const { problem, components, region } = compiler;
  const control: Control =
    problem.control.kind === 'none' ? { kind: 'actuators', shapes: [] } : problem.control;
  const cellwise = control.space === 'cellwise';
  const ofMatrices = {
    kind: control.kind as Formulation['control']['kind'],
    cellwise,
    region: region(control.region, 'control.region'),
    everyNode: control.kind === 'distributed' && !cellwise && control.region === undefined,
    actuators: control.shapes?.map((shape, k): Actuator => {
      const field = `control.shapes[${k}]`;
      return isPointSource(shape)
        ? { at: shape.at, field: `${field}.at`, direction: shape.direction ?? [1] }
        : { shape: components(shape, field) };
    }),
    smoothness: {
      space: smoothnessOf(compiler, control.smoothness?.space, 'control.smoothness.space'),
      time: smoothnessOf(compiler, control.smoothness?.time, 'control.smoothness.time'),
    },
  };
  const unlessZero = (key: 'reference' | 'price' | 'sparsity'): Coefficient[] | undefined => {
    const data = components(control[key] ?? 0, `control.${key}`);
    return data.every((each) => constantOf(each) === 0) ? undefined : data;
  };
  return () => ({
    ...ofMatrices,
    reference: unlessZero('reference'),
    price: unlessZero('price'),
    sparsity: unlessZero('sparsity'),
    bounds:
      (control.lower ?? control.upper ?? control.bounds) === undefined
        ? undefined
        : [
            boundOf(compiler, control, 'control'),
            ...(control.bounds ?? []).map((entry, k) => ({
              ...boundOf(compiler, entry, `control.bounds[${k}]`),
              boundary: { on: entry.on, field: `control.bounds[${k}].on` },
            })),
          ],
  });
}

/** A list has an entry for each place, unless it is one of the state's components. */
function placeData(
  { components }: RecordingCompiler,
  data: Data | Data[],
  field: string,
  isPair: boolean,
): PlaceData {
  const isOfPlaces = Array.isArray(data) && (!isPair || data.some((each) => Array.isArray(each)));
  return isOfPlaces
    ? data.map((each, k) => components(each, `${field}[${k}]`))
    : [components(data as Data, field)];
}

/** An observation at no point or vertex is left out: it adds nothing. */
export function compileObservations(
  compiler: RecordingCompiler,
  componentCount: number,
): () => ObservedTerm[] {
  const later = (compiler.problem.observations ?? []).flatMap((entry, k) => {
    const { on, at, target, price } = entry;
    if ((on ?? at)?.length === 0) return [];
    const field = `observations[${k}]`;
    const place: Site = {
      region: compiler.region(entry.region, `${field}.region`),
      boundary: on && { on, field: `${field}.on` },
      points: at?.map((position, i) => ({ at: position, field: `${field}.at[${i}]` })),
    };
    const weight = placeData(compiler, entry.weight ?? 1, `${field}.weight`, false);
    for (const [{ formula }] of weight)
      compiler.withoutTime(formula, 'a weight cannot change in time');
    const dataOf = (data: typeof target, key: string): PlaceData | undefined =>
      data === undefined
        ? undefined
        : placeData(compiler, data, `${field}.${key}`, componentCount > 1);
    return (): ObservedTerm => ({
      field,
      place,
      weight,
      target: dataOf(target, 'target'),
      price: dataOf(price, 'price'),
      flux: entry.flux === true,
      final: entry.when === 'final',
    });
  });
  return () => later.map((finish) => finish());
}
