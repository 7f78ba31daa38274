// A small, fixed picture of one field of a solution, as plain data that a worker can send.
import type { Solved } from '../../control/solve.ts';
import { horizontalScale } from '../../domain/geography.ts';
import { outerFacets } from '../../domain/mesh/facets.ts';
import {
  centreOf,
  cornersOf,
  filterCells,
  cellCount,
  type Block,
  type Mesh,
} from '../../domain/mesh/mesh.ts';
import { atNodes } from '../../fem/controlMatrices.ts';
import type { GraphModel } from '../../fem/graph/graphModel.ts';
import { sampleNodal } from '../../fem/graph/sampling.ts';
import { MeshModel } from '../../fem/mesh/meshModel.ts';
import { identity } from '../../linalg/unionFind.ts';
import { cross, type Vector } from '../../linalg/vector3.ts';
import type { View } from '../../study/experiments/experiment.ts';
import { layOut } from '../engine/layout.ts';

/** Larger graphs are seen from above, and smaller ones with the field as height. */
const MOST_RAISED_EDGES = 600;
const SEGMENTS = 4000;
/** Cells are quartered until there are this many, so that flat colours look smooth. */
const FEWEST_POLYGONS = 3000;
const RELIEF = 0.42;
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
type Corner = number[];

interface Scene {
  pieces: Corner[][];
  outline: Corner[][];
  dots?: Corner[];
  oblique: boolean;
}

export function sketchOf({ model, prepared: { system } }: Solved, view: View): Sketch {
  const { count, times } = system.model.steps;
  const step = (view.step ?? count) - 1;
  const atStep = (all: Float64Array): Float64Array =>
    all.subarray((step * all.length) / count, ((step + 1) * all.length) / count);
  const state = atStep(system.state);
  if (!(model instanceof MeshModel)) return flatten(graphScene(model, state), view.label);

  const field = {
    state: () => state,
    target: () => model.targetAt(times[step]),
    control: () => atNodes(model, atStep(system.controlValues())),
    domain: () => state.map(() => 0),
  }[view.field]();
  if (model.components > 1) {
    const displacement = view.field === 'control' ? state : field;
    return flatten(
      deformedScene(model.mesh, displacement, field, view.field !== 'domain'),
      view.label,
    );
  }
  return flatten(
    model.mesh.space === 3 ? solidScene(model.mesh, field) : reliefScene(model.mesh, field),
    view.label,
  );
}

function range(values: Iterable<number>): [low: number, span: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high - low || 1];
}

function heights(field: Float64Array, width: number): (value: number) => number {
  const [low, span] = range(field);
  return (value) => (RELIEF * width * (value - low)) / span || 0;
}

function graphScene({ mesh, controls }: GraphModel, state: Float64Array): Scene {
  const { graph } = mesh;
  const placed = graph.x.some(Number.isNaN) ? layOut(graph, () => {}) : graph;
  const scale = horizontalScale(graph);
  const [x, y] = [placed.x.map((value) => value * scale), placed.y];
  const edges = identity(graph.from.length);
  const oblique = edges.length <= MOST_RAISED_EDGES;
  const samples = Math.min(mesh.mostIntervals, Math.ceil(SEGMENTS / edges.length));
  const values = sampleNodal(mesh, state, edges, samples);
  const height = heights(values, oblique ? 0.6 * range(x)[1] : 0);

  const scene: Scene = { pieces: [], outline: [], oblique };
  for (const e of edges) {
    const [a, b] = [graph.from[e], graph.to[e]];
    const at = (i: number): Corner => {
      const [s, value] = [i / samples, values[e * (samples + 1) + i]];
      return [x[a] + s * (x[b] - x[a]), y[a] + s * (y[b] - y[a]), height(value), value];
    };
    for (let i = 0; i < samples; i++) scene.pieces.push([at(i), at(i + 1)]);
    if (oblique) scene.outline.push([a, b].map((v) => [x[v], y[v], 0]));
  }
  scene.dots = controls.ids && Array.from(controls.nodes, (v) => [x[v], y[v], height(state[v])]);
  return scene;
}

/** All cells must have one shape. */
function polygons([cells]: Block[], corner: (point: number) => Corner): Corner[][] {
  return Array.from({ length: cellCount([cells]) }, (_, cell) =>
    Array.from(cornersOf(cells, cell), (p) => corner(p)),
  );
}

function rim({ points, blocks }: Mesh): Corner[][] {
  return polygons([outerFacets(blocks)], (p) => [points[3 * p], points[3 * p + 1], 0]);
}

function reliefScene(mesh: Mesh, field: Float64Array): Scene {
  const { points, blocks } = mesh;
  const height = heights(field, range(points.filter((_, k) => k % 3 === 0))[1]);
  const corner = (p: number): Corner => [
    points[3 * p],
    points[3 * p + 1],
    height(field[p]),
    field[p],
  ];
  return { pieces: polygons(blocks, corner), outline: rim(mesh), oblique: true };
}

/** Coloured by the length of `field`. */
function deformedScene(
  mesh: Mesh,
  displacement: Float64Array,
  field: Float64Array,
  coloured: boolean,
): Scene {
  const { points, blocks } = mesh;
  const corner = (p: number): Corner => [
    points[3 * p] + displacement[2 * p],
    points[3 * p + 1] + displacement[2 * p + 1],
    0,
    coloured ? Math.hypot(field[2 * p], field[2 * p + 1]) : NaN,
  ];
  return { pieces: polygons(blocks, corner), outline: rim(mesh), oblique: false };
}

/** The unit cube, with the corner nearest the eye cut away if there is anything to see inside. */
function solidScene({ points, blocks }: Mesh, field: Float64Array): Scene {
  const hollow = field.some(Number.isNaN);
  const stays = (cells: Block, cell: number): boolean => {
    const [x, y, z] = centreOf(points, cornersOf(cells, cell));
    return hollow || x < 0.5 || y > 0.5 || z < 0.5;
  };
  const surface = outerFacets(
    blocks.map((cells) => filterCells(cells, (cell) => stays(cells, cell))),
  );
  const corner = (p: number): Corner => [...points.subarray(3 * p, 3 * p + 3), field[p]];
  return { pieces: polygons([surface], corner), outline: [], oblique: true };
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
  const fromA = (end: Corner): Vector => end.map((value, k) => value - a[k]);
  const [x, y, z] = cross(fromA(b), fromA(c));
  return (Math.abs(x) + 0.5 * Math.abs(y)) / Math.hypot(x, y, z) / 1.2;
}

function flatten({ pieces, outline, dots = [], oblique }: Scene, label: string): Sketch {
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
