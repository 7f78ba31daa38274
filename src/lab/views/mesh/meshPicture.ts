// All that a view of a mesh draws, as plain data within the cube from -1 to 1.
import type { Sheet } from '../../../domain/mesh/sheet.ts';
import { formatNumber } from '../../../formats/table.ts';
import { placesWhere } from '../../../linalg/operator.ts';
import type { Frame } from '../../../results/frames.ts';
import { framed, type Framing } from '../../geometry/framing.ts';
import { roundStep } from '../../geometry/roundStep.ts';
import type { Looks } from '../../state/meshView.ts';
import type { FieldName } from '../../state/view.ts';
import type { Colourings } from '../../state/viewing.ts';
import {
  DARK,
  LIGHT,
  recoloured,
  share,
  valueAtShare,
  type ColourScale,
  type Palette,
} from '../colours.ts';
import { columnScale } from '../columnScale.ts';
import { FIELDS, scaleOf, timeNotes } from '../fields.ts';
import { MARKS, SIDE_MARKS, type MarkKind } from '../marks.ts';
import type { ColumnSheet } from './columnSheet.ts';
import { contourLines, cutSolid, positionsOf, type Patch } from './cuts.ts';
import { controlArrows, displaced, displacementFor, rimLines } from './deformation.ts';
import { streamlines } from './streamlines.ts';
import { withSubdomains, type Seams } from './subdomainPicture.ts';

export interface Lines {
  name: string;
  /** The ends of each segment. */
  ends: Float32Array;
  /** One colour, or the field's value at each end. */
  colour: string | Float64Array;
  /** In pixels; 0 for the thinnest line. */
  width: number;
  opacity?: number;
  /** Not hidden by what is nearer. */
  inFront?: boolean;
}

export interface MeshPicture {
  /** The triangles that have values, and those that have none. */
  patch: Patch;
  bare: Int32Array;
  shaded: boolean;
  lines: Lines[];
  /** `size` is a factor on the usual one. */
  dots: { kind: MarkKind; positions: Float32Array; size?: number }[];
  /** What the lines and dots stand for. */
  marks: MarkKind[];
  notes: string[];
  scale?: ColourScale;
  palette: Palette;
  /** The column that is shown, with the place of each of its corners. */
  data?: ColumnSheet & { positions: Float32Array };
}

export const SURFACE_HEIGHT = 0.9;
const CONTOURS = 14;
const MOST_DOTS = 350;

export interface Subject {
  sheet?: Sheet;
  frame?: Frame;
  field: FieldName;
  /** The control acts on the boundary alone. */
  boundaryControl: boolean;
  framing: Framing;
  /** The factor on an elastic body's displacements. */
  magnified?: number;
  /** A frame beside this one, with which it shares its colour scale. */
  peer?: Frame;
  colourings?: Colourings;
  seams?: Seams;
  /** A column to show in place of a frame's field. `sheet` must be its sheet. */
  data?: ColumnSheet;
}

export function meshPicture(subject: Subject, looks: Looks, dark: boolean): MeshPicture {
  const { sheet, seams, framing } = subject;
  const picture = fieldPicture(subject, looks, dark);
  if (!seams) return picture;
  const height = sheet?.flat && looks.raised ? SURFACE_HEIGHT : 0;
  // A solid's surface would hide the interfaces.
  const body = sheet?.tetrahedra.length ? { ...picture, bare: new Int32Array() } : picture;
  return withSubdomains(body, seams, framing, height, dark);
}

/** With both kinds of bounds, each active set is drawn on the fields that it belongs to. */
function sidesFor(frame: Frame | undefined, ofControl: boolean): keyof typeof SIDE_MARKS {
  return frame?.stateSides && !(ofControl && frame.sides) ? 'stateSides' : 'sides';
}

