import type { Matrices } from '../fem/model.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { scatter, type Operator } from '../linalg/operator.ts';

/** Z, which takes controls to the state that they cause without a source, and its transpose. */
export class ControlToState {
  static readonly VECTORS = 3;

  private readonly inner: Float64Array;
  private readonly state: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly matrices: Matrices,
    private readonly nodes: Int32Array,
    readonly solveStiffness: Operator,
  ) {
    this.inner = workspace.vector(matrices.nodeCount);
    this.state = workspace.vector(matrices.nodeCount);
    this.weighted = workspace.vector(matrices.nodeCount);
  }

  /** Completes a state of which only the Dirichlet values are set, and the rest is zero. */
  complete(state: Float64Array, load?: Float64Array): void {
    const { inner, workspace } = this;
    this.matrices.stiffness.multiply(state, inner, -1);
    if (load) workspace.axpy(1, load, inner);
    this.solveStiffness(inner, inner);
    workspace.axpy(1, inner, state);
  }

  apply(u: Float64Array, state: Float64Array): void {
    scatter(u, this.nodes, state.fill(0));
    this.complete(state);
  }

  /** out = Z' t. On the way `adjoint` becomes the solution of K p = t, and t is overwritten. */
  applyTransposed(t: Float64Array, out: Float64Array, adjoint: Float64Array = this.inner): void {
    this.solveStiffness(t, adjoint);
    this.matrices.stiffness.multiplyAdd(adjoint, t, -1);
    this.nodes.forEach((node, k) => (out[k] = t[node]));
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
