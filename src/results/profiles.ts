// The fields along a path of a graph or a line through a mesh.
import type { GraphModel } from '../discretise/graph/graphDiscretiser.ts';
import { sampleData, sampleNodal } from '../discretise/graph/sampling.ts';
import { nodeData } from '../discretise/mesh/data.ts';
import { MeshModel } from '../discretise/mesh/meshDiscretiser.ts';
import type { PathStep } from '../domain/paths.ts';
import type { Answer } from '../optimise/answer.ts';
import { stencilsAlong, type Line } from './lineSamples.ts';
import { sheetOfModel } from './sampler.ts';
import { snapshotsOf, type Snapshot } from './snapshot.ts';

const [PROFILE_POINTS, POINTS_IN_TIME, LINE_POINTS] = [2000, 400, 401];
const MOST_TIMES = 400;

export type Track = { path: PathStep[] } | { line: Line };

/** At one time, and of one component. Values are NaN where a line is outside the domain. */
export interface Profile {
  time: number;
  component: number;
  distance: number[];
  state: number[];
  target: number[];
  adjoint: number[];
}

function alongPath({ mesh, data }: GraphModel, snapshot: Snapshot, path: PathStep[]): Profile {
  const { time, state, adjoint, model } = snapshot;
  const profile: Profile = { time, component: 0, distance: [], state: [], target: [], adjoint: [] };
  const points = model.traits.unsteady ? POINTS_IN_TIME : PROFILE_POINTS;
  let travelled = 0;
  for (const { edge, reversed } of path) {
    const samples = Math.min(mesh.intervals[edge], Math.ceil(points / path.length));
    const length = mesh.graph.length[edge];
    const oriented = (values: Float64Array): Float64Array => (reversed ? values.reverse() : values);
    profile.state.push(...oriented(sampleNodal(mesh, state, [edge], samples)));
    profile.adjoint.push(...oriented(sampleNodal(mesh, adjoint, [edge], samples)));
    profile.target.push(...oriented(sampleData(mesh, data.target, [edge], samples, time)));
    for (let j = 0; j <= samples; j++) profile.distance.push(travelled + (length * j) / samples);
    travelled += length;
  }
  return profile;
}

function alongLine(model: MeshModel, snapshots: Snapshot[], line: Line): Profile[] {
  const { components, problem } = model;
  const sheet = sheetOfModel(model);
  const stencils = stencilsAlong(sheet, line, LINE_POINTS);
  const length = Math.hypot(...line[1].map((x, axis) => x - line[0][axis]));
  const distance = stencils.map((_, k) => (length * k) / (LINE_POINTS - 1));
  const read = (valueAt: (node: number) => number, component: number): number[] =>
    stencils.map((stencil) => {
      const nodes = stencil?.points.map((v) => components * sheet.nodes[v] + component);
      return nodes?.reduce((sum, node, i) => sum + stencil!.weights[i] * valueAt(node), 0) ?? NaN;
    });
  return snapshots.flatMap(({ time, state, adjoint }) =>
    Array.from({ length: components }, (_, component) => ({
      time,
      component,
      distance,
      state: read((node) => state[node], component),
      target: read(nodeData(model, problem.target, 'target', time), component),
      adjoint: read((node) => adjoint[node], component),
    })),
  );
}

/** One for each time step, or for some of very many, and for each component. */
export function profilesAlong({ model, prepared: { system } }: Answer, track: Track): Profile[] {
  const snapshots = snapshotsOf(model, system, MOST_TIMES);
  if (model instanceof MeshModel && 'line' in track) return alongLine(model, snapshots, track.line);
  if (model instanceof MeshModel || 'line' in track)
    throw new Error('A profile runs along a path of a graph, or a line through a mesh.');
  return snapshots.map((snapshot) => alongPath(model, snapshot, track.path));
}
