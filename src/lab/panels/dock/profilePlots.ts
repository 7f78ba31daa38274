import type { Profile } from '../../../results/profiles.ts';
import { formatNumber } from '../../../formats/table.ts';
import type { FieldName } from '../../state/view.ts';
import { FIELDS } from '../../views/fields.ts';
import type { PlotSpec } from '../../views/plotSpec.ts';

export const OVER_TIME = ['state', 'target', 'misfit', 'adjoint'] as const satisfies FieldName[];
export type FieldOverTime = (typeof OVER_TIME)[number];

/** `along` is the distance axis's title, and `note` says which component or time this is. */
export function statePlot(profile: Profile, along: string, note?: string): PlotSpec {
  const { distance, state, target, time } = profile;
  return {
    name: note ? `State profile, ${note}` : 'State profile',
    x: { title: along },
    y: {
      title: [note, time > 0 && `t = ${formatNumber(time)}`].filter(Boolean).join(', ') || 'Value',
    },
    series: [
      { name: 'State y', x: distance, y: state },
      { name: 'Target ȳ', x: distance, y: target, style: 'dashed' },
    ],
  };
}

export function adjointPlot({ distance, adjoint }: Profile, along: string): PlotSpec {
  return {
    name: 'Adjoint profile',
    x: { title: along },
    y: { title: 'Adjoint p' },
    series: [{ name: 'Adjoint p', x: distance, y: adjoint, colour: 2 }],
  };
}

/** `profiles` are those of one component, in order of time. */
export function spaceTimePlot(profiles: Profile[], field: FieldOverTime, note?: string): PlotSpec {
  const { distance } = profiles[0];
  // Where two edges of a path meet, the distance comes twice.
  const places = [...distance.keys()].filter((k) => k === 0 || distance[k] > distance[k - 1]);
  const valueOf = (profile: Profile, k: number): number =>
    field === 'misfit' ? profile.state[k] - profile.target[k] : profile[field][k];
  const { label, signed } = FIELDS[field];
  return {
    name: note ? `Space and time, ${note}` : 'Space and time',
    x: { title: 'Time t' },
    y: { title: 'Distance' },
    series: [],
    sheet: {
      label: note ? `${label}, ${note}` : label,
      signed,
      x: profiles.map(({ time }) => time),
      y: places.map((k) => distance[k]),
      rows: places.map((k) => profiles.map((profile) => valueOf(profile, k))),
    },
  };
}
