// What the views are sent: no more values than they can draw.
import { controlNames } from '../discretise/actuators.ts';
import { atNodes } from '../discretise/controlMatrices.ts';
import type { Discretiser, Limits } from '../discretise/discretiser.ts';
import type { Sheet } from '../domain/mesh/sheet.ts';
import { diagonalOf } from '../linalg/sparse/sparseRows.ts';
import type { Searched } from '../optimise/attempts.ts';
import type { SensorReport } from '../optimise/report.ts';
import { sensorsOf } from '../optimise/sensors.ts';
import { AT_ZERO, type ActiveSet } from '../solvers/activeSet.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { controlHistory, type ControlHistory } from './controlHistory.ts';
import { samplerOf, type Sampler } from './sampler.ts';
import { Snapshot, spread, stepAt } from './snapshot.ts';

/** What the frames of an answer in time may take, and those of an unfinished one. */
const FILM_BYTES = 160e6;
const DRAFT_FILM_BYTES = 3e6;
const MOST_FRAMES = 2000;

/** Controls at graph vertices, or actuators, one by one. */
export interface VertexControls {
  ids: string[];
  areActuators: boolean;
  values: Float64Array;
  active: ActiveSet;
  multipliers?: Float64Array;
  bounds: Limits;
}

const VECTOR_FIELDS = ['state', 'target', 'adjoint', 'control'] as const;
const SIGNED_FIELDS = ['sides', 'multiplier', 'stateSides', 'stateMultiplier'] as const;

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
  /** The control has a sparsity, so that its zeros mean something. */
  isSparse?: boolean;
  sensors?: SensorReport[];
  /** The same for state bounds. */
  stateSides?: Float64Array;
  stateMultiplier?: Float64Array;
  /** With elasticity or a flow the fields above are lengths, and these have x and y for each point. */
  vectors?: Partial<Record<(typeof VECTOR_FIELDS)[number], Float64Array>>;
  stress?: Float64Array;
  /** Only a flow has it. */
  pressure?: Float64Array;
  /** The estimated size of the state's error. In time it is the largest, in every frame. */
  error?: Float64Array;
  /** In the difference of two frames: the label of the field whose change `state` holds. */
  changeOf?: string;
  time: number;
  /** In time: the frames that this is one of. */
  film?: Film;
}

export interface Film {
  /** Of all time steps, or of as many as fit. */
  frames: Frame[];
  steps: number;
  end: number;
  history: ControlHistory;
}

/** A system as it stands, with the controls that are at their bounds. */
export interface Iterate {
  space: Discretiser;
  system: OptimalitySystem;
  active: ActiveSet;
  multipliers?: Float64Array;
  /** The adjoint is up to date too. */
  finished?: boolean;
}

/** A multiplier is an integral against a basis function, and is divided by that function's measure. */
function asFunction({ space }: OptimalitySystem, multipliers: Float64Array): Float64Array {
  const { data } = space.controlMass;
  const diagonal = diagonalOf(data);
  const total = (values: Float64Array): number => values.reduce((a, b) => a + b);
  const scale = total(data.values) / total(diagonal);
  return multipliers.map((value, k) => value / (scale * diagonal[k]));
}

function controlFields(snapshot: Snapshot, iterate: Iterate, { sample }: Sampler): Partial<Frame> {
  const { space, system, step } = snapshot;
  const { actuators } = space.controls;
  const ids = controlNames(space.controls);
  const values = snapshot.controlValues();
  const active = snapshot.ofControls(iterate.active).slice();
  const weight = system.discrete.steps.controlWeights[step];
  const multipliers =
    iterate.multipliers && snapshot.ofControls(iterate.multipliers).map((value) => value / weight);
  const lower = snapshot.ofControls(system.controls.lower).slice();
  const upper = snapshot.ofControls(system.controls.upper).slice();
  if (ids)
    return {
      atVertices:
        ids.length > 0
          ? {
              ids,
              areActuators: Boolean(actuators),
              values,
              active,
              multipliers,
              bounds: { lower, upper },
            }
          : undefined,
      control: actuators && sample(actuators.field(values, snapshot.time)),
    };
  const field = (each: ArrayLike<number>): Float64Array => sample(atNodes(space, each));
  if (!lower.some(Number.isFinite) && !upper.some(Number.isFinite))
    return { control: field(values) };
  return {
    control: field(values),
    sides: field(active.map((side) => (side === AT_ZERO ? 0 : side))),
    multiplier: multipliers && field(asFunction(system, multipliers)),
  };
}

