// A picture as three's objects: the graph on the floor, the field above it, and the marks.
import {
  BufferAttribute,
  Color,
  LineBasicMaterial,
  LineSegments,
  type BufferGeometry,
} from 'three';
import { isStraight } from '../../geometry/edgeCourses.ts';
import type { Selection } from '../../state/view.ts';
import { prominence, share } from '../colours.ts';
import { MARKS, type MarkKind } from '../marks.ts';
import { attributes, ObjectGroup } from '../objectGroup.ts';
import { colourOf, MOST_FLOOR_EDGES, type Halo, type Picture } from './picture.ts';

/** From a place and a value (NaN for the floor) to three's space. */
export type Lift = (x: number, y: number, value: number) => [number, number, number];

/** Wide lines are made of triangles, which is too dear for large graphs. */
const MOST_WIDE_PIECES = 12_000;
/** While the camera moves, a graph with over four times this many pieces is thinned to about so many. */
const MOVING_PIECES = 12_000;

export class SpaceObjects extends ObjectGroup {
  /** The lines of a large graph, and a fair sample of them. */
  private large?: { lines: BufferGeometry; sample: BufferAttribute };
  private built = 0;

  build(picture: Picture, lift: Lift, flat: boolean): void {
    const { geometry, palette, vertexValues, lineWidth } = picture;
    // three frees an index only with the geometry that holds it.
    this.thin(true);
    this.keepFirst(0);
    this.large = undefined;
    const edges = flat ? prominentLast(picture) : [...geometry.from.keys()];
    const at = (v: number, value = vertexValues[v]): number[] =>
      lift(geometry.x[v], geometry.y[v], value);
    const raised = !flat && picture.scale !== undefined;

    if (raised && edges.length <= MOST_FLOOR_EDGES) {
      this.addThin(
        'floor',
        pieces(picture, edges, (x, y) => lift(x, y, NaN), true).positions,
        palette.faint,
        0.6,
      );
    }
    if (raised)
      this.addThin(
        'stems',
        picture.markers.flatMap(({ vertex }) => [...at(vertex, NaN), ...at(vertex)]),
        MARKS.control.colour,
        0.5,
      );
    for (const halo of picture.halos) this.addHalo(picture, halo, lift);
    const field = pieces(picture, edges, lift);
    if (field.positions.length / 6 <= MOST_WIDE_PIECES) {
      const lines = this.addWide('field', field.positions, 0.75 * lineWidth);
      lines.geometry.setColors(field.colours);
      lines.material.setValues({ vertexColors: true, depthTest: !flat });
    } else {
      const lines = attributes(field.positions, field.colours);
      const material = this.material('thin', () => new LineBasicMaterial({ vertexColors: true }));
      material.depthTest = !flat;
      this.group.add(new LineSegments(lines, material));
      const stride = Math.floor(field.positions.length / 6 / MOVING_PIECES);
      if (stride >= 4) this.large = { lines, sample: sampleOf(picture, edges, stride) };
    }

    for (const kind of Object.keys(MARKS) as MarkKind[]) {
      const marks = picture.markers.filter((marker) => marker.kind === kind);
      this.addPoints(
        kind,
        marks.map(({ vertex, colour }) => ({ place: at(vertex), colour })),
        picture.markerSize,
        3,
      );
    }
    this.built = this.group.children.length;
  }

  /** Returns whether only a sample of the edges will be drawn. */
  thin(wanted: boolean): boolean {
    this.large?.lines.setIndex(wanted ? this.large.sample : null);
    return wanted && this.large !== undefined;
  }

