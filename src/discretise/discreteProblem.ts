// A formulation on a mesh, at all of its time steps. A steady problem is one step.
import { compile } from '../formulation/compile.ts';
import {
  boundCoefficients,
  coefficientsOf,
  hasPlainMisfit,
  type Bound,
  type Formulation,
} from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { concatenate } from '../linalg/groups.ts';
import { usesTime } from '../physics/term.ts';
import { checkMeshSize } from '../problem/buildMesh.ts';
import { isMesh, type Geometry } from '../problem/geometry.ts';
import type { Problem } from '../problem/problem.ts';
import type {
  ControlPlaces,
  Discretiser,
  Elimination,
  Footprint,
  Limits,
  NodeValues,
} from './discretiser.ts';
import { extendedMatrices } from './extendedMatrices.ts';
import { FlowDiscretiser } from './flow/flowDiscretiser.ts';
import { GraphDiscretiser } from './graph/graphDiscretiser.ts';
import type { SystemMatrices } from './matrices.ts';
import { MeshDiscretiser } from './mesh/meshDiscretiser.ts';
import { Linearisation } from './nonlinear/linearisation.ts';
import { NonlinearTerms } from './nonlinear/nonlinearTerms.ts';
import { ObservationMatrices } from './observationMatrices.ts';
import { checkFluxes, observe, type Observed } from './observed.ts';
import { scalesOf, type Scales } from './scales.ts';
import { eliminationInTime } from './time/elimination.ts';
import { atEachStep, steadySteps, timeSteps, type Instants, type Steps } from './time/steps.ts';
import { footprintInTime, matricesInTime } from './time/timeMatrices.ts';
import { Upwinding } from './upwinding.ts';

export type Controls = ControlPlaces & Limits;

/** All that is counted by nodes or by controls holds every step, one after another. No matrix exists yet. */
export interface DiscreteProblem {
  formulation: Formulation;
  /** One time step of it. */
  space: Discretiser;
  steps: Steps;
  scales: Scales;
  nodeCount: number;
  controls: Controls;
  fixed: NodeValues;
  stateBounds?: Limits;
  /** These three are of one time step. */
  observed: Observed[];
  nonlinear?: NonlinearTerms;
  upwinding?: Upwinding;
  footprint: Footprint;
  /** Its solve starts from the answer on a coarser mesh. */
  startsNear?: boolean;
}

/** `earlier` is for the same problem with other parameters. What does not depend on them is taken from it. */
export function discretise(
  problem: Problem,
  geometry: Geometry,
  earlier?: Discretiser,
): DiscreteProblem {
  const formulation = checked(compile(problem));
  const OnMesh = formulation.physics.hasPressure ? FlowDiscretiser : MeshDiscretiser;
  const space = isMesh(geometry)
    ? new OnMesh(formulation, geometry, earlier as MeshDiscretiser | undefined)
    : new GraphDiscretiser(formulation, geometry, earlier as GraphDiscretiser | undefined);
  return onSpace(problem, space);
}