/** The control's arrows; or a deformed body's outline, beside the desired one. */
function vectorLines(
  { sheet, frame, field, framing, boundaryControl, magnified = 1 }: Subject,
  positions: Float32Array,
  palette: Palette,
): { lines: Lines[]; marks: MarkKind[] } {
  if (!sheet || !frame?.vectors) return { lines: [], marks: [] };
  if (field === 'control')
    return { lines: controlArrows(frame, positions, boundaryControl), marks: ['control'] };
  if (!displacementFor(field, frame)) return { lines: [], marks: [] };
  const desired = framed(framing, displaced(sheet.points, frame.vectors.target, magnified));
  const own = field === 'target' ? [] : [rimLines('rim', sheet, positions, palette.ink)];
  const lines = [rimLines('desired', sheet, desired, MARKS.desired.colour), ...own];
  return { lines, marks: ['desired'] };
}

/** The velocity whose streamlines a field is drawn with, in place of its contours. */
function flowOf({ frame, field }: Subject): Float64Array | undefined {
  if (!frame?.pressure) return undefined;
  return field === 'target'
    ? frame.vectors!.target
    : field === 'state' || field === 'uncontrolled'
      ? frame.vectors!.state
      : undefined;
}

function fieldPicture(subject: Subject, looks: Looks, dark: boolean): MeshPicture {
  const { sheet, frame, field, boundaryControl, framing, magnified = 1, seams, data } = subject;
  const palette = dark ? DARK : LIGHT;
  const given = data ? data.values : frame && FIELDS[field].values(frame);
  const scale = recoloured(
    data
      ? columnScale(data.column, data.values, dark)
      : frame && scaleOf(field, frame, dark, subject.peer),
    subject.colourings,
    dark,
  );
  const {
    points = new Float32Array(),
    triangles = new Int32Array(),
    tetrahedra = new Int32Array(),
    flat = true,
  } = sheet ?? {};
  const nothing = new Float64Array(points.length / 3).fill(NaN);
  const ofControl = field === 'control' || field === 'multiplier';
  const sides = sidesFor(frame, ofControl);
  const displacement = frame && displacementFor(field, frame);
  const whole: Patch = {
    positions: framed(framing, displaced(points, displacement, magnified)),
    values: given ?? nothing,
    // A column has no bounds. Its items' numbers go here, so that a cut through a cell knows the cell.
    sides: data?.items ?? frame?.[sides] ?? nothing,
    triangles,
  };
  const onBoundary = boundaryControl && ofControl;
  const raised = flat && looks.raised;
  const floor = raised ? whole.positions.slice() : whole.positions;
  if (raised && scale)
    whole.values.forEach(
      (value, v) => (whole.positions[3 * v + 2] = SURFACE_HEIGHT * share(scale, value)),
    );

  // What is constant on each cell has no isosurface.
  const isCellwise = data && data.column.on !== 'point';
  const style = isCellwise && looks.solid === 'isosurface' ? 'slices' : looks.solid;
  const mode = tetrahedra.length > 0 && scale && !onBoundary ? style : 'surface';
  const levels =
    mode === 'slices'
      ? slicePlanes(whole, framing, looks)
      : mode === 'isosurface'
        ? [isoField(whole, scale!, looks)]
        : [];
  const cut = mode === 'surface' ? whole : cutSolid(whole, tetrahedra, levels);
  const showsZeros = field === 'control' && frame?.isSparse && !data && !raised;
  const isUnused = (...points: number[]): boolean =>
    Boolean(showsZeros) && points.every((v) => cut.values[v] === 0);
  const [valued, bare] = sortTriangles(cut, flat && onBoundary, Boolean(showsZeros));
  const patch = { ...cut, triangles: valued };

  // Where the cuts meet the solid's surface.
  const lines: Lines[] = levels.map((level, k) => ({
    name: `rim ${k}`,
    ends: contourLines(whole, level, [0]),
    colour: palette.ink,
    width: 0,
    opacity: 0.7,
  }));
  if (sheet && mode === 'surface' && (looks.wires || !(scale || seams))) {
    lines.push({
      name: 'wires',
      ends: positionsOf(onBoundary ? floor : whole.positions, sheet.wires),
      colour: scale && !onBoundary ? '#10151c' : palette.faint,
      width: 0,
      opacity: scale && !onBoundary ? 0.4 : 0.8,
    });
  }
  const hasArrows = frame?.vectors && field === 'control';
  const flow = raised ? undefined : flowOf(subject);
  if (flow && looks.contours) {
    const ends = streamlines(whole.positions, triangles, flow);
    lines.push({ name: 'streamlines', ends, colour: '#ffffff', width: 1.1, opacity: 0.8 });
  } else if (scale && looks.contours && mode !== 'isosurface' && !hasArrows) {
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
    const unused = ends.filter((_, k) => isUnused(ends[k & ~1], ends[k | 1]));
    lines.push({
      name: 'unused boundary',
      ends: positionsOf(whole.positions, unused),
      colour: MARKS.unused.colour,
      width: 7,
      inFront: flat,
    });
  }
  const sparse = boundaryControl && sides === 'sides';
  const isMarked = looks.active && frame?.[sides] && field !== 'target' && field !== 'jumps';
  const active = isMarked ? activeMarks(cut, patch, SIDE_MARKS[sides], sparse) : [];
  const held = active.filter(({ positions }) => positions.length > 0);
  const ofVectors = vectorLines(subject, whole.positions, palette);
  return {
    patch,
    bare: raised && scale ? new Int32Array() : bare,
    shaded: raised || !flat,
    lines: [...lines, ...ofVectors.lines, ...active.map(({ outline }) => outline)].filter(
      ({ ends }) => ends.length > 0,
    ),
    marks: [
      ...held.map(({ kind }) => kind),
      ...ofVectors.marks,
      ...(showsZeros ? (['unused'] as const) : []),
    ],
    notes: [
      ...timeNotes(frame),
      ...(displacement && magnified !== 1 ? [`Displacements × ${formatNumber(magnified, 3)}`] : []),
    ],
    dots: sparse || ofControl === (sides === 'sides') ? held : [],
    scale,
    palette,
    data: data && { ...data, positions: whole.positions },
  };
}