  /** Apart from `build`, so that picking in a large graph does not make its lines again. */
  highlight(picture: Picture, selection: Selection, lift: Lift): void {
    const { geometry, palette, vertexValues, lineWidth } = picture;
    const at = (v: number): number[] => lift(geometry.x[v], geometry.y[v], vertexValues[v]);
    this.keepFirst(this.built);
    if (selection.edges.length > 0 && selection.edges.length < MOST_WIDE_PIECES) {
      const halo = this.addWide(
        'halo',
        pieces(picture, selection.edges, lift).positions,
        lineWidth + 5,
      );
      halo.material.color.set(palette.selected);
      halo.material.setValues({ depthWrite: false, depthTest: false });
      halo.renderOrder = geometry.from.length > MOST_FLOOR_EDGES ? 1 : -1;
    }
    const halos = selection.vertices.map((v) => ({ place: at(v), colour: palette.selected }));
    this.addPoints('control', halos, 1.5 * picture.markerSize, 2);
  }

  private addHalo({ curves, lineWidth }: Picture, halo: Halo, lift: Lift): void {
    const stride = Math.ceil(halo.pieces.length / MOST_WIDE_PIECES);
    const at = (i: number): number[] => lift(curves.x[i], curves.y[i], curves.value[i]);
    const ends = halo.pieces.flatMap((i, k) => (k % stride ? [] : [...at(i), ...at(i + 1)]));
    const lines = this.addWide(halo.kind, Float32Array.from(ends), 1.9 * lineWidth);
    lines.material.color.set(MARKS[halo.kind].colour);
    lines.material.depthWrite = false;
    lines.renderOrder = -1;
  }

  private addPoints(
    kind: MarkKind,
    marks: { place: number[]; colour: string }[],
    size: number,
    order: number,
  ): void {
    if (marks.length === 0) return;
    const colours = marks.flatMap(({ colour }) => new Color(colour).toArray());
    const points = this.addMarks(
      `${kind} ${order}`,
      kind,
      marks.flatMap(({ place }) => place),
      colours,
      size,
    );
    points.material.depthTest = false;
    points.renderOrder = order;
  }
}

/** In a dense plan the last edges hide all the others. */
function prominentLast({ curves: { first, value }, geometry, scale }: Picture): number[] {
  const edges = [...geometry.from.keys()];
  if (!scale) return edges;
  const peaks = new Float64Array(edges.length);
  for (const e of edges)
    for (let i = first[e]; i < first[e + 1]; i++)
      peaks[e] = Math.max(peaks[e], prominence(scale, share(scale, value[i])));
  return edges.sort((a, b) => peaks[a] - peaks[b]);
}

/** An index into the `pieces` of these edges that takes one edge in `stride`. */
function sampleOf(
  { curves: { first } }: Picture,
  edges: number[],
  stride: number,
): BufferAttribute {
  const ends: number[] = [];
  let at = 0;
  for (const e of edges) {
    const count = 2 * (first[e + 1] - first[e] - 1);
    if (e % stride === 0) for (let k = 0; k < count; k++) ends.push(at + k);
    at += count;
  }
  return new BufferAttribute(Uint32Array.from(ends), 1);
}

function pieces(
  picture: Picture,
  edges: number[],
  lift: Lift,
  whole = false,
): { positions: Float32Array; colours: Float32Array } {
  const { first, x, y, value } = picture.curves;
  const strideOf = (e: number): number =>
    whole && isStraight(picture.geometry, e) ? first[e + 1] - first[e] - 1 : 1;
  const count = edges.reduce((sum, e) => sum + (first[e + 1] - first[e] - 1) / strideOf(e), 0);
  const [positions, colours] = [new Float32Array(6 * count), new Float32Array(6 * count)];
  const shades = [...(picture.scale?.shades ?? []), picture.palette.faint];
  const linear = new Map(shades.map((shade) => [shade, new Color(shade).toArray()]));
  let at = 0;
  for (const e of edges) {
    const stride = strideOf(e);
    for (let i = first[e]; i + 1 < first[e + 1]; i += stride) {
      for (let j = i; j <= i + stride; j += stride) {
        const colour = linear.get(colourOf(picture, value[j]))!;
        const place = lift(x[j], y[j], value[j]);
        for (let c = 0; c < 3; c++, at++) {
          positions[at] = place[c];
          colours[at] = colour[c];
        }
      }
    }
  }
  return { positions, colours };
}
