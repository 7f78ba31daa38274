// FETI-DP's subdomains with their corners. An interface is as wide as the logarithm of its jump.
import type { Interfaces } from '../../../results/interfaces.ts';
import type { JumpRecord } from '../../engine/solveNews.ts';
import { colourScale, share, type ColourScale } from '../colours.ts';
import { FIELDS } from '../fields.ts';
import { positionsOf } from './cuts.ts';
import { framed, type Framing } from '../../geometry/framing.ts';
import type { Lines, MeshPicture } from './meshPicture.ts';

export interface Seams {
  interfaces: Interfaces;
  jumps: JumpRecord;
  /** The least and the greatest of the iterations' largest jumps. */
  range: [number, number];
}

const WIDTHS = 8;
const [FEWEST_DECADES, MOST_DECADES] = [6, 14];
/** With more corners than this, lines and dots shrink to leave the subdomains visible. */
const ROOMY_CORNERS = 100;

function jumpScale([least, greatest]: Seams['range'], dark: boolean): ColourScale {
  const top = Math.ceil(Math.log10(greatest || 1));
  const decades = top - Math.ceil(Math.log10(least));
  const bottom = top - Math.min(MOST_DECADES, Math.max(FEWEST_DECADES, decades));
  return colourScale(FIELDS.jumps.label, Float64Array.of(bottom, top), false, dark);
}

/** `height` is that of the largest jump over the plane. */
export function withSubdomains(
  picture: MeshPicture,
  { interfaces, jumps, range }: Seams,
  framing: Framing,
  height: number,
  dark: boolean,
): MeshPicture {
  const scale = jumpScale(range, dark);
  const values = Float64Array.from(interfaces.jumpAt, (k) =>
    Math.max(scale.min, Math.log10(jumps.sizes[k] ?? 0)),
  );
  const positions = framed(framing, interfaces.ends);
  values.forEach((value, end) => (positions[3 * end + 2] += height * share(scale, value)));
  const byWidth = Array.from({ length: WIDTHS }, (): number[] => []);
  for (let end = 0; end < values.length; end += 2) {
    const size = share(scale, Math.max(values[end], values[end + 1]));
    byWidth[Math.round(size * (WIDTHS - 1))].push(end, end + 1);
  }
  const room = Math.min(1, Math.sqrt(ROOMY_CORNERS / interfaces.count));
  const lines = byWidth.map((ends, k): Lines => ({
    name: `jumps ${k}`,
    ends: positionsOf(positions, ends),
    colour: Float64Array.from(ends, (end) => values[end]),
    width: 1 + room * k,
  }));
  const corners = framed(framing, interfaces.corners);
  return {
    ...picture,
    scale,
    lines: [...picture.lines, ...lines.filter(({ ends }) => ends.length > 0)],
    dots: [{ kind: 'corner', positions: corners, size: Math.max(0.35, 1.3 * room) }],
    marks: ['corner'],
    notes: [`Iteration ${jumps.iteration}`],
  };
}