/** For a discretiser that was made for the same matrices: the problem may differ in its other data, and in beta. */
export function onSpace(
  problem: Problem,
  space: Discretiser,
  earlier?: DiscreteProblem,
): DiscreteProblem {
  const formulation = {
    ...checked(compile(problem)),
    domain: space.domain,
    singular: space.singularPart !== undefined || Boolean(space.flow?.floating.length),
  };
  const { fixed, control, stateBounds, time } = formulation;
  const observed = formulation.observations.map((term, k) =>
    earlier ? { ...earlier.observed[k], term } : observe(space, term),
  );
  const scales = scalesOf(formulation, space, observed);
  const steps = (time ? timeSteps : steadySteps)(formulation, scales);
  const nodeCount = steps.count * space.nodeCount;
  const { nodes, cells } = space.controls;
  if (time)
    checkMeshSize(2 * Math.max(nodeCount, steps.count * (cells?.nodes.length ?? 0)), 'time.steps');

  const limitsOf = (bounds: Bound[], when: Instants, limitsAt: (t: number) => Limits): Limits => {
    const each = atEachStep(when, usesTime(boundCoefficients(bounds)), limitsAt);
    return {
      lower: joined(each.map(({ lower }) => lower)),
      upper: joined(each.map(({ upper }) => upper)),
    };
  };
  const fixedAtSteps = atEachStep(steps, usesTime(coefficientsOf(fixed)), (t) =>
    space.fixedNodes(fixed, t),
  );
  const places = time
    ? {
        nodes: repeated(nodes, steps.count, space.nodeCount),
        actuators: space.controls.actuators,
        cells: cells && {
          start: repeated(cells.start.subarray(0, -1), steps.count, cells.nodes.length, true),
          nodes: repeated(cells.nodes, steps.count, space.nodeCount),
        },
      }
    : space.controls;
  const { bounds = [] } = control;
  const nonlinear =
    formulation.nonlinear.length > 0
      ? (earlier?.nonlinear ?? new NonlinearTerms(space, formulation.nonlinear))
      : undefined;
  const discrete = {
    observed,
    nonlinear,
    upwinding: formulation.stabilised
      ? (earlier?.upwinding ?? new Upwinding(space, formulation))
      : undefined,
    formulation,
    space,
    steps,
    scales,
    nodeCount,
    controls: {
      ...places,
      ...limitsOf(bounds, steps.ofControls, (t) => space.controlLimits(bounds, t)),
    },
    fixed: {
      nodes: repeated(fixedAtSteps[0].nodes, steps.count, space.nodeCount),
      values: joined(fixedAtSteps.map(({ values }) => values)),
    },
    stateBounds:
      stateBounds && limitsOf([stateBounds], steps, (t) => space.stateLimits(stateBounds, t)),
  };
  checkFluxes(discrete);
  return { ...discrete, footprint: footprintOf(discrete) };
}

function footprintOf(discrete: Omit<DiscreteProblem, 'footprint'>): Footprint {
  const { formulation, space, observed, nonlinear, upwinding } = discrete;
  const plain = formulation.time ? footprintInTime(formulation, space) : space.footprint;
  const assembly = observed.reduce(
    (sum, each) => sum + ObservationMatrices.bytes(discrete, each),
    plain.assembly + (upwinding?.bytes() ?? 0) + (nonlinear ? Linearisation.bytes(discrete) : 0),
  );
  // A Jacobian is inverted as a shift of K.
  return { ...plain, assembly, inverse: nonlinear ? plain.shiftedInverse : plain.inverse };
}

export function assemble(discrete: DiscreteProblem, workspace: Workspace): SystemMatrices {
  const galerkin = discrete.space.assemble(workspace);
  const space = discrete.upwinding?.stabilise(galerkin, workspace) ?? galerkin;
  const plain = discrete.formulation.time
    ? matricesInTime(discrete, space, workspace)
    : { ...space, space, ...space.steadyEquations() };
  const matrices = hasPlainMisfit(discrete.formulation)
    ? plain
    : extendedMatrices(plain, discrete, workspace);
  matrices.setData(discrete.formulation);
  return matrices;
}

export function eliminationOf({ formulation, space, steps }: DiscreteProblem): Elimination {
  return formulation.time ? eliminationInTime(space, steps.count) : space.elimination();
}

function checked(formulation: Formulation): Formulation {
  if (formulation.fault) throw formulation.fault;
  return formulation;
}

function joined(parts: Float64Array[]): Float64Array {
  return parts.length === 1 ? parts[0] : concatenate(Float64Array, parts);
}

/** The numbers `count` times, each time `stride` higher. `closed` adds where a next step would start. */
function repeated(numbers: Int32Array, count: number, stride: number, closed = false): Int32Array {
  const all = new Int32Array(count * numbers.length + Number(closed));
  for (let k = 0, at = 0; k < count; k++)
    for (let i = 0; i < numbers.length; i++) all[at++] = k * stride + numbers[i];
  return all.fill(count * stride, count * numbers.length);
}
