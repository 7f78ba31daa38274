import { interpolateCividis, interpolateInferno, interpolateViridis } from 'd3-scale-chromatic';
import { roundStep } from '../geometry/roundStep.ts';
import type { Colourings } from '../state/viewing.ts';

const SHADES = 96;

export interface ColourScale {
  label: string;
  min: number;
  max: number;
  /** As #rrggbb, from min to max. */
  shades: string[];
  /** Zero lies in the middle. */
  signed?: boolean;
  log?: boolean;
  /** The values to write along it, in place of round ones. */
  ticks?: number[];
}

export interface Palette {
  ink: string;
  paper: string;
  faint: string;
  grid: string;
  selected: string;
}

export const LIGHT: Palette = {
  ink: '#1d2733',
  paper: '#ffffff',
  faint: '#9aa5b1',
  grid: '#e4e8ed',
  selected: '#5bb8ff',
};
export const DARK: Palette = {
  ink: '#e4e9ef',
  paper: '#171c23',
  faint: '#66727f',
  grid: '#2b333d',
  selected: '#3f8fd4',
};

/** Okabe and Ito's colours, which stay apart under colour blindness, and a few more. */
export const SERIES_COLOURS = [
  '#0b7fc2',
  '#e0701a',
  '#009e73',
  '#cc5fa0',
  '#b8960c',
  '#7a68d6',
  '#56b4e9',
  '#8a94a0',
  '#d43d3d',
  '#6b9b1e',
  '#a3663a',
  '#19b5b0',
  '#c08bf0',
];

const steps = (shade: (t: number) => string): string[] =>
  Array.from({ length: SHADES }, (_, k) => shade(k / (SHADES - 1)));

/** Red, green and blue of #rrggbb, from 0 to 255. */
export function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

function mix(a: number[], b: number[], t: number): string {
  const channels = a.map((value, k) => Math.round(value + t * (b[k] - value)));
  return `#${channels.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

/** From #rrggbb or rgb(r, g, b). */
function asHex(colour: string): string {
  return colour.startsWith('#') ? colour : mix(colour.match(/\d+/g)!.map(Number), [0, 0, 0], 0);
}

/** A colour in so much of the full light. */
export function dimmed(colour: string, light: number): string {
  return mix([0, 0, 0], channelsOf(colour), light);
}

// Thin lines must show on the paper: viridis loses the end that is nearest to it, and the signed
// map passes through grey instead of white.
const clearOfPaper = (shade: (t: number) => string): Record<'light' | 'dark', string[]> => ({
  light: steps((t) => asHex(shade(0.94 * t))),
  dark: steps((t) => asHex(shade(0.27 + 0.73 * t))),
});
const SEQUENTIAL = clearOfPaper(interpolateViridis);
const signed = (cold: number[], zero: number[], hot: number[]): string[] =>
  steps((t) => mix(zero, t < 0.5 ? cold : hot, Math.abs(2 * t - 1)));
const SIGNED = {
  light: signed([24, 84, 176], [196, 198, 202], [184, 24, 40]),
  dark: signed([96, 176, 255], [84, 90, 98], [255, 112, 96]),
};

const SHADES_OF = {
  viridis: SEQUENTIAL,
  diverging: SIGNED,
  inferno: clearOfPaper(interpolateInferno),
  cividis: clearOfPaper(interpolateCividis),
  grey: clearOfPaper((t) => mix([0, 0, 0], [225, 225, 225], t)),
};

/** A logarithmic scale whose values reach zero covers this share of the greatest. */
const LOG_DEPTH = 1e-4;

export function recoloured(
  scale: ColourScale | undefined,
  colourings: Colourings | undefined,
  dark: boolean,
): ColourScale | undefined {
  const chosen = scale && colourings?.get(scale.label);
  if (!chosen) return scale;
  const top = chosen.high ?? scale.max;
  const log = Boolean(chosen.log) && top > 0;
  const bottom = chosen.low ?? scale.min;
  const least = log && bottom <= 0 ? LOG_DEPTH * top : bottom;
  let [min, max] = [least, top];
  // One end may have been set beyond the field's other end, which then gives way.
  if (least >= top && chosen.low === undefined) min = top - Math.abs(top || 1) / 2;
  else if (least >= top) max = least + Math.abs(least || 1);
  const map = chosen.map ?? (log && scale.signed ? 'viridis' : undefined);
  if (!map) return { ...scale, min, max, log };
  return {
    ...scale,
    min,
    max,
    log,
    shades: SHADES_OF[map][dark ? 'dark' : 'light'],
    signed: map === 'diverging',
  };
}

/** NaN is passed over. */
export function extremes(values: ArrayLike<number>): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}

export function colourScale(
  label: string,
  values: Float64Array,
  isSigned: boolean,
  dark: boolean,
): ColourScale {
  let [min, max] = extremes(values);
  const size = Math.max(Math.abs(min), Math.abs(max)) || 1;
  if (isSigned) [min, max] = [-size, size];
  // Rounding must not be blown up into a picture.
  else if (max - min < 1e-9 * size) [min, max] = [min - size / 2, max + size / 2];
  const shades = (isSigned ? SIGNED : SEQUENTIAL)[dark ? 'dark' : 'light'];
  return { label, min, max, shades, signed: isSigned };
}

/** Where a value lies on the scale, from 0 to 1. */
export function share(
  { min, max, log }: Pick<ColourScale, 'min' | 'max' | 'log'>,
  value: number,
): number {
  const place = log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return Math.min(1, Math.max(0, place || 0));
}

export function valueAtShare({ min, max, log }: ColourScale, place: number): number {
  return log ? min * (max / min) ** place : min + place * (max - min);
}

/** How much a place on the scale stands out. Where lines cross in a plan, the one that does most is on top. */
export function prominence({ signed }: ColourScale, place: number): number {
  return signed ? Math.abs(2 * place - 1) : place;
}

export function shadeIndex(scale: ColourScale, value: number): number {
  return Math.round(share(scale, value) * (scale.shades.length - 1));
}

export function ticks({
  min,
  max,
  log,
  ticks: given,
}: Omit<ColourScale, 'label' | 'shades'>): number[] {
  if (given) return given;
  if (log && max >= 100 * min) {
    const [low, high] = [Math.ceil(Math.log10(min) - 1e-9), Math.floor(Math.log10(max) + 1e-9)];
    const stride = Math.ceil((high - low + 1) / 5);
    return Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, k) =>
      Number(`1e${low + k * stride}`),
    );
  }
  const step = roundStep((max - min) / 2.8);
  const first = Math.ceil(min / step);
  const count = Math.floor(max / step) - first + 1;
  return Array.from({ length: count > 0 && count < 20 ? count : 0 }, (_, k) =>
    Number(((first + k) * step).toPrecision(12)),
  );
}
