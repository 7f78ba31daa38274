// All that a view draws, as plain data.
import { vertexIndex } from '../../../domain/graph.ts';
import type { Frame } from '../../../results/frames.ts';
import { valuesOf, type Column } from '../../edits/columns.ts';
import { vertexRoles, type Casting } from '../../edits/roles.ts';
import { geometryOf, pointOnEdge, type Geometry } from '../../geometry/edgeCourses.ts';
import type { Scene } from '../../state/scene.ts';
import type { FieldName } from '../../state/view.ts';
import type { Colourings } from '../../state/viewing.ts';
import {
  DARK,
  LIGHT,
  prominence,
  recoloured,
  shadeIndex,
  type ColourScale,
  type Palette,
} from '../colours.ts';
import { columnScale } from '../columnScale.ts';
import { FIELDS, scaleOf, timeNotes } from '../fields.ts';
import { markOfSide, MARKS, SIDE_MARKS, type MarkKind } from '../marks.ts';

/** With more vertices no ids are written, and with more edges the floor is left out. */
export const MOST_LABELLED = 30;
export const MOST_FLOOR_EDGES = 10_000;

export interface Marker {
  vertex: number;
  kind: MarkKind;
  colour: string;
}

/** The pieces on which the state is at a bound, or a sparse control is zero, each by its first point. */
export interface Halo {
  kind: MarkKind;
  pieces: number[];
}

/** The edges as chains of points: edge e has those from first[e] up to first[e + 1]. */
export interface Curves {
  first: Int32Array;
  x: Float64Array;
  y: Float64Array;
  /** NaN without a field. */
  value: Float64Array;
}

export interface Picture {
  scene: Scene;
  geometry: Geometry;
  curves: Curves;
  /** The field's true samples an edge; the curves have points in between. */
  samples: number;
  vertexValues: Float64Array;
  markers: Marker[];
  halos: Halo[];
  notes: string[];
  scale?: ColourScale;
  palette: Palette;
  lineWidth: number;
  markerSize: number;
}

/** Enough pieces for smooth colours and round loops, even on a coarse mesh. */
const [SMOOTH_PIECES, CURVED_PIECES, SMOOTH_BUDGET] = [16, 32, 20_000];
const PIECES_PER_BEND = 4;
const COURSE_BUDGET = 200_000;
/** The width of all lines together, if each crossed the whole picture. */
const INK_PIXELS = 150;

function trace(geometry: Geometry, values: Float64Array | undefined, samples: number): Curves {
  const { bend, courses } = geometry;
  const straight = values ? Math.min(SMOOTH_PIECES, SMOOTH_BUDGET / bend.length) : 1;
  const first = new Int32Array(bend.length + 1);
  bend.forEach((bow, e) => {
    const bends = courses.get(e)?.line.length ?? 0;
    const along =
      bends &&
      Math.max(straight, Math.min(PIECES_PER_BEND * bends, COURSE_BUDGET / courses.size)) + samples;
    const pieces =
      samples * Math.max(1, Math.floor((along || (bow ? CURVED_PIECES : straight)) / samples));
    first[e + 1] = first[e] + pieces + 1;
  });
  const [x, y, value] = [0, 1, 2].map(() => new Float64Array(first[bend.length]).fill(NaN));
  for (let e = 0; e < bend.length; e++) {
    const pieces = first[e + 1] - first[e] - 1;
    for (let j = 0, i = first[e]; j <= pieces; j++, i++) {
      const point = pointOnEdge(geometry, e, j / pieces);
      x[i] = point[0];
      y[i] = point[1];
      if (!values) continue;
      const along = (j * samples) / pieces;
      const left = Math.min(Math.floor(along), samples - 1);
      const at = e * (samples + 1) + left;
      value[i] = values[at] + (along - left) * (values[at + 1] - values[at]);
    }
    // The points lie evenly along a course, and would cut its corners. So the nearest one moves onto each.
    const course = courses.get(e);
    course?.line.forEach(([across, up], k) => {
      const j = Math.round((pieces * course.lengths[k]) / course.lengths.at(-1)!);
      if (!(j > 0 && j < pieces)) return;
      x[first[e] + j] = across;
      y[first[e] + j] = up;
    });
  }
  return { first, x, y, value };
}

function halosOf(curves: Curves, { stateSides, samples }: Frame): Halo[] {
  const halos = SIDE_MARKS.stateSides.map((kind): Halo => ({ kind, pieces: [] }));
  const { first } = curves;
  forEachPiece(curves, (i, e) => {
    const count = first[e + 1] - first[e] - 1;
    const sideAt = (point: number): number =>
      stateSides![e * (samples + 1) + Math.round(((point - first[e]) * samples) / count)];
    const side = sideAt(i) || sideAt(i + 1);
    if (side) halos[(side + 1) / 2].pieces.push(i);
  });
  return halos.filter(({ pieces }) => pieces.length > 0);
}

function zeroHalos(curves: Curves): Halo[] {
  const pieces: number[] = [];
  forEachPiece(curves, (i) => curves.value[i] === 0 && curves.value[i + 1] === 0 && pieces.push(i));
  return pieces.length > 0 ? [{ kind: 'unused', pieces }] : [];
}

/** Many edges, or long ones, would run together in wide lines. */
function lineWidthFor({ from: { length: edges }, crossings }: Geometry): number {
  const widest = edges <= 250 ? 3.5 : edges <= 1500 ? 2.2 : edges <= 20_000 ? 1.5 : 1;
  return Math.min(widest, Math.max(1, INK_PIXELS / crossings));
}

