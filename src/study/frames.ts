// What the views are sent: no more values than they can draw.
import type { ActiveSet } from '../control/activeSet.ts';
import type { PathStep } from '../domain/paths.ts';
import type { GraphModel } from '../fem/graph/graphModel.ts';
import { sampleData, sampleNodal } from '../fem/graph/sampling.ts';
import type { Box } from '../fem/model.ts';
import { identity } from '../linalg/unionFind.ts';
import type { LiveAnswer } from './liveSolver.ts';

const SEGMENT_BUDGET = 30_000;
const MOST_SAMPLES = 64;
const PROFILE_POINTS = 2000;

/** The fields hold `samples` + 1 values for each edge. */
export interface Frame {
  samples: number;
  state: Float64Array;
  target?: Float64Array;
  adjoint?: Float64Array;
  controlIds: string[];
  controls: Float64Array;
  active: ActiveSet;
  multipliers?: Float64Array;
  bounds?: Box;
}

export interface Profile {
  distance: number[];
  state: number[];
  target: number[];
  adjoint: number[];
}

export function stateFrame(
  { mesh, controls }: GraphModel,
  state: Float64Array,
  active: ActiveSet,
): Frame {
  const edgeCount = mesh.intervals.length;
  const affordable = Math.max(2, Math.floor(SEGMENT_BUDGET / edgeCount));
  const samples = Math.min(affordable, MOST_SAMPLES, mesh.mostIntervals);
  return {
    samples,
    state: sampleNodal(mesh, state, identity(edgeCount), samples),
    controlIds: controls.ids,
    controls: Float64Array.from(controls.nodes, (node) => state[node]),
    active,
  };
}

export function draftFrame({ model, prepared: { system }, search }: LiveAnswer): Frame {
  const { lower, upper } = system.controls;
  return {
    ...stateFrame(model, system.state, search.active),
    multipliers: search.multipliers,
    bounds: { lower, upper },
  };
}

/** With every field; the answer must be finished. */
export function fullFrame(answer: LiveAnswer): Frame {
  const { mesh, data } = answer.model;
  const frame = draftFrame(answer);
  const edges = identity(mesh.intervals.length);
  return {
    ...frame,
    target: sampleData(mesh, data.target, edges, frame.samples),
    adjoint: sampleNodal(mesh, answer.prepared.system.adjoint, edges, frame.samples),
  };
}

export function profileAlong(
  { model, prepared: { system } }: LiveAnswer,
  path: PathStep[],
): Profile {
  const { mesh } = model;
  const profile: Profile = { distance: [], state: [], target: [], adjoint: [] };
  let travelled = 0;
  for (const { edge, reversed } of path) {
    const samples = Math.min(mesh.intervals[edge], Math.ceil(PROFILE_POINTS / path.length));
    const length = mesh.graph.length[edge];
    const oriented = (values: Float64Array): Float64Array => (reversed ? values.reverse() : values);
    profile.state.push(...oriented(sampleNodal(mesh, system.state, [edge], samples)));
    profile.adjoint.push(...oriented(sampleNodal(mesh, system.adjoint, [edge], samples)));
    profile.target.push(...oriented(sampleData(mesh, model.data.target, [edge], samples)));
    for (let j = 0; j <= samples; j++) profile.distance.push(travelled + (length * j) / samples);
    travelled += length;
  }
  return profile;
}
