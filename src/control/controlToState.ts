import type { Matrices } from '../fem/model.ts';
import { gather, scatter, type Inverse, type Operator } from '../linalg/operator.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

/** Z, which takes controls to the state that they cause without a source, and its transpose. */
export class ControlToState {
  static readonly VECTORS = 3;

  private readonly inner: Float64Array;
  private readonly state: Float64Array;
  private readonly weighted: Float64Array;

  /** `matrices` are the system's own, or condensed ones. */
  constructor(
    private readonly system: OptimalitySystem,
    private readonly matrices: Matrices,
    readonly inverse: Inverse,
  ) {
    [this.inner, this.state, this.weighted] = [0, 1, 2].map(() =>
      system.workspace.vector(matrices.nodeCount),
    );
  }

  /** With a load, the state also has the source and the fixed values. */
  apply(u: Float64Array, state: Float64Array, load?: Float64Array): void {
    const { inner } = this;
    const {
      workspace,
      model,
      places,
      matrices: { coupling },
    } = this.system;
    state.fill(0);
    if (load) scatter(model.fixed.values, model.fixed.nodes, state);
    if (!coupling) scatter(u, places, state);
    if (load || !coupling) this.matrices.stiffness.multiply(state, inner, -1);
    else inner.fill(0);
    coupling?.transposedAdd(u, inner);
    if (load) workspace.axpy(1, load, inner);
    this.inverse.solve(inner, inner);
    workspace.axpy(1, inner, state);
  }

  /** out = Z' t. On the way `adjoint` becomes the solution of K' p = t, and t is overwritten. */
  applyTransposed(t: Float64Array, out: Float64Array, adjoint: Float64Array = this.inner): void {
    const {
      places,
      matrices: { coupling },
    } = this.system;
    this.inverse.solveTransposed(t, adjoint);
    if (coupling) return coupling.multiply(adjoint, out);
    this.matrices.stiffness.transposedAdd(adjoint, t, -1);
    gather(t, places, out);
  }

  /** Z' W Z */
  hessian(weight: Operator): Operator {
    return (u, out) => {
      this.apply(u, this.state);
      weight(this.state, this.weighted);
      this.applyTransposed(this.weighted, out);
    };
  }
}