function ofPairs(pairs: Float64Array, join: (x: number, y: number) => number): Float64Array {
  return new Float64Array(pairs.length / 2).map((_, v) => join(pairs[2 * v], pairs[2 * v + 1]));
}

export const lengthsOf = (vectors: Float64Array): Float64Array => ofPairs(vectors, Math.hypot);

/** From two values a point to one: a vector's length, and of what has a sign the larger. */
function withVectors(paired: Frame): Frame {
  const frame = { ...paired, vectors: {} as NonNullable<Frame['vectors']> };
  for (const name of VECTOR_FIELDS) {
    const vectors = (frame.vectors[name] = paired[name]);
    if (vectors) frame[name] = lengthsOf(vectors);
  }
  for (const name of SIGNED_FIELDS)
    frame[name] &&= ofPairs(frame[name], (x, y) => (Math.abs(y) > Math.abs(x) ? y : x));
  return frame;
}

function stepFrame(iterate: Iterate, sampler: Sampler, step: number): Frame {
  const { space, system, finished } = iterate;
  const { samples, sheet, sample } = sampler;
  const snapshot = new Snapshot(space, system, step);
  const { time } = snapshot;
  const stateSides = snapshot.stateSides();
  const stateMultiplier = snapshot.stateMultiplier();
  const frame: Frame = {
    samples,
    sheet,
    time,
    state: sample(snapshot.state),
    // A mesh shows its target beside the state at all times.
    target: finished || sheet ? sampler.target(time) : undefined,
    adjoint: finished ? sample(snapshot.adjoint) : undefined,
    ...controlFields(snapshot, iterate, sampler),
    stateSides: stateSides && sampler.sampleSides(stateSides),
    stateMultiplier: stateMultiplier && sample(stateMultiplier),
  };
  if (system.controlCost.thresholds && !space.controls.actuators) frame.isSparse = true;
  const sensors = sensorsOf(system, step);
  if (sensors.length > 0) frame.sensors = sensors;
  if (space.components === 1) return frame;
  const onSheet = (values?: Float64Array): Float64Array | undefined =>
    values && Float64Array.from(sheet!.nodes, (point) => values[point]);
  return {
    ...withVectors(frame),
    stress: onSheet(snapshot.stress()),
    pressure: onSheet(space.flow?.pressureOf(snapshot.state)),
  };
}

/** What a frame's own values take. */
export function frameBytes(frame: Frame): number {
  const { vectors, atVertices } = frame;
  return [frame, vectors, atVertices, atVertices?.bounds]
    .flatMap((part) => Object.values(part ?? {}))
    .reduce((sum: number, value) => sum + (ArrayBuffer.isView(value) ? value.byteLength : 0), 0);
}

/** The frame at a share of the time horizon, in a film of as many others as fit in `bytes`. */
export function frameOf(iterate: Iterate, share = 1, bytes = DRAFT_FILM_BYTES): Frame {
  const { space, system } = iterate;
  const sampler = samplerOf(system);
  const watched = stepAt(system, share);
  const frame = stepFrame(iterate, sampler, watched);
  if (!system.discrete.formulation.problem.time) return frame;

  const { steps, end } = system.discrete.formulation.problem.time;
  const room = Math.min(MOST_FRAMES, Math.floor(bytes / frameBytes(frame)));
  const others = room < 2 ? [] : spread(steps, room < steps ? room - 1 : room);
  const frames = [...new Set([...others, watched])]
    .sort((a, b) => a - b)
    .map((step) => (step === watched ? frame : stepFrame(iterate, sampler, step)));
  const film = { frames, steps, end, history: controlHistory(space, system) };
  for (const member of frames) member.film = film;
  return frame;
}

/** A size at each node, as a frame holds it. */
export function sampledSizes(system: OptimalitySystem, sizes: Float64Array): Float64Array {
  const sampled = samplerOf(system).sample(sizes);
  return system.discrete.space.components === 1 ? sampled : lengthsOf(sampled);
}

function iterateOf({ prepared: { system }, search }: Searched): Iterate {
  return {
    space: system.discrete.space,
    system,
    active: search.active,
    multipliers: search.multipliers,
  };
}

export function draftFrame(answer: Searched, share?: number): Frame {
  return frameOf(iterateOf(answer), share);
}

/** With every field; the answer must be finished. */
export function fullFrame(answer: Searched, share?: number, bytes = FILM_BYTES): Frame {
  return frameOf({ ...iterateOf(answer), finished: true }, share, bytes);
}
