// A pinned answer beside the present one.
import type { Frame } from '../../results/frames.ts';
import type { FieldName } from '../state/view.ts';
import { FIELDS, scaleOf } from './fields.ts';
import { sameSheet } from './unchanged.ts';

export const [PINNED, DIFFERENCE] = ['Pinned', 'Now − pinned'];

export interface ComparedView {
  title: string;
  field: FieldName;
  frame?: Frame;
  /** The frame with which it shares its colour scale. */
  peer?: Frame;
}

/** A graph's values with another number of samples along each edge. */
function resampled(values: Float64Array, from: number, to: number): Float64Array {
  return new Float64Array((values.length / (from + 1)) * (to + 1)).map((_, k) => {
    const along = ((k % (to + 1)) * from) / to;
    const before = Math.min(Math.floor(along), from - 1);
    const at = Math.floor(k / (to + 1)) * (from + 1) + before;
    return values[at] + (along - before) * (values[at + 1] - values[at]);
  });
}

function difference(now: Frame, pinned: Frame, field: FieldName): Frame | undefined {
  const { samples, sheet, time } = now;
  if (sheet && !sameSheet(sheet, pinned.sheet!)) return undefined;
  const [own, earlier] = [now, pinned].map((frame) => FIELDS[field].values(frame)!);
  const matched = sheet ? earlier : resampled(earlier, pinned.samples, samples);
  const label = scaleOf(field, now, false)!.label.replace(/^\p{Lu}(?!on )/u, (first) =>
    first.toLowerCase(),
  );
  return {
    samples,
    sheet,
    time,
    state: own.map((value, k) => value - matched[k]),
    changeOf: label,
  };
}

/** Of the chosen field, or of the state if either answer lacks that. Two graphs must have the same edges. */
export function comparedViews(
  now: Frame | undefined,
  pinned: Frame,
  chosen: FieldName,
): ComparedView[] {
  const isInBoth =
    chosen !== 'uncontrolled' &&
    [now, pinned].every((frame) => frame && FIELDS[chosen].values(frame));
  const field = isInBoth ? chosen : 'state';
  return [
    { title: PINNED, field, frame: pinned, peer: now },
    { title: 'Now', field, frame: now, peer: pinned },
    { title: DIFFERENCE, field: 'state', frame: now && difference(now, pinned, field) },
  ];
}
