// A small, fixed picture of one field of a solution, as plain data that a worker can send.
import { atNodes } from '../../discretise/controlMatrices.ts';
import type { GraphDiscretiser } from '../../discretise/graph/graphDiscretiser.ts';
import { sampleNodal } from '../../discretise/graph/sampling.ts';
import { MeshDiscretiser } from '../../discretise/mesh/meshDiscretiser.ts';
import { horizontalScale } from '../../domain/geography.ts';
import { outerFacets } from '../../domain/mesh/facets.ts';
import {
  cellCount,
  centreOf,
  cornersOf,
  filterCells,
  type Block,
  type Mesh,
} from '../../domain/mesh/mesh.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { Solved } from '../../optimise/solve.ts';
import { meshTarget } from '../../results/targets.ts';
import type { View } from '../../study/experiments/experiment.ts';
import { layOut } from '../engine/layout.ts';
import { flatten, type Corner, type Scene, type Sketch } from './flatten.ts';

/** Larger graphs are seen from above, and smaller ones with the field as height. */
const MOST_RAISED_EDGES = 600;
const SEGMENTS = 4000;
const RELIEF = 0.42;

export function sketchOf({ space, prepared: { system } }: Solved, view: View): Sketch {
  const { count, times } = system.discrete.steps;
  const step = (view.step ?? count) - 1;
  const atStep = (all: Float64Array): Float64Array =>
    all.subarray((step * all.length) / count, ((step + 1) * all.length) / count);
  const state = atStep(system.state);
  if (!(space instanceof MeshDiscretiser))
    return flatten(graphScene(space as GraphDiscretiser, state), view.label);

  const field = {
    state: () => state,
    target: () => meshTarget(space, system, times[step]),
    control: () => atNodes(space, atStep(system.controlValues())),
    domain: () => state.map(() => 0),
  }[view.field]();
  if (space.components > 1) {
    const displacement = space.flow ? field.map(() => 0) : view.field === 'control' ? state : field;
    return flatten(
      deformedScene(space.mesh, displacement, field, view.field !== 'domain'),
      view.label,
    );
  }
  return flatten(
    space.mesh.space === 3 ? solidScene(space.mesh, field) : reliefScene(space.mesh, field),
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

function graphScene({ mesh, controls }: GraphDiscretiser, state: Float64Array): Scene {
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
