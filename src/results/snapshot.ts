// One time step of a system's fields, as they stand. A steady problem has the one step 0.
import type { Discretiser } from '../discretise/discretiser.ts';
import { sampleTerms } from '../discretise/mesh/coefficients.ts';
import { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import { stepOf } from '../discretise/time/steps.ts';
import { operatorUsesTime, termOf } from '../formulation/formulation.ts';
import { FORMS } from '../physics/term.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { vonMises } from './stress.ts';

export class Snapshot {
  readonly time: number;
  readonly state: Float64Array;
  readonly adjoint: Float64Array;

  constructor(
    readonly space: Discretiser,
    readonly system: OptimalitySystem,
    readonly step: number,
  ) {
    this.time = system.discrete.steps.times[step];
    this.state = stepOf(system.state, space.nodeCount, step);
    this.adjoint = stepOf(system.adjoint, space.nodeCount, step);
  }

  /** This step's part of a vector with a value for each control. */
  ofControls<Vector extends Float64Array | Int8Array>(vector: Vector): Vector {
    return stepOf(vector, this.space.controls.nodes.length, this.step);
  }

  controlValues(): Float64Array {
    const { x, places } = this.system;
    const count = this.space.controls.nodes.length;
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
    const { space, time } = this;
    const { formulation } = this.system.discrete;
    const strain = termOf(formulation, FORMS.strain);
    if (!(strain && space instanceof MeshDiscretiser)) return undefined;
    const terms = operatorUsesTime(formulation)
      ? sampleTerms(space.mesh, [strain], time)
      : space.terms;
    return vonMises(
      space.mesh,
      terms.filter(({ form }) => form === 'strain'),
      this.state,
    );
  }
}

/** Of all time steps, or of `most` that are evenly spread. */
export function snapshotsOf(
  space: Discretiser,
  system: OptimalitySystem,
  most: number,
): Snapshot[] {
  return spread(system.discrete.steps.count, most).map((step) => new Snapshot(space, system, step));
}

/** The step nearest to a share of the time horizon. */
export function stepAt({ discrete: { steps } }: OptimalitySystem, share: number): number {
  return Math.max(0, Math.round(share * steps.count) - 1);
}

/** At most `most` of `count` places, evenly spread, with the last one among them. */
export function spread(count: number, most: number): number[] {
  const stride = Math.ceil(count / Math.max(1, Math.floor(most)));
  const kept = Math.ceil(count / stride);
  return Array.from({ length: kept }, (_, k) => count - 1 - stride * (kept - 1 - k));
}
