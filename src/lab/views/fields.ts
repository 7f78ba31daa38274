import type { Frame } from '../../study/frames.ts';
import type { FieldName } from '../state/view.ts';

interface Field {
  label: string;
  signed?: boolean;
  /** Over the domain; or, for controls at vertices, at each of them. */
  values(frame: Frame): Float64Array | undefined;
  atControls?(frame: Frame): Float64Array | undefined;
}

export const FIELDS: Record<FieldName, Field> = {
  state: { label: 'State y', values: ({ state }) => state },
  target: { label: 'Target ȳ', values: ({ target }) => target },
  misfit: {
    label: 'Misfit y − ȳ',
    signed: true,
    values: ({ state, target }) => target?.map((value, i) => state[i] - value),
  },
  adjoint: { label: 'Adjoint p', signed: true, values: ({ adjoint }) => adjoint },
  control: {
    label: 'Controls u',
    values: ({ control }) => control,
    atControls: ({ atVertices }) => atVertices?.values,
  },
  multiplier: {
    label: 'Bound multipliers μ',
    signed: true,
    values: ({ multiplier }) => multiplier,
    atControls: ({ atVertices }) => atVertices?.multipliers,
  },
};
