// The fields along a path of a graph or a line through a mesh.
import type { EdgeData } from '../discretise/graph/edgeData.ts';
import type { GraphDiscretiser } from '../discretise/graph/graphDiscretiser.ts';
import { nodeOnEdge, shareAt, type GraphMesh } from '../discretise/graph/mesh.ts';
import { sampleData, sampleNodal } from '../discretise/graph/sampling.ts';
import { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import type { PathStep } from '../domain/paths.ts';
import type { Answer } from '../optimise/answer.ts';
import { usesTime } from '../physics/term.ts';
import { stencilsAlong, type Line } from './lineSamples.ts';
import { sheetOfSpace } from './sampler.ts';
import { snapshotsOf, type Snapshot } from './snapshot.ts';
import { graphTarget, meshTarget } from './targets.ts';

const PROFILE_POINTS = 2000;
const POINTS_IN_TIME = 400;
/** Unequal intervals are shown one by one, up to this many times the usual points. */
const GRADED_EXCESS = 4;
const LINE_POINTS = 401;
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

/** An edge's own nodes, which show a layer that even samples would miss. */
function addNodes(
  profile: Profile,
  mesh: GraphMesh,
  { state, adjoint, time }: Snapshot,
  target: EdgeData,
  { edge, reversed }: PathStep,
  start: number,
): void {
  const n = mesh.intervals[edge];
  const wanted = new Float64Array(n + 1);
  target.sample(edge, wanted, 0, time);
  for (let k = 0; k <= n; k++) {
    const i = reversed ? n - k : k;
    const share = shareAt(mesh, edge, i);
    profile.state.push(state[nodeOnEdge(mesh, edge, i)]);
    profile.adjoint.push(adjoint[nodeOnEdge(mesh, edge, i)]);
    profile.target.push(wanted[i]);
    profile.distance.push(start + mesh.graph.length[edge] * (reversed ? 1 - share : share));
  }
}

function alongPath(space: GraphDiscretiser, snapshot: Snapshot, path: PathStep[]): Profile {
  const { mesh } = space;
  const { time, state, adjoint, system } = snapshot;
  const target = graphTarget(space, system);
  const profile: Profile = { time, component: 0, distance: [], state: [], target: [], adjoint: [] };
  const points = system.discrete.formulation.time ? POINTS_IN_TIME : PROFILE_POINTS;
  let travelled = 0;
  for (const { edge, reversed } of path) {
    const samples = Math.min(mesh.intervals[edge], Math.ceil(points / path.length));
    const length = mesh.graph.length[edge];
    if (mesh.division && mesh.intervals[edge] <= (GRADED_EXCESS * points) / path.length) {
      addNodes(profile, mesh, snapshot, target, { edge, reversed }, travelled);
      travelled += length;
      continue;
    }
    const oriented = (values: Float64Array): Float64Array => (reversed ? values.reverse() : values);
    profile.state.push(...oriented(sampleNodal(mesh, state, [edge], samples)));
    profile.adjoint.push(...oriented(sampleNodal(mesh, adjoint, [edge], samples)));
    profile.target.push(...oriented(sampleData(mesh, target, [edge], samples, time)));
    for (let j = 0; j <= samples; j++) profile.distance.push(travelled + (length * j) / samples);
    travelled += length;
  }
  return profile;
}

function alongLine(space: MeshDiscretiser, snapshots: Snapshot[], line: Line): Profile[] {
  const { components } = space;
  const sheet = sheetOfSpace(space);
  const stencils = stencilsAlong(sheet, line, LINE_POINTS);
  const length = Math.hypot(...line[1].map((x, axis) => x - line[0][axis]));
  const distance = stencils.map((_, k) => (length * k) / (LINE_POINTS - 1));
  const read = (values: Float64Array, component: number): number[] =>
    stencils.map((stencil) => {
      const nodes = stencil?.points.map((v) => components * sheet.nodes[v] + component);
      return nodes?.reduce((sum, node, i) => sum + stencil!.weights[i] * values[node], 0) ?? NaN;
    });
  let target: Float64Array | undefined;
  return snapshots.flatMap(({ time, state, adjoint, system }) => {
    if (!target || usesTime(system.discrete.formulation.observation.target))
      target = meshTarget(space, system, time);
    return Array.from({ length: components }, (_, component) => ({
      time,
      component,
      distance,
      state: read(state, component),
      target: read(target!, component),
      adjoint: read(adjoint, component),
    }));
  });
}

/** One for each time step, or for some of very many, and for each component. */
export function profilesAlong({ space, prepared: { system } }: Answer, track: Track): Profile[] {
  const snapshots = snapshotsOf(space, system, MOST_TIMES);
  const { tracked } = system.discrete.formulation.observation;
  const shown = (profile: Profile): Profile =>
    tracked ? profile : { ...profile, target: profile.target.map(() => NaN) };
  if (space instanceof MeshDiscretiser && 'line' in track)
    return alongLine(space, snapshots, track.line).map(shown);
  if (space instanceof MeshDiscretiser || 'line' in track)
    throw new Error('A profile runs along a path of a graph, or a line through a mesh.');
  return snapshots
    .map((snapshot) => alongPath(space as GraphDiscretiser, snapshot, track.path))
    .map(shown);
}
