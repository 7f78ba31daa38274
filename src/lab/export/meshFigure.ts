// A view of a mesh as vector drawing: the field as filled bands, painted from far to near.
import { cross } from '../../linalg/vector3.ts';
import { framedBox, type Framing } from '../geometry/framing.ts';
import { dimmed, shadeIndex, share, type ColourScale } from '../views/colours.ts';
import { MARKS, type MarkKind } from '../views/marks.ts';
import { projectAll, type Project } from '../views/mesh/meshPicking.ts';
import { SURFACE_HEIGHT, type MeshPicture } from '../views/mesh/meshPicture.ts';
import { flatAxes, spaceAxes, type Placing } from './axes.ts';
import { svgMark } from './figureKey.ts';
import { cropOf, DepthLayers, isSeen, move, type Panel, type Pixel } from './layers.ts';
import { round } from './svg.ts';

const BANDS = 48;
const LIGHT_STEPS = 12;
const LAYERS = 400;

type Vertex = [x: number, y: number, level: number];

/** The part of a convex polygon on one side of a level. */
function clip(polygon: Vertex[], level: number, sign: 1 | -1): Vertex[] {
  return polygon.flatMap((b, k) => {
    const a = polygon.at(k - 1)!;
    const [aIn, bIn] = [sign * (a[2] - level) >= 0, sign * (b[2] - level) >= 0];
    const t = (level - a[2]) / (b[2] - a[2]);
    const crossing: Vertex[] =
      aIn === bIn ? [] : [[a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), level]];
    return bIn ? [...crossing, b] : crossing;
  });
}

/** From 0.65 to 1, by how a triangle faces a light from above and in front. */
function lightOn(positions: Float32Array, [a, b, c]: number[]): number {
  const [u, v] = [b, c].map((corner) =>
    [0, 1, 2].map((axis) => positions[3 * corner + axis] - positions[3 * a + axis]),
  );
  const normal = cross(u, v);
  const facing =
    Math.abs(-0.2 * normal[0] - 0.5 * normal[1] + 0.84 * normal[2]) / Math.hypot(...normal) || 0;
  return 0.65 + (0.35 * Math.round(LIGHT_STEPS * facing)) / LIGHT_STEPS;
}

function bandColour({ shades }: ColourScale, band: number): string {
  return shades[Math.round(((band + 0.5) / BANDS) * (shades.length - 1))];
}

export function meshFigure(
  { patch, bare, shaded, lines, dots, scale, palette, notes }: MeshPicture,
  marks: MarkKind[],
  project: Project,
  view: number[],
  flat: boolean,
  framing: Framing,
): Panel {
  const pixels = projectAll(patch.positions, project);
  const linePixels = lines.map(({ ends }) => projectAll(ends, project));
  const all = [...pixels, ...linePixels.flat()];
  const layers = new DepthLayers(all, flat ? 1 : LAYERS);

  // A hairline of the same colour closes the seams that renderers leave between polygons.
  const fill = (polygon: number[][], colour: string, depth: number): void =>
    layers.add(
      depth,
      `fill="${colour}" stroke="${colour}" stroke-width="0.35"`,
      `${polygon.map((point, k) => move(point, k ? 'L' : 'M')).join('')}Z`,
    );
  let thickness = 0;
  for (const triangles of [bare, patch.triangles]) {
    for (let k = 0; k < triangles.length; k += 3) {
      const corners = [...triangles.subarray(k, k + 3)];
      if (!corners.every((v) => isSeen(pixels[v]))) continue;
      const depths = corners.map((v) => pixels[v][2]);
      const [depth, light] = [
        (depths[0] + depths[1] + depths[2]) / 3,
        shaded ? lightOn(patch.positions, corners) : 1,
      ];
      thickness +=
        (3 * (Math.max(...depths) - Math.min(...depths))) / (bare.length + patch.triangles.length);
      if (triangles === bare || !scale) {
        fill(
          corners.map((v) => pixels[v]),
          dimmed(palette.grid, light),
          depth,
        );
        continue;
      }
      const polygon = corners.map((v): Vertex => [
        pixels[v][0],
        pixels[v][1],
        Math.min(BANDS - 1e-9, BANDS * share(scale, patch.values[v])),
      ]);
      const levels = polygon.map(([, , level]) => Math.floor(level));
      for (let band = Math.min(...levels); band <= Math.max(...levels); band++) {
        fill(
          clip(clip(polygon, band, 1), band + 1, -1),
          dimmed(bandColour(scale, band), light),
          depth,
        );
      }
    }
  }

  // Lines and marks come forward by a triangle's depth, to stay above those that they lie on.
  const front = (...ends: Pixel[]): number =>
    Math.min(...ends.map(([, , depth]) => depth)) - thickness;
  lines.forEach(({ colour, width, opacity = 1 }, group) => {
    const ends = linePixels[group];
    for (let k = 0; k < ends.length; k += 2) {
      if (!isSeen(ends[k]) || !isSeen(ends[k + 1])) continue;
      const stroke =
        typeof colour === 'string'
          ? colour
          : scale!.shades[shadeIndex(scale!, (colour[k] + colour[k + 1]) / 2)];
      const style = `fill="none" stroke="${stroke}" stroke-width="${round(0.7 * width || 0.4)}" stroke-opacity="${opacity}"`;
      layers.add(front(ends[k], ends[k + 1]), style, move(ends[k], 'M') + move(ends[k + 1], 'L'));
    }
  });
  for (const { kind, positions, size = 1 } of dots) {
    for (const pixel of projectAll(positions, project).filter(isSeen))
      layers.addElement(
        front(pixel),
        svgMark(kind, MARKS[kind].colour, pixel[0], pixel[1], 4.5 * size, 0.3),
      );
  }
  const crop = cropOf(all, view);
  const { reach } = framing;
  const box = framedBox(framing);
  const rulers = ['x', 'y', 'z'].map((label, axis) => ({
    label,
    min: box[axis],
    max: box[axis + 3],
  }));
  const isRelief = reach[2] === 0;
  const place: Placing = (x, y, z) => {
    const height = isRelief ? SURFACE_HEIGHT * (z || 0) : (2 * (z || 0) - 1) * reach[2];
    return projectAll(
      Float32Array.of((2 * x - 1) * reach[0], (2 * y - 1) * reach[1], height),
      project,
    )[0];
  };
  const axes = flat
    ? flatAxes(rulers.slice(0, 2), place, crop)
    : spaceAxes([rulers[0], rulers[1], isRelief ? scale : rulers[2]], place, view);
  return { drawing: layers.elements(), crop, texts: [], axes, scale, marks, notes };
}
