// A picture as three's objects: the graph on the floor, the field above it, and the marks.
import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  Color,
  Group,
  LineBasicMaterial,
  LineSegments,
  Points,
  PointsMaterial,
  type Material,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Selection } from '../state/view.ts';
import {
  MARKS,
  MOST_FLOOR_EDGES,
  colourOf,
  SHAPES,
  type MarkKind,
  type Picture,
} from './picture.ts';

/** From a place and a value (NaN for the floor) to three's space. */
export type Lift = (x: number, y: number, value: number) => [number, number, number];

/** Wide lines are made of triangles, which is too dear for large graphs. */
const MOST_WIDE_PIECES = 12_000;
const SPRITE_PIXELS = 64;

/** Keeps materials from one picture to the next, since each new one compiles a shader. */
export class SpaceObjects {
  readonly group = new Group();
  /** The field's lines, if they are thin ones. Any start of them is a fair sample of the edges. */
  thinLines?: BufferGeometry;
  private built = 0;
  private readonly materials = new Map<string, Material>();

  build(picture: Picture, lift: Lift, flat: boolean): void {
    const { geometry, palette, vertexValues, lineWidth } = picture;
    this.keepFirst(0);
    this.thinLines = undefined;
    const edges = shuffled(geometry.from.length);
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
    const field = pieces(picture, edges, lift);
    if (field.positions.length / 6 <= MOST_WIDE_PIECES) {
      const lines = this.addWide('field', field.positions, 0.75 * lineWidth);
      lines.geometry.setColors(field.colours);
      lines.material.vertexColors = true;
    } else {
      this.thinLines = attributes(field.positions, field.colours);
      this.group.add(
        new LineSegments(
          this.thinLines,
          this.material('thin', () => new LineBasicMaterial({ vertexColors: true })),
        ),
      );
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

  dispose(): void {
    this.keepFirst(0);
    for (const material of this.materials.values()) {
      (material as PointsMaterial).map?.dispose();
      material.dispose();
    }
  }

  private keepFirst(count: number): void {
    for (const child of this.group.children.slice(count))
      (child as Points).removeFromParent().geometry.dispose();
  }

  private material<T extends Material>(name: string, make: () => T): T {
    if (!this.materials.has(name)) this.materials.set(name, make());
    return this.materials.get(name) as T;
  }

  private addThin(
    name: string,
    positions: ArrayLike<number>,
    color: string,
    opacity: number,
  ): void {
    const material = this.material(name, () => new LineBasicMaterial({ transparent: true }));
    material.setValues({ color, opacity });
    this.group.add(new LineSegments(attributes(positions), material));
  }

  private addWide(name: string, positions: Float32Array, width: number): LineSegments2 {
    const lines = new LineSegments2(
      new LineSegmentsGeometry().setPositions(positions),
      this.material(name, () => new LineMaterial()),
    );
    lines.material.linewidth = width;
    this.group.add(lines);
    return lines;
  }

  private addPoints(
    kind: MarkKind,
    marks: { place: number[]; colour: string }[],
    size: number,
    order: number,
  ): void {
    if (marks.length === 0) return;
    const material = this.material(
      `${kind} ${order}`,
      () =>
        new PointsMaterial({
          map: sprite(kind),
          vertexColors: true,
          sizeAttenuation: false,
          transparent: true,
          depthTest: false,
        }),
    );
    material.size = size;
    const colours = marks.flatMap(({ colour }) => new Color(colour).toArray());
    const points = new Points(
      attributes(
        marks.flatMap(({ place }) => place),
        colours,
      ),
      material,
    );
    points.renderOrder = order;
    this.group.add(points);
  }
}

function attributes(positions: ArrayLike<number>, colours?: ArrayLike<number>): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute(
    'position',
    new BufferAttribute(new Float32Array(positions), 3),
  );
  return colours
    ? geometry.setAttribute('color', new BufferAttribute(new Float32Array(colours), 3))
    : geometry;
}

/** Every 17th edge, then the ones after those, and so on. */
function shuffled(count: number): number[] {
  const edges: number[] = [];
  for (let offset = 0; offset < 17; offset++)
    for (let e = offset; e < count; e += 17) edges.push(e);
  return edges;
}

function pieces(
  picture: Picture,
  edges: number[],
  lift: Lift,
  whole = false,
): { positions: Float32Array; colours: Float32Array } {
  const { first, x, y, value } = picture.curves;
  const strideOf = (e: number): number =>
    whole && !picture.geometry.bend[e] ? first[e + 1] - first[e] - 1 : 1;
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

function sprite(kind: MarkKind): CanvasTexture {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: SPRITE_PIXELS,
    height: SPRITE_PIXELS,
  });
  const context = canvas.getContext('2d')!;
  const corners = SHAPES[MARKS[kind].shape].map((c) => SPRITE_PIXELS * (0.5 + 0.44 * c));
  for (let k = 0; k < corners.length; k += 2) context.lineTo(corners[k], corners[k + 1]);
  context.closePath();
  Object.assign(context, {
    fillStyle: '#fff',
    strokeStyle: '#222',
    lineWidth: 4,
    lineJoin: 'round',
  });
  context.fill();
  context.stroke();
  return new CanvasTexture(canvas);
}
