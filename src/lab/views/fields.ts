import { formatNumber } from '../../formats/table.ts';
import { compile } from '../../formulation/compile.ts';
import { isUncontrolled, termOf, type Formulation } from '../../formulation/formulation.ts';
import { FORMS } from '../../physics/term.ts';
import type { Problem } from '../../problem/problem.ts';
import { lengthsOf, type Film, type Frame } from '../../results/frames.ts';
import type { FieldName } from '../state/view.ts';
import { colourScale, extremes, type ColourScale } from './colours.ts';

interface Field {
  label: string;
  /** What it is called where it is the length of a vector. */
  lengthLabel?: string;
  signed?: boolean;
  /** Which problems have it; all, if this is left out. */
  suits?(formulation: Formulation): boolean;
  /** Over the domain; or, for controls at vertices, at each of them. */
  values(frame: Frame): Float64Array | undefined;
  atControls?(frame: Frame): Float64Array | undefined;
}

function misfit({ state, target }: Partial<Frame>): Float64Array | undefined {
  return target?.map((value, i) => state![i] - value);
}

export const FIELDS: Record<FieldName, Field> = {
  state: { label: 'State y', lengthLabel: 'State |y|', values: ({ state }) => state },
  target: {
    label: 'Target ȳ',
    lengthLabel: 'Target |ȳ|',
    suits: ({ observation }) => observation.tracked,
    values: ({ target }) => target,
  },
  misfit: {
    label: 'Misfit y − ȳ',
    lengthLabel: 'Misfit |y − ȳ|',
    suits: ({ observation }) => observation.tracked,
    signed: true,
    values: (frame) => (frame.vectors ? lengthsOf(misfit(frame.vectors)!) : misfit(frame)),
  },
  adjoint: {
    label: 'Adjoint p',
    lengthLabel: 'Adjoint |p|',
    signed: true,
    values: ({ adjoint }) => adjoint,
  },
  control: {
    label: 'Controls u',
    lengthLabel: 'Controls |u|',
    // Point sources have no field.
    suits: ({ control }) => control.actuators?.some((actuator) => 'shape' in actuator) ?? true,
    values: ({ control }) => control,
    atControls: ({ atVertices }) => atVertices?.values,
  },
  multiplier: {
    label: 'Bound multipliers μ',
    signed: true,
    suits: ({ control }) => control.bounds !== undefined && !control.actuators,
    values: ({ multiplier }) => multiplier,
    atControls: ({ atVertices }) => atVertices?.multipliers,
  },
  stateMultiplier: {
    label: 'State multiplier λ',
    signed: true,
    suits: ({ stateBounds }) => stateBounds !== undefined,
    values: ({ stateMultiplier }) => stateMultiplier,
  },
  stress: {
    label: 'Von Mises stress',
    suits: (formulation) => termOf(formulation, FORMS.strain) !== undefined,
    values: ({ stress }) => stress,
  },
  pressure: {
    label: 'Pressure π',
    signed: true,
    suits: ({ physics }) => Boolean(physics.hasPressure),
    values: ({ pressure }) => pressure,
  },
  // It is the state of another frame.
  uncontrolled: {
    label: 'Without control',
    lengthLabel: 'State |y|',
    suits: (formulation) =>
      Boolean(formulation.physics.hasPressure) && !isUncontrolled(formulation),
    values: ({ state }) => state,
  },
  error: { label: 'Estimated error of y', values: ({ error }) => error },
  jumps: {
    label: 'log₁₀ of the jump',
    suits: ({ domain, problem }) =>
      domain.kind !== 'graph' && problem.solver?.method?.toLowerCase() === 'feti-dp',
    values: () => undefined,
  },
};

export function hasField(problem: Problem, name: FieldName): boolean {
  return FIELDS[name].suits?.(compile(problem)) ?? true;
}

/** A field counts as having both signs if the weaker reaches this share of the stronger. */
const WEAKER_SIGN = 0.1;

function hasBothSigns(extent: Float64Array): boolean {
  const [min, max] = extremes(extent);
  return Math.min(-min, max) > WEAKER_SIGN * Math.max(-min, max);
}

const filmExtents = new WeakMap<Film, Map<FieldName, Float64Array>>();

/** A field's least and greatest value, over all the frames of a film. */
export function extentOf(name: FieldName, frame: Frame): Float64Array | undefined {
  const { film } = frame;
  const known = film && filmExtents.get(film)?.get(name);
  if (known) return known;
  const ends = (film?.frames ?? [frame]).flatMap((member) => {
    const values = FIELDS[name].values(member) ?? FIELDS[name].atControls?.(member);
    return values ? extremes(values) : [];
  });
  if (ends.length === 0) return undefined;
  const extent = Float64Array.from(extremes(ends));
  if (film) filmExtents.set(film, (filmExtents.get(film) ?? new Map()).set(name, extent));
  return extent;
}

/** The scale also covers the `peer`, a frame that is shown beside this one. */
export function scaleOf(
  name: FieldName,
  frame: Frame,
  dark: boolean,
  peer?: Frame,
): ColourScale | undefined {
  const { label, lengthLabel, signed = false } = FIELDS[name];
  const own = extentOf(name, frame);
  if (!own) return undefined;
  const extent = peer ? Float64Array.of(...own, ...extentOf(name, peer)!) : own;
  if (frame.changeOf) return colourScale(`Change of ${frame.changeOf}`, extent, true, dark);
  if (!frame.vectors || !lengthLabel)
    return colourScale(label, extent, signed || hasBothSigns(extent), dark);
  return colourScale(
    frame.pressure ? lengthLabel.replace('State', 'Speed') : lengthLabel,
    extent,
    false,
    dark,
  );
}

/** What a printed picture must say of its frame. */
export function timeNotes(frame?: Frame): string[] {
  return frame?.film ? [`t = ${formatNumber(frame.time)}`] : [];
}
