// With a nodal control on all of the domain, u = p / beta. For a symmetric K and s = 1 / sqrt(beta),
// what is left of the optimality system is one complex symmetric equation,
//   (K + i s M) (y + i s p) = f + i s M target.
import type { Formulation } from '../../formulation/formulation.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';

export function complexRefusal(formulation: Formulation): string | undefined {
  if (formulation.domain.kind === 'graph' || !formulation.control.everyNode)
    return 'is for a nodal distributed control on the whole of a mesh';
  if (formulation.control.bounds || formulation.stateBounds || formulation.time)
    return 'is for steady problems without bounds';
  return formulation.observation.region ? 'needs the whole domain observed' : undefined;
}

/** The system's residual as a complex vector r, and a complex correction x to its answer. */
export class ComplexForm {
  static readonly BYTES_PER_NODE = 32;

  readonly s: number;
  readonly x: Float64Array;
  readonly r: Float64Array;

  constructor(private readonly system: OptimalitySystem) {
    this.s = system.beta ** -0.5;
    [this.x, this.r] = [0, 1].map(() => system.workspace.vector(2 * system.nodeCount));
  }

  findResidual(): void {
    const { system, r, s } = this;
    const { scratch, nodeCount } = system;
    system.workspace.combine(system.controlsOf(system.x), 1 / system.beta, system.adjoint);
    system.stateResidual(scratch);
    for (let i = 0; i < nodeCount; i++) r[2 * i] = scratch[i];
    system.costResidual(scratch);
    for (let i = 0; i < nodeCount; i++) r[2 * i + 1] = s * scratch[i];
  }

  /** Adds x to the answer, and sets it to zero. */
  takeCorrection = (): void => {
    const { system, x, s } = this;
    const { state, adjoint, nodeCount, beta } = system;
    const control = system.x.subarray(nodeCount, 2 * nodeCount);
    for (let i = 0; i < nodeCount; i++) {
      state[i] += x[2 * i];
      adjoint[i] += x[2 * i + 1] / s;
      control[i] = adjoint[i] / beta;
    }
    system.workspace.zero(x);
  };
}
