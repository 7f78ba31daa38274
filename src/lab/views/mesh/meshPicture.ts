// All that a view of a mesh draws, as plain data within the cube from -1 to 1.
import type { Sheet } from '../../../domain/mesh/sheet.ts';
import type { Frame } from '../../../study/frames.ts';
import type { Looks } from '../../state/meshView.ts';
import type { FieldName } from '../../state/view.ts';
import { colourScale, DARK, LIGHT, share, type ColourScale, type Palette } from '../colours.ts';
import { FIELDS } from '../fields.ts';
import { MARKS, type MarkKind } from '../marks.ts';
import { roundStep } from '../roundStep.ts';
import { contourLines, cutSolid, positionsOf, type Patch } from './cuts.ts';

export interface Lines {
  name: string;
  /** The ends of each segment. */
  ends: Float32Array;
  /** One colour, or the field's value at each end. */
  colour: string | Float64Array;
  /** In pixels; 0 for the thinnest line. */
  width: number;
  opacity?: number;
}

export interface MeshPicture {
  /** The triangles that have values, and those that have none. */
  patch: Patch;
  bare: Int32Array;
  shaded: boolean;
  lines: Lines[];
  dots: { kind: MarkKind; positions: Float32Array }[];
  /** The bounds whose active sets are marked. */
  held: MarkKind[];
  scale?: ColourScale;
  palette: Palette;
}

/** A mesh's place is `centre` + `radius` times the picture's; `reach` is half its size along each axis there. */
export interface Framing {
  centre: number[];
  radius: number;
  reach: number[];
}

export const SURFACE_HEIGHT = 0.9;
const CONTOURS = 14;
const MOST_DOTS = 350;

export function frameOf(points: ArrayLike<number>): Framing {
  const [low, high] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  for (let k = 0; k < points.length; k++) {
    low[k % 3] = Math.min(low[k % 3], points[k]);
    high[k % 3] = Math.max(high[k % 3], points[k]);
  }
  const radius = Math.max(...high.map((value, axis) => value - low[axis])) / 2;
  // An empty sheet shows about the unit square.
  if (!(radius > 0)) return { centre: [0.5, 0.5, 0], radius: 0.6, reach: [1, 1, 0] };
  return {
    centre: high.map((value, axis) => (value + low[axis]) / 2),
    radius,
    reach: high.map((value, axis) => (value - low[axis]) / (2 * radius)),
  };
}

export function framed({ centre, radius }: Framing, points: Float32Array): Float32Array {
  return points.map((value, k) => (value - centre[k % 3]) / radius);
}

export interface Subject {
  sheet?: Sheet;
  frame?: Frame;
  field: FieldName;
  /** The control acts on the boundary alone. */
  boundaryControl: boolean;
  framing: Framing;
}

