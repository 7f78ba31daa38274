// One time step of a system's fields, as they stand. A steady problem has the one step 0.
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { AnyModel } from '../discretise/discreteProblem.ts';
import { meshCoefficients } from '../discretise/mesh/coefficients.ts';
import { MeshModel } from '../discretise/mesh/meshDiscretiser.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { vonMises } from './stress.ts';

export class Snapshot {
  readonly time: number;
  readonly state: Float64Array;
  readonly adjoint: Float64Array;

  constructor(
    readonly model: AnyModel,
    readonly system: OptimalitySystem,
    readonly step: number,
  ) {
    this.time = system.model.steps.times[step];
    this.state = stepOf(system.state, model.nodeCount, step);
    this.adjoint = stepOf(system.adjoint, model.nodeCount, step);
  }

  /** This step's part of a vector with a value for each control. */
  ofControls<Vector extends Float64Array | Int8Array>(vector: Vector): Vector {
    return stepOf(vector, this.model.controls.nodes.length, this.step);
  }

  controlValues(): Float64Array {
    const { x, places } = this.system;
    const count = this.model.controls.nodes.length;
    return new Float64Array(count).map((_, k) => x[places[this.step * count + k]]);
  }

  /** With state bounds: -1 or 1 at the nodes that are penalised. */
  stateSides(): Int8Array | undefined {
    const { penalty } = this.system;
    return penalty && stepOf(penalty.sides, this.state.length, this.step);
  }

  stateMultiplier(): Float64Array | undefined {
    const { penalty } = this.system;
    const first = this.step * this.state.length;
    return penalty && this.state.map((y, i) => penalty.excess(first + i, y) / penalty.epsilon);
  }

  /** With elasticity: the von Mises stress at each point. */
  stress(): Float64Array | undefined {
    const { model } = this;
    if (!(model instanceof MeshModel && model.traits.elastic)) return undefined;
    const material = model.traits.unsteady
      ? meshCoefficients(model.mesh, model.problem.equation, this.time)
      : model.coefficients;
    return vonMises(model.mesh, material, this.state);
  }
}

/** Of all time steps, or of `most` that are evenly spread. */
export function snapshotsOf(model: AnyModel, system: OptimalitySystem, most: number): Snapshot[] {
  return spread(system.model.steps.count, most).map((step) => new Snapshot(model, system, step));
}

/** The step nearest to a share of the time horizon. */
export function stepAt({ model: { steps } }: OptimalitySystem, share: number): number {
  return Math.max(0, Math.round(share * steps.count) - 1);
}

/** At most `most` of `count` places, evenly spread, with the last one among them. */
export function spread(count: number, most: number): number[] {
  const stride = Math.ceil(count / Math.max(1, Math.floor(most)));
  const kept = Math.ceil(count / stride);
  return Array.from({ length: kept }, (_, k) => count - 1 - stride * (kept - 1 - k));
}
