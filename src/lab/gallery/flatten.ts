// From pieces in space to a flat sketch.
import { between, cross, type Vector } from '../../linalg/vector3.ts';

/** Cells are quartered until there are this many, so that flat colours look smooth. */
const FEWEST_POLYGONS = 3000;
const [AZIMUTH, ELEVATION] = [0.5, 0.6];

/** Coordinates are x and y in a row, with y upwards. */
export interface Sketch {
  label: string;
  /** Pieces are segments or polygons, from the back to the front. */
  corners: number;
  pieces: Float32Array;
  /** For each piece; NaN where there is no value. */
  values: Float64Array;
  /** For each piece, how far it is turned from the light, from 0 to 1. */
  shadows: Float32Array;
  /** Segments for the domain at rest, and the places of vertex controls. */
  outline: Float32Array;
  dots: Float32Array;
}

/** x, y, z and the field's value. */
export type Corner = number[];

export interface Scene {
  pieces: Corner[][];
  outline: Corner[][];
  dots?: Corner[];
  oblique: boolean;
}

function mean(corners: Corner[]): Corner {
  return corners[0].map(
    (_, k) => corners.reduce((sum, corner) => sum + corner[k], 0) / corners.length,
  );
}

function quartered(corners: Corner[]): Corner[][] {
  const middles = corners.map((corner, k) => mean([corner, corners[(k + 1) % corners.length]]));
  const inner = corners.length === 4 ? [mean(corners)] : [];
  const parts = corners.map((corner, k) => [corner, middles[k], ...inner, middles.at(k - 1)!]);
  return corners.length === 4 ? parts : [...parts, middles];
}

/** To the right, upwards, and away from the eye. */
function seenObliquely([x, y, z]: Corner): Vector {
  const right = x * Math.cos(AZIMUTH) + y * Math.sin(AZIMUTH);
  const away = y * Math.cos(AZIMUTH) - x * Math.sin(AZIMUTH);
  const [sine, cosine] = [Math.sin(ELEVATION), Math.cos(ELEVATION)];
  return [right, away * sine + z * cosine, away * cosine - z * sine];
}

function shadowOf([a, b, c]: Corner[]): number {
  if (!c) return 0;
  const [x, y, z] = cross(between(a, b), between(a, c));
  return (Math.abs(x) + 0.5 * Math.abs(y)) / Math.hypot(x, y, z) / 1.2;
}

export function flatten({ pieces, outline, dots = [], oblique }: Scene, label: string): Sketch {
  const corners = pieces[0].length;
  while (corners > 2 && pieces.length < FEWEST_POLYGONS) pieces = pieces.flatMap(quartered);
  const see = oblique ? seenObliquely : (corner: Corner): Vector => corner;
  const drawn = pieces
    .map((piece) => ({ piece, centre: mean(piece) }))
    // From above, the highest values go on top.
    .map((one) => ({ ...one, depth: oblique ? see(one.centre)[2] : -one.centre[3] }))
    .sort((a, b) => b.depth - a.depth);
  const flat = (list: Corner[]): Float32Array =>
    Float32Array.from(list.flatMap((corner) => see(corner).slice(0, 2)));
  return {
    label,
    corners,
    pieces: flat(drawn.flatMap(({ piece }) => piece)),
    values: Float64Array.from(drawn, ({ centre }) => centre[3]),
    shadows: Float32Array.from(drawn, ({ piece }) => shadowOf(piece)),
    outline: flat(outline.flat()),
    dots: flat(dots),
  };
}