export function meshPicture(
  { sheet, frame, field, boundaryControl, framing }: Subject,
  looks: Looks,
  dark: boolean,
): MeshPicture {
  const palette = dark ? DARK : LIGHT;
  const given = frame && FIELDS[field].values(frame);
  const scale =
    given && colourScale(FIELDS[field].label, given, FIELDS[field].signed ?? false, dark);
  const {
    points = new Float32Array(),
    triangles = new Int32Array(),
    tetrahedra = new Int32Array(),
    flat = true,
  } = sheet ?? {};
  const nothing = new Float64Array(points.length / 3).fill(NaN);
  const whole: Patch = {
    positions: framed(framing, points),
    values: given ?? nothing,
    sides: frame?.sides ?? nothing,
    triangles,
  };
  const ofControl = field === 'control' || field === 'multiplier';
  const onBoundary = boundaryControl && ofControl;
  const raised = flat && looks.raised;
  const floor = whole.positions.slice();
  if (raised && scale)
    whole.values.forEach(
      (value, v) => (whole.positions[3 * v + 2] = SURFACE_HEIGHT * share(scale, value)),
    );

  const mode = tetrahedra.length > 0 && scale && !onBoundary ? looks.solid : 'surface';
  const levels =
    mode === 'slices'
      ? slicePlanes(whole, framing, looks)
      : mode === 'isosurface'
        ? [isoField(whole, scale!, looks)]
        : [];
  const cut = mode === 'surface' ? whole : cutSolid(whole, tetrahedra, levels);
  const [valued, bare]: number[][] = [[], []];
  for (let k = 0; k < cut.triangles.length; k += 3) {
    const [a, b, c] = [cut.triangles[k], cut.triangles[k + 1], cut.triangles[k + 2]];
    (Number.isNaN(cut.values[a] + cut.values[b] + cut.values[c]) || (flat && onBoundary)
      ? bare
      : valued
    ).push(a, b, c);
  }
  const patch = { ...cut, triangles: Int32Array.from(valued) };

  // Where the cuts meet the solid's surface.
  const lines: Lines[] = levels.map((level, k) => ({
    name: `rim ${k}`,
    ends: contourLines(whole, level, [0]),
    colour: palette.ink,
    width: 0,
    opacity: 0.7,
  }));
  if (sheet && mode === 'surface' && (looks.wires || !scale)) {
    lines.push({
      name: 'wires',
      ends: positionsOf(onBoundary ? floor : whole.positions, sheet.wires),
      colour: scale && !onBoundary ? '#10151c' : palette.faint,
      width: 0,
      opacity: scale && !onBoundary ? 0.4 : 0.8,
    });
  }
  if (scale && looks.contours && mode !== 'isosurface') {
    lines.push({
      name: 'contours',
      ends: contourLines(patch, patch.values, contourLevels(scale)),
      colour: '#ffffff',
      width: 0,
      opacity: 0.55,
    });
  }
  if (sheet && scale && onBoundary) {
    const ends = sheet.rim.filter(
      (_, k) => !Number.isNaN(whole.values[sheet.rim[k & ~1]] + whole.values[sheet.rim[k | 1]]),
    );
    lines.push({
      name: 'boundary field',
      ends: positionsOf(whole.positions, ends),
      colour: Float64Array.from(ends, (v) => whole.values[v]),
      width: 7,
    });
  }
  const active = looks.active && field !== 'target' ? activeMarks(cut, patch, boundaryControl) : [];
  return {
    patch,
    bare: raised && scale ? new Int32Array() : Int32Array.from(bare),
    shaded: raised || !flat,
    lines: [...lines, ...active.map(({ outline }) => outline)].filter(
      ({ ends }) => ends.length > 0,
    ),
    held: active.filter(({ positions }) => positions.length > 0).map(({ kind }) => kind),
    dots: active.filter(({ positions }) => positions.length > 0 && (ofControl || boundaryControl)),
    scale,
    palette,
  };
}

/** A slider at its start leaves its plane out. The planes miss the nodes by a hair, so that no face is cut twice. */
function slicePlanes(
  { positions, values }: Patch,
  { reach }: Framing,
  { slices }: Looks,
): Float64Array[] {
  return slices.flatMap((place, axis) =>
    place > 0
      ? [values.map((_, v) => positions[3 * v + axis] - (2 * place - 1 - 1e-5) * reach[axis])]
      : [],
  );
}

function isoField({ values }: Patch, { min, max }: ColourScale, looks: Looks): Float64Array {
  const level = min + looks.level * (max - min);
  return values.map((value) => value - level);
}

/** Round values, but none at an end of the scale, where a plateau would draw its noise. */
function contourLevels({ min, max }: ColourScale): number[] {
  const step = roundStep((1.6 * (max - min)) / CONTOURS);
  const levels = Array.from({ length: 2 * CONTOURS }, (_, k) => (Math.ceil(min / step) + k) * step);
  return levels.filter((level) => level > min + step / 50 && level < max - step / 50);
}

/** Each active set's outline, and a sample of its points. */
function activeMarks(
  { positions, sides }: Patch,
  patch: Patch,
  boundaryControl: boolean,
): (MeshPicture['dots'][number] & { outline: Lines })[] {
  return (['lower', 'upper'] as const).map((kind) => {
    const sign = kind === 'lower' ? -1 : 1;
    const held = [...sides.keys()].filter((v) => sign * sides[v] > 0.99);
    // By the golden ratio, so that a regular mesh gives no stripes.
    const sample = held.filter(
      (_, k) =>
        (k * 0.618034) % 1 < MOST_DOTS / Math.max(held.length, boundaryControl ? 0 : sides.length),
    );
    const outline = {
      name: `${kind} outline`,
      ends: contourLines(patch, patch.sides, [sign / 2]),
      colour: MARKS[kind].colour,
      width: 2,
    };
    return { kind, positions: positionsOf(positions, sample), outline };
  });
}
