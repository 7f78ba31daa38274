// A problem in time is a steady one on many copies of the domain. Its state equation is
//   (M + tau K) y_k - M y_(k-1) = tau (f_k + C u_k),
// and its mass matrices carry the weights of the steps.
import type { Workspace } from '../../kernels/workspace.ts';
import { concatenate } from '../../linalg/groups.ts';
import { checkMeshSize } from '../../problem/buildMesh.ts';
import {
  controlBounds,
  timeDependence,
  usesTime,
  type TimeDependence,
} from '../../problem/data.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Control } from '../../problem/problem.ts';
import type { Traits } from '../../problem/traits.ts';
import type {
  Limits,
  Controls,
  Discretisation,
  InnerSolver,
  Model,
  NodeValues,
  SpaceModel,
  Task,
} from '../matrices.ts';
import type { Scales } from '../scales.ts';
import { BlockDiagonal, WeightedMass } from './blockDiagonal.ts';
import { eliminationInTime } from './elimination.ts';
import { SteppingMatrix } from './steppingMatrix.ts';
import { sharedBySteps, stepOf, timeSteps, type Steps } from './steps.ts';

/** Without bounds a shift differs only at the first step, the last, and those between. */
const KINDS_OF_STEP = 3;
/** What an array may lose to alignment, times the arrays of one step. */
const STEP_SLACK = 2048;

const inTime = new WeakMap<SpaceModel, Model>();

/** The model that the solvers work on. */
export function wholeModel(space: SpaceModel): Model {
  if (!space.problem.time) return space;
  if (!inTime.has(space)) inTime.set(space, new TimeModel(space));
  return inTime.get(space)!;
}

class TimeModel implements Model {
  readonly steps: Steps;
  readonly traits: Traits;
  readonly dimension: number;
  readonly nodeCount: number;
  readonly condensedCount: number;
  readonly meshSize: number;
  readonly scales: Scales;
  readonly massSpectrum: [number, number];
  readonly controls: Controls;
  readonly fixed: NodeValues;
  readonly stateBounds?: Limits;
  readonly warnings: string[];
  private readonly varies: TimeDependence;

  constructor(readonly space: SpaceModel) {
    const { problem, nodeCount, controls, fixed } = space;
    this.steps = timeSteps(problem, space.scales);
    this.scales = space.scales;
    this.nodeCount = this.condensedCount = this.steps.count * nodeCount;
    checkMeshSize(
      2 * Math.max(this.nodeCount, this.steps.count * (controls.cells?.nodes.length ?? 0)),
      'time.steps',
    );
    this.traits = space.traits;
    this.dimension = space.dimension;
    this.meshSize = space.meshSize;
    this.massSpectrum = space.massSpectrum;
    this.warnings = space.warnings;
    this.varies = timeDependence(problem);

    const { cells } = controls;
    this.controls = {
      nodes: this.repeated(controls.nodes, nodeCount),
      cells: cells && {
        start: this.repeated(cells.start.subarray(0, -1), cells.nodes.length, true),
        nodes: this.repeated(cells.nodes, nodeCount),
      },
      ...this.boundsOf(problem.control),
    };
    this.fixed = {
      nodes: this.repeated(fixed.nodes, nodeCount),
      values: concatenate(
        Float64Array,
        this.atEachStep(this.varies.fixed, (t) => space.fixedAt(t)),
      ),
    };
    if (space.stateBounds)
      this.stateBounds = joinedBoxes(
        this.atEachStep(this.varies.stateBounds, (t) => space.stateBoundsAt(t)),
      );
  }

  boundsOf(control: Control): Limits {
    return joinedBoxes(
      this.atEachStep(usesTime(controlBounds(control)), (t) => this.space.boundsOf(control, t)),
    );
  }

  /** M + tau K is regular even where K is not. */
  floatingPart(): number {
    return -1;
  }

  bytes(task: Task, inner?: InnerSolver): number {
    const { space, varies, traits } = this;
    const { count } = this.steps;
    const each = (differs: boolean, bytes: number): number =>
      (differs ? count : 1) * (bytes + STEP_SLACK);
    const once = space.bytes(task, inner);
    const vector = 8 * space.nodeCount;
    switch (task) {
      case 'assemble':
        return (
          once +
          vector +
          each(varies.operator, space.bytes('stepMatrix')) +
          each(varies.load, vector) +
          each(varies.target, vector + space.bytes('target'))
        );
      case 'inverse':
        return each(varies.operator, once);
      case 'shiftedInverse':
        return varies.operator || traits.bounded || traits.stateBounded
          ? each(true, once)
          : KINDS_OF_STEP * once;
      default:
        return once;
    }
  }

