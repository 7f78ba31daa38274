import type { Column } from '../edits/columns.ts';
import { colourScale, type ColourScale } from './colours.ts';

/** A legend has room for so much of a name. */
const MOST_CHARACTERS = 28;

const twoTone = (outside: string, inside: string): string[] =>
  Array.from({ length: 96 }, (_, k) => (k < 48 ? outside : inside));
const REGION_SHADES = { light: twoTone('#c9d1da', '#e668b3'), dark: twoTone('#4a5665', '#e668b3') };

/** Nothing, if all values are missing. */
export function columnScale(
  { on, name }: Column,
  values: Float64Array,
  dark: boolean,
): ColourScale | undefined {
  if (values.every(Number.isNaN)) return undefined;
  const letters = [...name];
  const label =
    letters.length > MOST_CHARACTERS ? `${letters.slice(0, MOST_CHARACTERS - 1).join('')}…` : name;
  if (on !== 'region') return colourScale(label, values, false, dark);
  // A region has two values, and so two colours.
  const scale = colourScale(label, Float64Array.of(0, 1), false, dark);
  return { ...scale, shades: dark ? REGION_SHADES.dark : REGION_SHADES.light, ticks: [0, 1] };
}