interface Painted {
  /** With `samples` intervals per edge. */
  onEdges?: Float64Array;
  samples: number;
  atControls?: Float64Array;
  /** Of a column. A field has the values of the edges' ends there. */
  atVertices?: Float64Array;
  scale?: ColourScale;
}

function fieldColouring(
  name: FieldName,
  frame: Frame | undefined,
  dark: boolean,
  peer?: Frame,
): Painted {
  if (!frame) return { samples: 1 };
  const onEdges = FIELDS[name].values(frame);
  return {
    onEdges,
    samples: onEdges ? frame.samples : 1,
    atControls: FIELDS[name].atControls?.(frame),
    scale: scaleOf(name, frame, dark, peer),
  };
}

function columnColouring({ graph, domain }: Scene, column: Column, dark: boolean): Painted {
  const values = Float64Array.from(valuesOf(domain, column), (value) => value ?? NaN);
  const ofVertices = column.on === 'vertex';
  const onEdges = new Float64Array(3 * graph.from.length);
  graph.from.forEach((from, e) => {
    const start = values[ofVertices ? from : e];
    const end = values[ofVertices ? graph.to[e] : e];
    // Where one end has no value, the other still colours its half of the edge.
    const middle = Number.isNaN(start) ? end : Number.isNaN(end) ? start : (start + end) / 2;
    onEdges.set([start, middle, end], 3 * e);
  });
  const atVertices = Float64Array.from(graph.ids, (_, v) => (ofVertices ? values[v] : NaN));
  return { onEdges, samples: 2, atVertices, scale: columnScale(column, values, dark) };
}

export function makePicture(
  scene: Scene,
  casting: Casting,
  frame: Frame | undefined,
  shown: FieldName | Column,
  dark: boolean,
  { colourings, peer }: { colourings?: Colourings; peer?: Frame } = {},
): Picture {
  const { graph } = scene;
  const geometry = geometryOf(scene);
  const {
    onEdges,
    atControls,
    atVertices,
    scale: usual,
    samples,
  } = typeof shown === 'string'
    ? fieldColouring(shown, frame, dark, peer)
    : columnColouring(scene, shown, dark);
  const scale = recoloured(usual, colourings, dark);
  const curves = trace(geometry, onEdges, samples);

  const vertexValues = atVertices ?? new Float64Array(graph.ids.length).fill(NaN);
  graph.from.forEach((v, e) => {
    if (atVertices) return;
    vertexValues[v] = curves.value[curves.first[e]];
    vertexValues[graph.to[e]] = curves.value[curves.first[e + 1] - 1];
  });
  const index = vertexIndex(graph);
  const controlAt = new Map(frame?.atVertices?.ids.map((id, k) => [index.get(id), k]));
  const markers = [...vertexRoles(casting, graph)].map(([vertex, role]): Marker => {
    const k = role === 'control' ? controlAt.get(vertex) : undefined;
    const side = k === undefined ? 0 : frame?.atVertices?.active[k];
    const kind = side ? markOfSide(side) : (role as MarkKind);
    if (!atControls || !scale || k === undefined)
      return { vertex, kind, colour: MARKS[kind].colour };
    vertexValues[vertex] = atControls[k];
    return { vertex, kind, colour: scale.shades[shadeIndex(scale, atControls[k])] };
  });

  const markerSize = markers.length <= 150 ? 15 : markers.length <= 600 ? 10 : 6;
  return {
    scene,
    geometry,
    curves,
    samples,
    vertexValues,
    markers,
    notes: atVertices ? [] : timeNotes(frame),
    halos:
      onEdges && frame?.isSparse && shown === 'control'
        ? zeroHalos(curves)
        : onEdges && frame?.stateSides && !atVertices && shown !== 'target'
          ? halosOf(curves, frame)
          : [],
    scale,
    palette: dark ? DARK : LIGHT,
    lineWidth: lineWidthFor(geometry),
    markerSize,
  };
}

export function colourOf({ scale, palette }: Picture, value: number): string {
  return scale && !Number.isNaN(value) ? scale.shades[shadeIndex(scale, value)] : palette.faint;
}

/** The colour of the piece that starts at point i. */
function pieceColour(picture: Picture, i: number): string {
  const { value } = picture.curves;
  return colourOf(picture, (value[i] + value[i + 1]) / 2);
}

/** The pieces of each colour, in the order of painting. */
export function piecesByColour(picture: Picture): Map<string, number[]> {
  const { scale, palette, curves } = picture;
  const shades = scale?.shades ?? [];
  const rank = (k: number): number => prominence(scale!, k / (shades.length - 1));
  const ranked = [...shades.keys()].sort((a, b) => rank(a) - rank(b)).map((k) => shades[k]);
  const byColour = new Map<string, number[]>(
    [palette.faint, ...ranked].map((shade) => [shade, []]),
  );
  forEachPiece(curves, (i) => byColour.get(pieceColour(picture, i))!.push(i));
  return byColour;
}

/** Calls `visit` with the first point of each piece. */
export function forEachPiece(
  { first }: Curves,
  visit: (point: number, edge: number) => void,
): void {
  for (let e = 0; e + 1 < first.length; e++)
    for (let i = first[e]; i + 1 < first[e + 1]; i++) visit(i, e);
}
