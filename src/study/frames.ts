// What the views are sent: no more values than they can draw.
import type { ActiveSet } from '../control/activeSet.ts';
import type { OptimalitySystem } from '../control/optimalitySystem.ts';
import { sheetOf, type Sheet } from '../domain/mesh/sheet.ts';
import type { PathStep } from '../domain/paths.ts';
import type { AnyModel } from '../fem/buildModel.ts';
import { atNodes } from '../fem/controlMatrices.ts';
import { sampleData, sampleNodal } from '../fem/graph/sampling.ts';
import { MeshModel } from '../fem/mesh/meshModel.ts';
import type { Box } from '../fem/model.ts';
import { diagonalOf } from '../linalg/sparse/sparseRows.ts';
import { identity } from '../linalg/unionFind.ts';
import type { LiveAnswer } from './liveSolver.ts';

const SEGMENT_BUDGET = 30_000;
const MOST_SAMPLES = 64;
const PROFILE_POINTS = 2000;

/** Controls at graph vertices, one by one. */
export interface VertexControls {
  ids: string[];
  values: Float64Array;
  active: ActiveSet;
  multipliers?: Float64Array;
  bounds: Box;
}

/** On a graph a field holds `samples` + 1 values for each edge; on a mesh, one for each of the sheet's points. */
export interface Frame {
  samples: number;
  sheet?: Sheet;
  state: Float64Array;
  target?: Float64Array;
  adjoint?: Float64Array;
  atVertices?: VertexControls;
  /** Other controls as fields, NaN where none acts. `sides` is -1 or 1 where one is at a bound. */
  control?: Float64Array;
  sides?: Float64Array;
  multiplier?: Float64Array;
}

export interface Profile {
  distance: number[];
  state: number[];
  target: number[];
  adjoint: number[];
}

const sheets = new WeakMap<MeshModel, Sheet>();

interface Sampler extends Pick<Frame, 'samples' | 'sheet'> {
  sample(nodal: Float64Array): Float64Array;
  target(): Float64Array;
}

function samplerOf(model: AnyModel): Sampler {
  if (model instanceof MeshModel) {
    const sheet = sheets.get(model) ?? sheetOf(model.hierarchy.meshes);
    sheets.set(model, sheet);
    const sample = (nodal: Float64Array): Float64Array =>
      Float64Array.from(sheet.nodes, (node) => nodal[node]);
    return { samples: 0, sheet, sample, target: () => sample(model.target) };
  }
  const { mesh, data } = model;
  const edges = identity(mesh.intervals.length);
  const samples = Math.min(
    Math.max(2, Math.floor(SEGMENT_BUDGET / edges.length)),
    MOST_SAMPLES,
    mesh.mostIntervals,
  );
  return {
    samples,
    sample: (nodal) => sampleNodal(mesh, nodal, edges, samples),
    target: () => sampleData(mesh, data.target, edges, samples),
  };
}

export function stateFrame(
  model: AnyModel,
  system: OptimalitySystem,
  active: ActiveSet,
  multipliers?: Float64Array,
): Frame {
  const { samples, sheet, sample } = samplerOf(model);
  const { ids, lower, upper } = system.controls;
  const [frame, values] = [{ samples, sheet, state: sample(system.state) }, system.controlValues()];
  if (ids)
    return { ...frame, atVertices: { ids, values, active, multipliers, bounds: { lower, upper } } };
  const field = (each: ArrayLike<number>): Float64Array => sample(atNodes(model, each));
  return {
    ...frame,
    control: field(values),
    sides: field(active),
    multiplier: multipliers && field(asFunction(system, multipliers)),
  };
}

/** A multiplier is an integral against a basis function, and is divided by that function's measure. */
function asFunction(
  { space: { controlMass } }: OptimalitySystem,
  multipliers: Float64Array,
): Float64Array {
  const diagonal = diagonalOf(controlMass.data);
  const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
  const scale = total(controlMass.data.values) / total(diagonal);
  return multipliers.map((value, k) => value / (scale * diagonal[k]));
}

export function draftFrame({ model, prepared, search }: LiveAnswer): Frame {
  return stateFrame(model, prepared.system, search.active, search.multipliers);
}

/** With every field; the answer must be finished. */
export function fullFrame(answer: LiveAnswer): Frame {
  const { sample, target } = samplerOf(answer.model);
  return {
    ...draftFrame(answer),
    target: target(),
    adjoint: sample(answer.prepared.system.adjoint),
  };
}

export function profileAlong(
  { model, prepared: { system } }: LiveAnswer,
  path: PathStep[],
): Profile {
  if (model instanceof MeshModel) throw new Error('Profiles run along the edges of a graph.');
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