  elimination(): ReturnType<Model['elimination']> {
    return eliminationInTime(this.space, this.steps.count);
  }

  assemble(workspace: Workspace): Discretisation {
    const { varies, nodeCount } = this;
    const { count, tau, stateWeights, controlWeights, perturbedWeights } = this.steps;
    const [nodes, controls] = [this.space.nodeCount, this.space.controls.nodes.length];
    const space = this.space.assemble(workspace);
    const filled = (write: (out: Float64Array) => void): Float64Array => {
      const out = workspace.vector(nodes);
      write(out);
      return out;
    };
    const blocks = this.atEachStep(varies.operator, (t) => space.stepMatrix(t, tau));
    const loads = this.atEachStep(varies.load, (t) => filled((out) => space.loadAt(t, out)));
    const targets = this.atEachStep(varies.target, (t) => {
      const { load, misfit } = space.targetAt(t);
      return { load: filled(load), misfit };
    });
    const initial = filled((out) => space.initialLoad(out));
    const stiffness = new SteppingMatrix(workspace, blocks, space.mass, nodes);
    const observed = new WeightedMass(workspace, space.observed, stateWeights, nodes);

    return {
      nodeCount,
      space,
      stiffness,
      observed,
      mass: new WeightedMass(workspace, space.mass, perturbedWeights, nodes),
      controlMass: new BlockDiagonal(space.controlMass, controlWeights, controls),
      coupling:
        space.coupling &&
        new BlockDiagonal(space.coupling, new Float64Array(count).fill(tau), controls, nodes),
      stateResidual(state, out) {
        loads.forEach((load, k) => workspace.combine(stepOf(out, nodes, k), tau, load));
        workspace.axpy(1, initial, out);
        if (state) stiffness.multiplyAdd(state, out, -1);
        return 0;
      },
      adjointResidual(state, adjoint, out) {
        targets.forEach(({ load }, k) =>
          workspace.combine(stepOf(out, nodes, k), stateWeights[k], load),
        );
        if (state) observed.multiplyAdd(state, out, -1);
        if (adjoint) stiffness.transposedAdd(adjoint, out, -1);
        return 0;
      },
      misfit: (state) =>
        Math.sqrt(
          stateWeights.reduce(
            (sum, weight, k) =>
              sum + (weight && weight * targets[k].misfit(stepOf(state, nodes, k)) ** 2),
            0,
          ),
        ),
    };
  }

  describeNode(node: number): string {
    return this.space.describeNode(node % this.space.nodeCount);
  }

  /** Evaluates once if nothing varies. A complaint about the data is told the time. */
  private atEachStep<T>(varies: boolean, evaluate: (t: number) => T): T[] {
    const { count, times } = this.steps;
    return sharedBySteps(
      count,
      (k) => (varies ? k : 0),
      (k) => {
        try {
          return evaluate(times[k]);
        } catch (error) {
          if (!varies || !(error instanceof ProblemError)) throw error;
          throw new ProblemError(
            error.field,
            `at t = ${Number(times[k].toPrecision(4))}, ${error.reason}`,
          );
        }
      },
    );
  }

  /** The numbers once for each step, each time `stride` higher. `closed` adds where a next step would start. */
  private repeated(numbers: Int32Array, stride: number, closed = false): Int32Array {
    const { count } = this.steps;
    const all = new Int32Array(count * numbers.length + Number(closed));
    for (let k = 0, at = 0; k < count; k++)
      for (let i = 0; i < numbers.length; i++) all[at++] = k * stride + numbers[i];
    return all.fill(count * stride, count * numbers.length);
  }
}

function joinedBoxes(boxes: Limits[]): Limits {
  return {
    lower: concatenate(
      Float64Array,
      boxes.map(({ lower }) => lower),
    ),
    upper: concatenate(
      Float64Array,
      boxes.map(({ upper }) => upper),
    ),
  };
}