/** The triangles that show values, and the others: those that lack one, and if asked those that are all zero. */
function sortTriangles(
  { triangles, values }: Patch,
  allBare: boolean,
  zeroIsBare: boolean,
): [valued: Int32Array, bare: Int32Array] {
  if (allBare) return [new Int32Array(), triangles];
  if (!zeroIsBare && !values.includes(NaN)) return [triangles, new Int32Array()];
  const sorted = [new Int32Array(triangles.length), new Int32Array(triangles.length)];
  const filled = [0, 0];
  for (let first = 0; first < triangles.length; first += 3) {
    let size = 0;
    for (let k = first; k < first + 3; k++) size += Math.abs(values[triangles[k]]);
    const kind = Number(Number.isNaN(size) || (zeroIsBare && size === 0));
    for (let k = first; k < first + 3; k++) sorted[kind][filled[kind]++] = triangles[k];
  }
  return [sorted[0].slice(0, filled[0]), sorted[1].slice(0, filled[1])];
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

function isoField({ values }: Patch, scale: ColourScale, looks: Looks): Float64Array {
  const level = valueAtShare(scale, looks.level);
  return values.map((value) => value - level);
}

/** Round values, but none at an end of the scale, where a plateau would draw its noise. */
function contourLevels(scale: ColourScale): number[] {
  const { min, max, log } = scale;
  if (log)
    return Array.from({ length: CONTOURS - 1 }, (_, k) => valueAtShare(scale, (k + 1) / CONTOURS));
  const step = roundStep((1.6 * (max - min)) / CONTOURS);
  const levels = Array.from({ length: 2 * CONTOURS }, (_, k) => (Math.ceil(min / step) + k) * step);
  return levels.filter((level) => level > min + step / 50 && level < max - step / 50);
}

/** Each active set's outline, and a sample of its points. A `sparse` one can only be on the boundary. */
function activeMarks(
  { positions, sides }: Patch,
  patch: Patch,
  kinds: readonly MarkKind[],
  sparse: boolean,
): (MeshPicture['dots'][number] & { outline: Lines })[] {
  return kinds.map((kind, side) => {
    const sign = 2 * side - 1;
    const held = placesWhere(sides.length, (v) => sign * sides[v] > 0.99);
    // By the golden ratio, so that a regular mesh gives no stripes.
    const sample = held.filter(
      (_, k) => (k * 0.618034) % 1 < MOST_DOTS / Math.max(held.length, sparse ? 0 : sides.length),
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
